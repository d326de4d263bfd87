"""Warns of what seldom means what it does. A board loads this only when it must."""

import sys
import warnings

from ._arrays import IS_ULAB


def warn(message: str) -> None:
    """On a computer, it names the line of the program that called into the library."""
    if IS_ULAB:
        warnings.warn(message)
        return
    depth, frame = 1, sys._getframe()  # noqa: SLF001
    while frame.f_back and frame.f_globals["__name__"].partition(".")[0] == "ledchain_canvas":
        depth, frame = depth + 1, frame.f_back
    warnings.warn(message, stacklevel=depth)
