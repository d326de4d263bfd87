"""The datasheets' figures, typed in apart from the library's."""

COMMON = {"0": ((200, 400), 800), "1": ((580, 1000), 200), "period": 1200, "reset": 80_000}
EC3210F = {"0": ((250, 350), 850), "1": ((850, 950), 250), "period": 1200, "reset": 200_000}
# The overlap of 400 and 800 ns (each +-150) in the first sheets, with 220-380 and 580-1000 later.
WS2812B = {"0": ((250, 380), 750), "1": ((650, 950), 300), "period": 1200, "reset": 280_000}
WS2812B["pause"] = 5000
# The overlap of 300 and 600 ns (each +-150) in the first sheets, with the windows of COMMON.
SK6812_5050 = {"0": ((200, 400), 800), "1": ((580, 750), 450), "period": 1200, "reset": 80_000}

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
}


def pulses_of(data, zero_ns=320, one_ns=640, period_ns=1250):
    """Bytes as the datasheet's typical pulses."""
    highs = [
        one_ns if byte >> shift & 1 else zero_ns for byte in data for shift in range(7, -1, -1)
    ]
    return [(high, period_ns - high) for high in highs]


def clocks_of(data, half_ns=125):
    return [(half_ns, half_ns, half_ns, b >> shift & 1) for b in data for shift in range(7, -1, -1)]
