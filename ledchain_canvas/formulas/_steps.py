"""The steps of a plan. Each changes one array in place, for all the pixels of a band at once.

A register has a word for each pixel, which counts in 256ths::

    |  high byte  |  low byte  |      0x0180 is 1.5, and 0xFFC0 is -0.25
    |   wholes    |  fraction  |

Words wrap, so a sum may be negative. Its low byte is then ``sum % 1`` at no cost, and its high byte
is 128 or more. The high byte of a product of two fractions is again a fraction.
"""

from micropython import const

from .._arrays import IS_ULAB, copy, numpy, plane_in

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from typing_extensions import TypeAlias

    from .._arrays import Array

    #: One of the functions here, with its two arguments.
    Step: TypeAlias = "tuple[Callable[[Any, Any], None], object, object]"


def new_words(count: int) -> "Any":
    """A buffer for a register. A board fills a bitmap far sooner than an array."""
    if IS_ULAB:
        try:
            from displayio import Bitmap

            return Bitmap(count, 1, 65536)
        except ImportError:
            pass
    return bytearray(2 * count)


class Register:
    """Views of a buffer's first words, as planes."""

    def __init__(self, buffer: "Any", width: int, height: int) -> None:
        self.words = plane_in(buffer, width, height, numpy.uint16)
        halves = plane_in(buffer, 2 * width, height)
        self.low, self.high = halves[:, ::2], halves[:, 1::2]
        self.buffer = buffer


def word(value: int) -> "Array":
    """An operand for all pixels. A board's ulab would take an int from 32768 on for a float."""
    return numpy.array([value & 0xFFFF], dtype=numpy.uint16)


def fill(register: Register, value: int) -> None:
    if isinstance(register.buffer, bytearray):
        copy(word(value), register.words)
    else:
        register.buffer.fill(value & 0xFFFF)


def start(register: Register, value_now: "Callable[[], int]") -> None:
    """Begin a sum with the number that all pixels share in this frame."""
    fill(register, value_now())


def add(target: "Array", operand: "Array") -> None:
    target += operand


def subtract(target: "Array", operand: "Array") -> None:
    target -= operand


def multiply(target: "Array", operand: "Array") -> None:
    target *= operand
