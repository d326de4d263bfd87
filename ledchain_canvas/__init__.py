"""Draws on a chain of LEDs with whole-picture operations, each of which runs in C.

It needs ulab on a board, and numpy on a computer. The same program draws the same bytes on both.
"""

from micropython import const

from ._arrays import IS_ULAB as _IS_ULAB
from ._canvas import Canvas
from ._colors import FIRE, FOREST, LAVA, OCEAN, RAINBOW, SUNSET, Palette, hsv
from ._grid import grid
from ._noise import Noise
from ._picture import Picture

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._font_small import SMALL_FONT
    from ._points import points, rings
    from ._read_layout import read_layout

__version__ = "0.0.0+auto.0"

__all__ = (
    "FIRE",
    "FOREST",
    "LAVA",
    "OCEAN",
    "RAINBOW",
    "SMALL_FONT",
    "SUNSET",
    "Canvas",
    "Noise",
    "Palette",
    "Picture",
    "grid",
    "hsv",
    "points",
    "read_layout",
    "rings",
)

# These are loaded only when a program names them.
_MODULES = {
    "SMALL_FONT": "_font_small",
    "points": "_points",
    "rings": "_points",
    "read_layout": "_read_layout",
}

if not _IS_ULAB:

    def __dir__() -> "list[str]":
        return list(set(globals()).union(__all__))


if not TYPE_CHECKING:  # or a misspelt name would look right

    def __getattr__(name: str) -> object:
        if name == "formulas":
            return __import__("ledchain_canvas.formulas", None, None, (name,))
        if name not in _MODULES:
            raise AttributeError(f"module 'ledchain_canvas' has no attribute {name!r}")
        return getattr(__import__("ledchain_canvas." + _MODULES[name], None, None, (name,)), name)
