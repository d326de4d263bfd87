"""Warnings for statements that are valid, but seldom mean what they do."""

import inspect
import warnings
from numbers import Real

if False:
    from typing import Any

_LIBRARY = ("ledchain.", "adafruit_pixelbuf")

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


def warn(message: str) -> None:
    """Warn about the line of the program that called into the library."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(_LIBRARY):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
