"""The datasheets' figures, typed in apart from the library's."""

COMMON = {"0": ((200, 400), 800), "1": ((580, 1000), 200), "period": 1200, "reset": 80_000}
EC3210F = {"0": ((250, 350), 850), "1": ((850, 950), 250), "period": 1200, "reset": 200_000}
# The overlap of 400 and 800 ns (each +-150) in the first sheets, with 220-380 and 580-1000 later.
WS2812B = {"0": ((250, 380), 750), "1": ((650, 950), 300), "period": 1200, "reset": 280_000}
WS2812B["pause"] = 5000
# The overlap of 300 and 600 ns (each +-150) in the first sheets, with the windows of COMMON.
SK6812_5050 = {"0": ((200, 400), 800), "1": ((580, 750), 450), "period": 1200, "reset": 80_000}
# Half of the slow mode's 500/2000 and 1200/1300 ns, each +-150, with 220-380 and 580-1000 later.
WS2811 = {"0": ((220, 380), 850), "1": ((580, 750), 500), "period": 1200, "reset": 280_000}
WS2811_SLOW = {"0": ((350, 650), 1850), "1": ((1050, 1350), 1150), "period": 2400, "reset": 280_000}
# The overlap of 300-450 and 750-1000 ns in the first sheet, with the Mini's 220-380 and 580-1600.
WS2813 = {"0": ((300, 380), 580), "1": ((750, 1000), 300), "period": 1200, "reset": 300_000}
WS2814 = {"0": ((220, 380), 580), "1": ((580, 1000), 580), "period": 1250, "reset": 280_000}
WS2814["pause"] = WS2811["pause"] = WS2811_SLOW["pause"] = WS2813["pause"] = 5000

#: The windows in ns, one channel's mA, and the idle mA.
SINGLE_WIRE = {
    "SK6812_MINI_E": (COMMON, 13, 1),
    "SK6805_MINI_E": (COMMON, 5, 1),
    "SK6812_SIDE_A": (COMMON, 13, 1),
    "SK6805_SIDE_A": (COMMON, 5, 1),
    "SK6812_EC20": (COMMON, 12, 1),
    "SK6805_EC20": (COMMON, 5, 1),
    "SK6812_EC3210F": (EC3210F, 12, 0.25),
    "SK6805_EC3210F": (EC3210F, 5, 0.25),
    "WS2812B": (WS2812B, 20, 1),
    "SK6812_5050": (SK6812_5050, 20, 1),
    "WS2811": (WS2811, 20, 3),
    "WS2811_400KHZ": (WS2811_SLOW, 20, 3),
    "WS2813": (WS2813, 18, 0.7),
    "WS2815": (WS2813, 15, 2.1),
}


def pulses_of(data, zero_ns=320, one_ns=640, period_ns=1250):
    """Bytes as the datasheet's typical pulses."""
    highs = [
        one_ns if byte >> shift & 1 else zero_ns for byte in data for shift in range(7, -1, -1)
    ]
    return [(high, period_ns - high) for high in highs]


def clocks_of(data, half_ns=125):
    return [(half_ns, half_ns, half_ns, b >> shift & 1) for b in data for shift in range(7, -1, -1)]
