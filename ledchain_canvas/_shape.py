"""Where a picture's pixels are, for formulas. Whole numbers give the same on every runtime.

A pixel is known by its number, counted row by row. Each value is a fraction of ``FULL``.
"""

from math import sqrt

from micropython import const

from ._numbers import stir

BITS = const(14)  # so that the product of two values is still a small integer on a board
FULL = const(1 << BITS)
_HALF = const(FULL // 2)


class Shape:
    """A grid. A subclass may place the pixels in any way, with its own x, y, z and sides."""

    is_grid = True
    _farthest = 0

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height, self.count = width, height, width * height
        #: Of the bounding box, with the longest as ``FULL``.
        self.sides = proportions([width - 1, height - 1, 0])

    def x(self, pixel: int) -> int:
        return fraction(pixel % self.width, self.width - 1)

    def y(self, pixel: int) -> int:
        return fraction(pixel // self.width, self.height - 1)

    def z(self, pixel: int) -> int:
        return _HALF

    def index(self, pixel: int) -> int:
        return fraction(pixel, self.count)

    def random(self, pixel: int) -> int:
        return stir(pixel >> 16, pixel) >> 16 - BITS

    def radius(self, pixel: int) -> int:
        if not self._farthest:
            self._farthest = _square_root(max(map(self._radius_squared, range(self.count)))) or 1
        return _square_root(self._radius_squared(pixel)) * FULL // self._farthest

    def angle(self, pixel: int) -> int:
        right, down = self._from_middle(pixel)
        across, along = abs(right), abs(down)
        slope = min(across, along) * FULL // (max(across, along) or 1)
        # The arc tangent up to 45 degrees: a straight line, and a bulge that is fitted to the rest.
        turn = slope // 8 + ((slope * (FULL - slope) >> BITS) * (638 + slope // 95) >> BITS)
        if across > along:
            turn = FULL // 4 - turn
        if down > 0:
            turn = _HALF - turn
        return (FULL - turn) % FULL if right < 0 else turn

    def distance(self, pixel: int, point: "list[int]") -> int:
        wide, high, deep = self.sides
        x = (self.x(pixel) - point[0]) * wide >> BITS
        y = (self.y(pixel) - point[1]) * high >> BITS
        z = (self.z(pixel) - point[2]) * deep >> BITS
        return _square_root(x * x + y * y + z * z)

    def _from_middle(self, pixel: int) -> "tuple[int, int]":
        right = (self.x(pixel) - _HALF) * self.sides[0] >> BITS
        down = (self.y(pixel) - _HALF) * self.sides[1] >> BITS
        # A pixel that is within rounding of a middle line is on it, or its angle could be far off.
        return right if abs(right) > 1 else 0, down if abs(down) > 1 else 0

    def _radius_squared(self, pixel: int) -> int:
        right, down = self._from_middle(pixel)
        return right * right + down * down


def fraction(part: int, whole: int) -> int:
    """To the nearest. On a flat axis, where the whole is 0, it is a half."""
    return (part * FULL + whole // 2) // whole if whole else _HALF


def proportions(sides: "list[int]") -> "list[int]":
    return [fraction(side, max(sides) or 1) for side in sides]


def cosine_wave(turn: int) -> int:
    """``(1 - cos(2 pi turn)) / 2``, for a turn from 0 to 1."""
    # The rising half is a sine from -90 to 90 degrees. Its polynomial is exact at both ends.
    x = 4 * min(turn, FULL - turn) - FULL
    square = x * x >> BITS
    sine = x * (25733 - (square * (10540 - (1191 * square >> BITS)) >> BITS)) >> BITS
    return min(max(FULL + sine >> 1, 0), FULL)


def _square_root(square: int) -> int:
    root = int(sqrt(square)) + 1  # a board's float may be a little off
    while root * root > square:
        root -= 1
    return root
