"""The arrays of ulab or numpy. The canvas is written on what those two share.

That is little: in place, and so with no new array, they only add, subtract and multiply. A plane
is an array of bytes with rows and columns, such as a picture's red.
"""

import gc
import struct
import sys

from micropython import const

from ._lazy import errors

TYPE_CHECKING = const(False)
IS_ULAB = sys.implementation.name != "cpython"
try:
    if TYPE_CHECKING or not IS_ULAB:
        import numpy as numpy
    else:
        from ulab import numpy
except ImportError as error:
    raise ImportError(
        "ledchain_canvas needs ulab, which this board's firmware lacks. Use a larger board, such"
        + " as a Pico, or set the chain's pixels yourself"
        if IS_ULAB
        else 'ledchain_canvas needs numpy: pip install "circuitpython-ledchain[canvas]"'
    ) from error

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from numpy.typing import NDArray
    from typing_extensions import TypeAlias

    Array: TypeAlias = NDArray[Any]


def bytes_of(buffer: "Any") -> "Array":
    return numpy.frombuffer(buffer, dtype=numpy.uint8)


def plane_in(buffer: "Any", width: int, height: int, dtype: "Any" = numpy.uint8) -> "Array":
    """The buffer's first items, row by row."""
    return numpy.frombuffer(buffer, dtype=dtype)[: width * height].reshape((height, width))


def copy(source: "Array | int", target: "Array") -> None:
    target -= target
    target += source


def clearer(buffer: "bytearray | memoryview", start: int, count: int) -> "Callable[[], None]":
    """A function that clears those bytes, seven times as fast as ulab's ``x -= x``."""
    zeros_format = f"{count}s"  # struct pads an empty string with zeros
    return lambda: struct.pack_into(zeros_format, buffer, start, b"")


def even_share(size: int, most: int) -> int:
    """The size of the fewest equal pieces that make up ``size``, if none may be over ``most``."""
    pieces = -(-size // most)
    return -(-size // pieces)


def tidy_heap() -> None:
    """Call this before making what will stay: among garbage, it would split a board's heap."""
    if IS_ULAB:
        gc.collect()


def as_bytes(values: "Array") -> "Array":
    """Rounded down and clamped. Any type but ``uint8`` makes a new array."""
    if values.dtype == numpy.uint8:
        return values
    if numpy.any(numpy.not_equal(values, values)):
        raise errors.holds_nan()
    return numpy.array(numpy.floor(numpy.clip(values * 1.0, 0, 255)), dtype=numpy.uint8)
