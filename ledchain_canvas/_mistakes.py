"""Warns of what seldom means what it does. A board loads this only when it must."""

import sys
import warnings

from micropython import const

from ._arrays import IS_ULAB

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_CHAINS_SETTINGS = ("auto_write", "brightness", "dither", "gamma", "max_milliamps", "white_balance")
_already_given: "set[object]" = set()


def warn(message: str, once_for_each_line: bool = False) -> None:
    """On a computer, it names the program's line that called into the library."""
    if IS_ULAB:
        warnings.warn(message)
        return
    depth, frame = 1, sys._getframe()  # noqa: SLF001
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("ledchain_canvas."):
        depth, frame = depth + 1, frame.f_back
    occasion = message, frame.f_code, frame.f_lineno
    if not (once_for_each_line and occasion in _already_given):
        warnings.warn(message, stacklevel=depth)
        _already_given.add(occasion)


def warn_of_fractions(what: str, values: "Sequence[Any]", may_be_ints: bool = False) -> None:
    """The end of a fade is as dark, but its brightest value is seldom a round number."""
    brightest = max(values)
    has_float = not all(hasattr(value, "__index__") for value in values)
    is_suspect = has_float or (may_be_ints and min(values) > 0)
    if is_suspect and 0 < brightest <= 1 and abs(brightest - round(float(brightest), 2)) < 1e-7:
        message = f"{what} run from 0 to 255, so this is nearly black. Multiply fractions by 255"
        warn(message, once_for_each_line=True)


def warn_of_stops(colors: "Sequence[Any]") -> None:
    if len(colors) % 4 or not all(isinstance(each, int) and each < 256 for each in colors):
        return
    positions = list(colors[::4])
    if positions == sorted(positions) and (positions[0], positions[-1]) == (0, 255):
        warn(
            "each of these numbers is taken for a colour, which is a shade of blue. If they are"
            + " position, r, g, b and so on, as in FastLED and WLED, use Palette.from_stops",
            once_for_each_line=True,
        )


class WatchedAttributes:
    """A base for pictures on a computer. On a board it would slow each assignment."""

    def __setattr__(self, name: str, value: object) -> None:
        if not (name.startswith("_") or hasattr(type(self), name) or hasattr(self, name)):
            from difflib import get_close_matches

            for meant in get_close_matches(name.lower(), _CHAINS_SETTINGS, 1, 0.85):
                warn(f"{name} on a canvas changes nothing. Set it on the chain: pixels.{meant}")
        super().__setattr__(name, value)
