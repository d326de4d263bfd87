"""``Words`` in plain Python, and the choice of the fastest version."""

from array import array

from micropython import const

from ._runtime import cpython, numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ._types import Words


class PlainWords:
    def __init__(self, count: int) -> None:
        self.values = array("H", bytes(2 * count))

    def read(self, frame: "bytearray | array[int]", start: int = 0, step: int = 1) -> None:
        for i in range(len(self.values)):
            self.values[i] = frame[start + i * step]

    def copy(self, other: "PlainWords") -> None:
        self.values[:] = other.values

    def fill(self, number: int) -> None:
        for i in range(len(self.values)):
            self.values[i] = number

    def write(self, frame: "bytearray | array[int]", start: int = 0, step: int = 1) -> None:
        for value in self.values:
            frame[start] = value
            start += step

    def carry(self, frame: bytearray, start: int = 0, step: int = 1) -> None:
        values = self.values
        for i in range(len(values)):
            frame[start + i * step] = values[i] >> 8
            values[i] &= 255

    def add(self, other: "PlainWords | int") -> None:
        for i in range(len(self.values)):
            self.values[i] += _number(other, i)

    def subtract(self, other: "PlainWords") -> None:
        for i in range(len(self.values)):
            self.values[i] -= other.values[i]

    def scale(
        self, factor: "PlainWords | int", divisor: "PlainWords | int" = 1, shift: int = 0
    ) -> None:
        values = self.values
        for i in range(len(values)):
            values[i] = (values[i] * _number(factor, i) >> shift) // _number(divisor, i)

    def lower_to(self, other: "PlainWords") -> None:
        values = self.values
        for i in range(len(values)):
            values[i] = min(values[i], other.values[i])

    def total(self) -> int:
        return sum(self.values)


def _number(operand: "PlainWords | int", i: int) -> int:
    return operand if isinstance(operand, int) else operand.values[i]


new_words: "Callable[[int], Words]" = PlainWords
if cpython:
    new_words = cpython.Words
elif numpy:
    from ._words_ulab import UlabWords

    new_words = UlabWords
