"""``Words`` in plain Python and with ulab, and the choice of the fastest version."""

from array import array

from micropython import const

from ._runtime import cpython, numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ._types import Frame, Words

_FLOAT_BYTES = len(numpy.zeros(1).tobytes()) if numpy else 0
# A float this large has no fraction. Adding it rounds to a whole number, held in the lowest word.
_ROUNDER = 1.5 * 2.0 ** (23 if _FLOAT_BYTES == 4 else 52)


class PlainWords:
    def __init__(self, count: int) -> None:
        self.values = array("H", bytes(2 * count))

    def read(self, frame: "Frame", start: int = 0, step: int = 1) -> None:
        for i in range(len(self.values)):
            self.values[i] = frame[start + i * step]

    def copy(self, other: "PlainWords") -> None:
        self.values[:] = other.values

    def fill(self, number: int) -> None:
        for i in range(len(self.values)):
            self.values[i] = number

    def write(self, frame: "Frame", start: int = 0, step: int = 1) -> None:
        for value in self.values:
            frame[start] = value
            start += step

    def carry(self, frame: bytearray) -> None:
        values = self.values
        for i in range(len(values)):
            frame[i] = values[i] >> 8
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


class UlabWords:
    """In place, ulab can only add, subtract and multiply integers, and divide floats.

    So a copy clears and then adds, and a shift by 8 bits is a view of each word's high byte.
    ``x -= x`` clears faster than ``x *= 0``, and leaves less garbage.
    """

    #: Scratch, which ``new_rows`` gives.
    spare: "UlabWords"
    floats: "_Floats"

    def __init__(self, count: int) -> None:
        self.values = array("H", bytes(2 * count))
        self.words = numpy.frombuffer(self.values, dtype=numpy.uint16)
        halves = numpy.frombuffer(self.values, dtype=numpy.uint8)
        self.low, self.high = halves[::2], halves[1::2]
        self._source, self._target = _Channel(), _Channel()

    def read(self, frame: "Frame", start: int = 0, step: int = 1) -> None:
        if isinstance(frame, array) and step == 1:
            self.values[:] = frame
        else:
            _copy(self._source.of(frame, start, step), self.words)

    def copy(self, other: "UlabWords") -> None:
        self.values[:] = other.values

    def fill(self, number: int) -> None:
        self.words -= self.words
        self.words += number

    def write(self, frame: "Frame", start: int = 0, step: int = 1) -> None:
        if isinstance(frame, array) and step == 1:
            frame[:] = self.values
        else:
            values = self.words if isinstance(frame, array) else self.low
            _copy(values, self._target.of(frame, start, step))

    def carry(self, frame: bytearray) -> None:
        _copy(self.high, self._target.of(frame, 0, 1))
        self.high -= self.high

    def add(self, other: "UlabWords | int") -> None:
        self.words += other if isinstance(other, int) else other.words

    def subtract(self, other: "UlabWords") -> None:
        self.words -= other.words

    def scale(
        self, factor: "UlabWords | int", divisor: "UlabWords | int" = 1, shift: int = 0
    ) -> None:
        if divisor == 1 and not shift:
            self.words *= factor if isinstance(factor, int) else factor.words
        elif divisor == 1 and shift == 8 and isinstance(factor, int) and factor <= 256:
            # The product needs more than a word, so each byte is multiplied apart.
            low_products = self._spare_copy()
            low_products.high -= low_products.high
            low_products.words *= factor
            _copy(self.high, self.low)
            self.high -= self.high
            self.words *= factor
            self.words += low_products.high
        else:
            self._scale_as_floats(factor, divisor, 1 / (1 << shift))

    def lower_to(self, other: "UlabWords") -> None:
        # The smaller of a and b is b, plus a - b if that has wrapped below 0.
        self.words -= other.words
        signs = self._spare_copy()
        _copy(self.high, signs.words)
        signs.words += signs.words
        self.words *= signs.high
        self.words += other.words

    def total(self) -> int:
        return sum(self.values)

    def _spare_copy(self) -> "UlabWords":
        self.spare.copy(self)
        return self.spare

    def _scale_as_floats(
        self, factor: "UlabWords | int", divisor: "UlabWords | int", unit: float
    ) -> None:
        """This is exact, since a float holds a product of 23 bits and a half."""
        floats = self.floats.values
        self.floats.words -= self.floats.words  # integers are faster
        floats += self.words
        if factor == unit == 1 and not isinstance(divisor, int):
            # Rounding to 256ths cannot lift such a quotient to the next whole number.
            floats /= divisor.words
            floats += _ROUNDER / 256
            _copy(self.floats.second_bytes, self.words)
            return
        if not isinstance(factor, int):
            floats *= factor.words
            factor = 1
        if factor * unit != 1:
            floats *= factor * unit
        floats += unit / 2  # so that no quotient is a whole number, and none below is a tie
        floats /= float(divisor) if isinstance(divisor, int) else divisor.words
        floats -= 0.5
        floats += _ROUNDER
        _copy(self.floats.lowest_words, self.words)


class _Floats:
    def __init__(self, count: int) -> None:
        buffer = bytearray(_FLOAT_BYTES * count)
        self.values = numpy.frombuffer(buffer, dtype=numpy.float)
        self.words = numpy.frombuffer(buffer, dtype=numpy.uint16)
        self.lowest_words = self.words[:: _FLOAT_BYTES // 2]
        self.second_bytes = numpy.frombuffer(buffer, dtype=numpy.uint8)[1::_FLOAT_BYTES]


class _Channel:
    """Keeps its last view of a frame, because a new one for each frame is slow and is garbage."""

    _frame: object = None
    _start = 0

    def of(self, frame: "Frame", start: int, step: int) -> "numpy.ndarray":
        if frame is not self._frame or start != self._start:  # a frame has only one step
            dtype = numpy.uint16 if isinstance(frame, array) else numpy.uint8
            view = numpy.frombuffer(frame, dtype=dtype)[start::step]
            self._view, self._frame, self._start = view, frame, start
        return self._view


def _copy(source: "numpy.ndarray", target: "numpy.ndarray") -> None:
    target -= target
    target += source


new_words: "Callable[[int], Words]" = PlainWords
if cpython:
    new_words = cpython.LaneWords
elif numpy:
    new_words = UlabWords


def new_rows(rows: int, count: int, divides: bool = False) -> "list[Words]":
    """Rows that can also ``lower_to`` and shift by 8, and if asked for, ``scale`` in any way.

    With ulab that takes scratch, which is allocated here and not in the middle of a frame.
    """
    result = [new_words(count) for _ in range(rows)]
    if numpy:
        spare, floats = UlabWords(count), _Floats(count if divides else 0)
        for row in result:
            row.spare, row.floats = spare, floats  # type: ignore[attr-defined]
    return result
