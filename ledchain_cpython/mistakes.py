"""Helps with statements that seldom mean what they do, or name what is not there."""

import dis
import inspect
import warnings
from numbers import Real
from types import FrameType
from typing import Any

_LIBRARY = {"ledchain", "ledchain_cpython", "adafruit_pixelbuf"}

BRIGHTNESS_OUT_OF_255 = (
    "brightness runs from 0 to 1, so this is full power. For a value out of 255, divide it by 255"
)
COLOR_FOR_A_SLICE = (
    "a slice takes one colour per LED, so these numbers are separate packed colours (shades of"
    " blue). To give every LED of the slice one colour, write [color] * count, or use fill()"
)


def looks_like_one_color(values: "Any", count: int, bpp: int) -> bool:
    """Whether a slice of three or four LEDs was given one colour's channels."""
    return (
        count in (3, bpp)
        and type(values) in (tuple, list)
        and len(values) == count
        and all(isinstance(value, Real) and value < 256 for value in values)
        and any(values)
    )


def _caller() -> "tuple[FrameType | None, int]":
    """The frame that called into the library, and how many calls further out it is."""
    frame, depth = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _LIBRARY:
        frame, depth = frame.f_back, depth + 1
    return frame, depth


def warn(message: str) -> None:
    """Warn about the line of the program that called into the library."""
    warnings.warn(message, stacklevel=_caller()[1])


def for_import_statement(error: AttributeError) -> Exception:
    """``from ledchain import x`` replaces an AttributeError's text, and keeps an ImportError's."""
    caller, _ = _caller()
    is_import = caller and dis.opname[caller.f_code.co_code[caller.f_lasti]] == "IMPORT_FROM"
    return ImportError(str(error), name="ledchain") if is_import else error
