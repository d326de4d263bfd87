"""``Words`` with ulab.

In place, ulab can only add, subtract and multiply integers, and divide floats. So a copy is
``*= 0`` and then ``+=``, and a shift by 8 bits is a view of each word's high byte.
"""

from array import array

from ulab import numpy

_FLOAT_BYTES = len(numpy.zeros(1).tobytes())
# A float this large has no fraction. Adding it rounds to a whole number, held in the lowest word.
_ROUNDER = 1.5 * 2.0 ** (23 if _FLOAT_BYTES == 4 else 52)


class UlabWords:
    def __init__(self, count: int) -> None:
        self.values = array("H", bytes(2 * count))
        self.words = numpy.frombuffer(self.values, dtype=numpy.uint16)
        halves = numpy.frombuffer(self.values, dtype=numpy.uint8)
        self.low, self.high = halves[::2], halves[1::2]
        self._spare: "UlabWords | None" = None
        self._floats: "numpy.ndarray | None" = None

    def read(self, frame: "bytearray | array[int]", start: int = 0, step: int = 1) -> None:
        if isinstance(frame, array) and step == 1:
            self.values[:] = frame
        else:
            _copy(_channel(frame, start, step), self.words)

    def copy(self, other: "UlabWords") -> None:
        self.values[:] = other.values

    def write(self, frame: bytearray, start: int = 0, step: int = 1) -> None:
        _copy(self.low, _channel(frame, start, step))

    def carry(self, frame: bytearray, start: int = 0, step: int = 1) -> None:
        _copy(self.high, _channel(frame, start, step))
        self.high *= 0

    def add(self, other: "UlabWords | int") -> None:
        self.words += other if isinstance(other, int) else other.words

    def subtract(self, other: "UlabWords") -> None:
        self.words -= other.words

    def scale(self, factor: "UlabWords | int", divisor: "UlabWords | int" = 1) -> None:
        if divisor == 1:
            self.words *= factor if isinstance(factor, int) else factor.words
        elif divisor == 256 and isinstance(factor, int) and factor <= 256:
            # The product needs more than a word, so each byte is multiplied apart.
            low_products = self._spare_copy()
            low_products.high *= 0
            low_products.words *= factor
            _copy(self.high, self.low)
            self.high *= 0
            self.words *= factor
            self.words += low_products.high
        else:
            self._scale_as_floats(factor, divisor)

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
        self._spare = self._spare or UlabWords(len(self.values))
        self._spare.copy(self)
        return self._spare

    def _scale_as_floats(self, factor: "UlabWords | int", divisor: "UlabWords | int") -> None:
        """This is exact, since a float holds a product of 23 bits and a half."""
        if self._floats is None:
            buffer = bytearray(_FLOAT_BYTES * len(self.values))
            self._float_words = numpy.frombuffer(buffer, dtype=numpy.uint16)
            self._floats = numpy.frombuffer(buffer, dtype=numpy.float)
        floats = self._floats
        self._float_words *= 0  # integers are faster
        floats += self.words
        if factor != 1:
            floats *= float(factor) if isinstance(factor, int) else factor.words
        floats += 0.5  # so that no quotient is a whole number, and none below is a tie
        floats /= float(divisor) if isinstance(divisor, int) else divisor.words
        floats -= 0.5
        floats += _ROUNDER
        _copy(self._float_words[:: _FLOAT_BYTES // 2], self.words)


def _channel(frame: "bytearray | array[int]", start: int, step: int) -> "numpy.ndarray":
    dtype = numpy.uint16 if isinstance(frame, array) else numpy.uint8
    return numpy.frombuffer(frame, dtype=dtype)[start::step]


def _copy(source: "numpy.ndarray", target: "numpy.ndarray") -> None:
    target *= 0
    target += source
