"""Arrays over plain buffers. Only in-place operators on them work without a copy of the frame."""

from array import array

from ulab import numpy

if False:
    from typing import Any


def bytes_of(buffer: "Any") -> "Any":
    return numpy.frombuffer(buffer, dtype=numpy.uint8)


def copy(source: "Any", target: "Any") -> None:
    target *= 0
    target += source


def words_of(buffer: "Any") -> "tuple[Any, Any, Any]":
    """A buffer's 16-bit words, their low bytes and their high bytes."""
    halves = bytes_of(buffer)
    return numpy.frombuffer(buffer, dtype=numpy.uint16), halves[::2], halves[1::2]


def new_words(count: int) -> "array[int]":
    return array("H", bytes(2 * count))
