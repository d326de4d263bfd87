"""Drivers for WS2812B, SK6812, APA102 and LC8822 LED chains, on CircuitPython and on Linux.

Implementation Notes
--------------------

**Hardware:** SK6812 and SK6805 in the MINI-E, SIDE-A, EC20 and EC3210F packages; LC8822-2020;
strips of WS2811, WS2812B, WS2813, WS2814, WS2815, 5050 SK6812 (RGB or RGBW), APA102 and SK9822.

**Software and Dependencies:** CircuitPython or Blinka, with Adafruit's Pixelbuf and Bus Device
libraries where they are not built in.
"""

# This comes first: it says what to install, and the smallest boards can nest only a few imports.
from ._runtime import cpython  # isort: skip

from micropython import const

# Editors read these blocks, and a board's compiler drops them.
TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from . import parts
    from ._lc8822 import LC8822
    from ._sk6812 import SK6812
    from ._sk6812_pio import SK6812_PIO
    from ._sk6812_spi import SK6812_SPI

__version__ = "0.0.0+auto.0"

# The values for pixel_order that neopixel names.
RGB = "RGB"
GRB = "GRB"
BGR = "BGR"
RGBW = "RGBW"
GRBW = "GRBW"

__all__ = (
    "BGR",
    "GRB",
    "GRBW",
    "LC8822",
    "RGB",
    "RGBW",
    "SK6812",
    "SK6812_PIO",
    "SK6812_SPI",
    "parts",
)

if cpython:

    def __dir__() -> "list[str]":
        return list(set(globals()).union(__all__))


if not TYPE_CHECKING:  # or a misspelt name would look right

    def __getattr__(name: str) -> object:
        if name not in __all__:
            from ._errors import unknown_name

            raise unknown_name(name)
        # A board loads only what its program names.
        if name == "parts":
            return __import__("ledchain.parts", None, None, (name,))
        return getattr(__import__("ledchain._" + name.lower(), None, None, (name,)), name)
