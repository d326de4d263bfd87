"""The distance of each pixel to a point that moves, which needs floats for its square root.

Every float here is a whole number under 2**24, or is rounded to one at once. So floats of any size
give the same result.
"""

from micropython import const

from .._arrays import IS_ULAB, clearer, copy, numpy, plane_in
from .._shape import BITS
from ._calculator import Calculator, clamped

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Protocol

    from .._shape import Shape

    class Moment(Protocol):
        milliseconds: int


_PLACE_BITS = const(10)  # the longest side is 1024
_FLOAT = numpy.float if IS_ULAB else numpy.float64  # type: ignore[attr-defined]
_FLOAT_BYTES = numpy.zeros(1, dtype=_FLOAT).itemsize
# A float this large has no fraction. Adding it rounds to a whole number, held in the lowest word.
_ROUNDER = float(3 << (22 if _FLOAT_BYTES == 4 else 51))


class Ruler:
    """Measures from the pixels of one band. All the distances there share it."""

    def __init__(self, shape: "Shape", pixels: range, width: int, height: int) -> None:
        sum_bytes, square_bytes = [bytearray(_FLOAT_BYTES * len(pixels)) for _ in range(2)]
        self._sums = numpy.frombuffer(sum_bytes, dtype=_FLOAT)
        self._squares = numpy.frombuffer(square_bytes, dtype=_FLOAT)
        self._clear_sums = clearer(sum_bytes, 0, len(sum_bytes))
        self._clear_squares = clearer(square_bytes, 0, len(square_bytes))
        step = _FLOAT_BYTES // 2
        self._lowest_words = plane_in(sum_bytes, step * width, height, numpy.uint16)[:, ::step]
        self._axes = []
        for k, place_of in enumerate((shape.x, shape.y, shape.z)):
            if shape.sides[k]:
                places = numpy.zeros(len(pixels), dtype=numpy.int16)
                for i, pixel in enumerate(pixels):
                    places[i] = _in_true_proportion(place_of(pixel), shape.sides[k])
                self._axes.append((k, places, shape.sides[k]))

    def measure(self, point: "list[int]", factor: int, shift: int, buffer: bytearray) -> None:
        """Leave ``distance * factor >> shift`` in the buffer's words, to the nearest."""
        sums, squares = self._sums, self._squares
        offsets = numpy.frombuffer(buffer, dtype=numpy.int16)
        self._clear_sums()
        for k, places, side in self._axes:
            copy(places, offsets)
            offsets -= _in_true_proportion(point[k], side)
            self._clear_squares()
            squares += offsets
            squares *= offsets
            sums += squares
        numpy.sqrt(sums, out=sums)
        sums += _ROUNDER
        sums -= _ROUNDER
        sums *= factor
        sums += _ROUNDER * (1 << shift)
        height, width = self._lowest_words.shape
        copy(self._lowest_words, plane_in(buffer, width, height, numpy.uint16))


class MovingDistance:
    """``words`` has each pixel's distance, in 256ths.

    ``weight`` is what the longest side counts as, in 256ths and with ``BITS`` of fraction.
    """

    def __init__(
        self, ruler: Ruler, point: "list[Calculator]", weight: int, width: int, height: int
    ) -> None:
        self._ruler, self._point, self._buffer = ruler, point, bytearray(2 * width * height)
        self.words = plane_in(self._buffer, width, height, numpy.uint16)
        # The weight is a factor of 13 bits and a shift, so that its products stay exact.
        self._shift = 0
        while weight << self._shift < 1 << 12 + _PLACE_BITS + BITS and self._shift < 30:
            self._shift += 1
        self._factor = weight << self._shift >> _PLACE_BITS + BITS
        self._last_point: "list[int] | None" = None

    def follow(self, moment: "Moment") -> None:
        """Measure again, if the point has moved."""
        point = [clamped(each.value_at(moment.milliseconds)) for each in self._point]
        if point != self._last_point:
            self._last_point = None  # in case this is interrupted
            self._ruler.measure(point, self._factor, self._shift, self._buffer)
            self._last_point = point


def _in_true_proportion(place: int, side: int) -> int:
    return (place * side >> 2 * BITS - _PLACE_BITS - 1) + 1 >> 1
