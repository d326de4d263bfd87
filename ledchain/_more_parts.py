"""The small packages, and the less common strips. Programs get them from ``parts``."""

from ._default_part import KNOWN_PARTS as _KNOWN_PARTS
from ._default_part import SK6812_MINI_E, SingleWirePart, Timing

_COMMON = SK6812_MINI_E.timing
_EC3210F = Timing(1200, (250, 350), 850, (850, 950), 250, 20_000, 200)

SK6805_MINI_E = SingleWirePart("SK6805MINI-E", "GRB", 5, 1, _COMMON)
"""The dimmer MINI-E: 5 mA per colour."""
SK6812_SIDE_A = SingleWirePart("SK6812SIDE-A", "GRB", 13, 1, _COMMON)  # 13 mA, as for the MINI-E
"""The SK6812 that shines sideways: 13 mA per colour."""
SK6805_SIDE_A = SingleWirePart("SK6805SIDE-A", "GRB", 5, 1, _COMMON)
"""The dimmer SIDE-A: 5 mA per colour."""
SK6812_EC20 = SingleWirePart("SK6812-EC20", "GRB", 12, 1, _COMMON)
"""The SK6812 of 2 x 2 mm: 12 mA per colour."""
SK6805_EC20 = SingleWirePart("SK6805-EC20", "GRB", 5, 1, _COMMON)
"""The dimmer EC20: 5 mA per colour."""
SK6812_EC3210F = SingleWirePart("SK6812-EC3210F", "GRB", 12, 0.25, _EC3210F)
"""The SK6812 of 3.2 x 1 mm, which needs SK6812_SPI or SK6812_PIO: 12 mA per colour."""
SK6805_EC3210F = SingleWirePart("SK6805-EC3210F", "GRB", 5, 0.25, _EC3210F)
"""The dimmer EC3210F: 5 mA per colour."""

# Where revisions differ, these figures suit all: the manual has their sources.
_WS2813 = Timing(1200, (300, 380), 580, (750, 1000), 300, 5000, 300)

WS2811 = SingleWirePart(
    "WS2811", "RGB", 20, 3, Timing(1200, (220, 380), 850, (580, 750), 500, 5000, 280)
)
"""WS2811 strips and strings, mostly for 12 V, where a pixel is three LEDs."""
WS2811_400KHZ = SingleWirePart(
    "WS2811-400kHz", "RGB", 20, 3, Timing(2400, (350, 650), 1850, (1050, 1350), 1150, 5000, 280)
)
"""Old WS2811 strings that are wired for the slow protocol."""
WS2814 = SingleWirePart(
    "WS2814", "WRGB", 20, 3, Timing(1250, (220, 380), 580, (580, 1000), 580, 5000, 280)
)
"""RGBW strips for 12 or 24 V, which take their white first."""
WS2813 = SingleWirePart("WS2813", "GRB", 18, 0.7, _WS2813)
"""Strips for 5 V with a backup data wire."""
# One colour draws as much as white, so each counts as the whole LED.
WS2815 = SingleWirePart("WS2815", "GRB", 15, 2.1, _WS2813)
"""Strips for 12 V with a backup data wire."""

_KNOWN_PARTS.extend([part for part in globals().values() if isinstance(part, SingleWirePart)])
