"""What a program writes. Each operator and function gives a new weighted sum of parts."""

import time

from micropython import const

from .._arrays import IS_ULAB, tidy_heap
from .._clock import clock
from .._lazy import LazyModule
from .._numbers import PerPixel, is_number
from .._shape import FULL
from ._sums import (
    BY_PLACE,
    BY_TIME,
    UNIT,
    Dial,
    Sum,
    alone,
    bounds,
    constant,
    new_part,
    plus,
    scaled,
    shifted,
    varies_by,
)

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, NoReturn

    from typing_extensions import TypeAlias

    from . import _errors as errors

    Value: TypeAlias = "Formula | float"
else:
    errors = LazyModule("ledchain_canvas.formulas._errors")

_ENDLESS = UNIT << 100  # the bound of TIME


class _Tidier:
    """Writing a formula leaves ten times its size in garbage, and among that it would cut a board's
    free heap into crumbs. So this collects now and then, unless formulas are written in each frame.
    """

    _frame, _count, _is_in_each_frame = -2, 0, False

    def note_an_operation(self) -> None:
        if clock.frames_shown != self._frame:
            self._is_in_each_frame = clock.frames_shown == self._frame + 1
            self._frame = clock.frames_shown
        self._count += 1
        if self._count % 4 == 0 and not self._is_in_each_frame:
            tidy_heap()


_tidier = _Tidier()


class Formula(PerPixel):
    """A value for each pixel and moment. It is only a description, and holds no pixels.

    It has ``+``, ``-``, ``*`` and ``abs``, and with a number on the right, ``/``, ``%`` and ``**``.
    """

    def __init__(self, total: Sum) -> None:
        self._sum = total
        _tidier.note_an_operation()

    def __repr__(self) -> str:
        return "<a formula, for paint or stretch>"

    def __add__(self, other: "Value") -> "Formula":
        return Formula(plus(self._sum, sum_of(other)))

    def __sub__(self, other: "Value") -> "Formula":
        return Formula(plus(self._sum, scaled(sum_of(other), -UNIT)))

    def __rsub__(self, other: "Value") -> "Formula":
        return -self + other

    def __neg__(self) -> "Formula":
        return Formula(scaled(self._sum, -UNIT))

    def __pos__(self) -> "Formula":
        return self

    def __mul__(self, other: "Value") -> "Formula":
        return Formula(_product(self._sum, sum_of(other)))

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, number: float) -> "Formula":
        if isinstance(number, Formula):
            raise errors.no_such_operator()
        divisor = sum_of(number).constant
        if not divisor:
            raise errors.divided_by_zero(number)
        return Formula(scaled(self._sum, UNIT, divisor))

    def __mod__(self, number: float) -> "Formula":
        return _apply("wrap", sum_of(self / number)) * number

    def __abs__(self) -> "Formula":
        is_for_each_pixel = varies_by(self._sum) & BY_PLACE
        low, high = _finite_bounds(self._sum) if is_for_each_pixel else bounds(self._sum)
        return self if low >= 0 else _apply("abs", self._sum, high=max(-low, high))

    def __pow__(self, power: int) -> "Formula":
        if not (is_number(power) and 1 <= power <= 100 and power == int(power)):
            raise errors.wrong_power(power)
        power = int(power)
        low, high = _finite_bounds(self._sum)
        if power == 1:
            return self
        if low < 0 and power % 2:
            return self * self ** (power - 1)
        # The power of a base from 0 to 1, and the weight that it takes to make it so.
        top = max(-low, high) or UNIT
        base = scaled(sum_of(abs(self)), UNIT, top)
        result = _apply("power", base, detail=power)
        return Formula(scaled(sum_of(result), top**power, UNIT**power))

    # The rest are mistakes, which get an error that says what to write.

    def __bool__(self, other: object = None) -> "NoReturn":
        raise errors.compared()

    __lt__ = __le__ = __gt__ = __ge__ = __bool__

    def __eq__(self, other: object) -> bool:
        if is_number(other) or isinstance(other, Formula):
            raise errors.compared()
        return False

    def __hash__(self) -> int:
        return id(self)

    def __floordiv__(self, other: object) -> "NoReturn":
        raise errors.no_such_operator()

    __rfloordiv__ = __rtruediv__ = __rmod__ = __rpow__ = __floordiv__

    def __int__(self, digits: object = None) -> "NoReturn":
        raise errors.taken_for_a_number()

    if not IS_ULAB:  # a board would try __float__ for 0.5 + X
        __float__ = __round__ = __int__
        __array_ufunc__ = None  # or numpy's numbers would try it too


