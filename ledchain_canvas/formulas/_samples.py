"""Which pixel of its source each pixel of ``stretch`` takes."""

from array import array

from micropython import const

from .._shape import BITS
from ._calculator import Calculator
from ._formula import X, Y, sum_of
from ._sums import BY_TIME, UNIT, Sum, varies_by

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._shape import Shape


def sums_for(x: object, y: object) -> "tuple[Sum, Sum]":
    sums = sum_of(X if x is None else x), sum_of(Y if y is None else y)
    if (varies_by(sums[0]) | varies_by(sums[1])) & BY_TIME:
        from ._errors import moving_stretch

        raise moving_stretch()
    return sums


def samples_for(
    sums: "tuple[Sum, Sum]", shape: "Shape", width: int, height: int, row_length: int
) -> "array[int]":
    column_of, row_of = _place_in(width, sums[0], shape), _place_in(height, sums[1], shape)
    samples = array("I", bytes(4 * shape.count))
    for pixel in range(shape.count):
        samples[pixel] = row_of(pixel) * row_length + column_of(pixel)
    return samples


def _place_in(size: int, total: Sum, shape: "Shape") -> "Callable[[int], int]":
    """A grid's own X and Y are taken exactly: ``BITS`` would misplace pixels of a long strip."""
    weights, others = {"x": 0, "y": 0}, []
    spans = {"x": shape.width - 1, "y": shape.height - 1} if shape.is_grid else {}
    for part, weight in total.terms:
        if part.kind == "place" and spans.get(part.detail):
            weights[part.detail] = -(-weight // spans[part.detail])
        else:
            others.append((part, weight))
    rest = Calculator(Sum(0, tuple(others)), shape)

    def place_of(pixel: int) -> int:
        row, column = divmod(pixel, shape.width)
        fraction = total.constant + column * weights["x"] + row * weights["y"]
        fraction += rest.value_at(pixel) * UNIT >> BITS
        return min(max(fraction * size // UNIT, 0), size - 1)

    return place_of