def sum_of(value: "Any") -> Sum:
    if isinstance(value, Formula):
        return value._sum
    if isinstance(value, int):
        return constant(value * UNIT)
    if not (is_number(value) and value - value == 0):
        raise errors.not_a_value(value)
    # Four decimals are what a board's floats and a computer's agree on. A half must go up on both.
    whole = int(value // 1)
    return constant(whole * UNIT + int(float(value - whole) * 10_000 + 0.505) * (UNIT // 10_000))


def _apply(kind: str, *arguments: Sum, detail: object = None, high: int = UNIT) -> Formula:
    return Formula(alone(new_part(kind, *arguments, detail=detail, high=high)))


def _finite_bounds(total: Sum) -> "tuple[int, int]":
    low, high = bounds(total)
    if high - low > _ENDLESS >> 40:
        raise errors.endless()
    return low, high


def _product(one: Sum, other: Sum) -> Sum:
    if not other.terms:
        return scaled(one, other.constant)
    if not one.terms:
        return scaled(other, one.constant)
    # A part multiplies two factors from 0 to 1. So each factor is lifted until it is never
    # negative, and then shrunk: (a - m) * (b - n) = a * b - a * n - b * m + m * n.
    factors, lifts, weight = [], [], UNIT
    for total in one, other:
        low, high = _finite_bounds(total)
        lift = max(0, -low)
        top = high + lift or UNIT
        factors.append(scaled(shifted(total, lift), UNIT, top))
        lifts.append(lift)
        weight = weight * top // UNIT
    product = alone(new_part("product", *factors), weight)
    corrections = plus(scaled(shifted(one, lifts[0]), -lifts[1]), scaled(other, -lifts[0]))
    return plus(product, corrections)


class Knob(Formula):
    """A formula for one number that your program sets, such as a level or a key's place."""

    def __init__(self, value: float = 0) -> None:
        self._dial = Dial()
        super().__init__(alone(new_part("dial", detail=self._dial, varies=BY_TIME)))
        self.value = value

    @property
    def value(self) -> float:
        """It stops at 0 and at 1."""
        return self._value

    @value.setter
    def value(self, value: float) -> None:
        if not is_number(value) or value != value:
            raise errors.wrong_knob(value)
        self._value = value = min(max(value, 0), 1)
        self._dial.value = (int(float(value) * 10_000 + 0.505) * FULL + 5_000) // 10_000


class _Time(Formula):
    _held_ms: "int | None" = None
    _start_ns = time.monotonic_ns()

    @property
    def milliseconds(self) -> int:
        """The time as a number. Set it to hold the time there, or to ``None`` to let it run."""
        if self._held_ms is not None:
            return self._held_ms
        return max(0, (clock.drawing_ns() - self._start_ns) // 1_000_000)

    @milliseconds.setter
    def milliseconds(self, value: "int | None") -> None:
        is_whole = isinstance(value, int) or hasattr(value, "__index__")
        if value is not None and not (is_whole and value >= 0):
            raise errors.wrong_time(value)
        self._held_ms = None if value is None else int(value)


def _coordinate(name: str) -> Formula:
    """``name`` is a method of ``Shape``."""
    return Formula(alone(new_part("place", detail=name, varies=BY_PLACE)))


TIME = _Time(alone(new_part("time", high=_ENDLESS, varies=BY_TIME)))
"""Seconds since the import, in whole milliseconds. It stands still within a turn of ``frames``.

``TIME.milliseconds`` reads it as a number. Set that to hold the time, or to ``None`` to let it run.
"""
X = _coordinate("x")
"""0 at the left and 1 at the right, or 0.5 if all pixels have the same x."""
Y = _coordinate("y")
"""0 at the least y and 1 at the greatest, or 0.5 if they are the same. On a grid it runs down."""
Z = _coordinate("z")
"""0 at the least z and 1 at the greatest, or 0.5 on a flat shape."""
RADIUS = _coordinate("radius")
"""The distance in x and y from the middle of the bounding box. The farthest pixel has 1."""
ANGLE = _coordinate("angle")
"""Turns about the middle, from 0 to 1, clockwise from the top. It is 0 at the middle itself."""
INDEX = _coordinate("index")
"""The pixel's number, row by row, divided by the count of pixels."""
RANDOM = _coordinate("random")
"""From 0 to 1, another for each pixel, and the same in each frame and each run."""


def wave(value: "Value") -> Formula:
    """0 at each whole number and 1 halfway between: ``(1 - cos(2 pi value)) / 2``."""
    return _apply("wave", sum_of(value))


def clamp(value: "Value") -> Formula:
    """The value, but 0 where it is under 0, and 1 where it is over 1."""
    return _apply("clamp", sum_of(value))


def distance(x: "Value", y: "Value" = 0.5, z: "Value" = 0.5) -> Formula:
    """The distance to a point, in true proportions, where the shape's longest side is 1.

    The point is given as ``X``, ``Y`` and ``Z`` are, and is clamped. It may move.
    """
    point = [sum_of(each) for each in (x, y, z)]
    if any(varies_by(each) & BY_PLACE for each in point):
        raise errors.not_one_point()
    longest = UNIT * 7 // 4  # just over a cube's diagonal
    return Formula(alone(new_part("distance", *point, high=longest, varies=BY_PLACE)))


# Four directions through the four arguments, no two of which are alike or in step, in hundredths.
_SLANTS = ((53, 11, 23, 17), (-19, 47, -31, 29), (37, -61, 13, -41), (-67, -43, 59, 7))


def noise(a: "Value", b: "Value" = 0, c: "Value" = 0, d: "Value" = 0) -> Formula:
    """From 0 to 1, in blobs that are about 1 wide, and smooth in each argument."""
    slopes = []
    for k, slant in enumerate(_SLANTS):
        slope = constant(k * UNIT * 23 // 100)  # so that they do not all start together
        for value, hundredths in zip((a, b, c, d), slant):
            slope = plus(slope, scaled(sum_of(value), hundredths, 100))
        slopes.append(Formula(slope))
    # Two waves that cross, each bent by another.
    first, second, first_bend, second_bend = slopes
    return (wave(first + wave(first_bend) * 0.45) + wave(second + wave(second_bend) * 0.45)) / 2
