"""Layouts in which each LED has a place of its own: rings, discs, keyboards and trees."""

from array import array

from micropython import const

from ._arrays import IS_ULAB
from ._lazy import errors
from ._numbers import at_least, is_number
from ._shape import FULL, Shape, cosine_wave, fraction, proportions

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

_MOST_LEDS = const(65535)
_MOST_STEPS = const(50_000)  # along the longest side, which a board's floats can still count


class Points(Shape):
    """One row of pixels, made from pairs of an LED and its place, in any order."""

    is_grid = False

    def __init__(self, places_by_led: "Iterable[tuple[int, Sequence[float] | None]]") -> None:
        self.has_place = bytearray()
        axes = [array("f" if IS_ULAB else "d") for _ in range(3)]
        for led, place in places_by_led:
            if not 0 <= led < _MOST_LEDS:
                raise ValueError(f"a chain's LEDs are numbered from 0 to 65534, not {led}")
            while len(self.has_place) <= led:
                self.has_place.append(False)
                for axis in axes:
                    axis.append(0)
            if place is not None:
                if self.has_place[led]:
                    raise ValueError(f"LED {led} has two places. Take one of them out")
                self.has_place[led] = True
                for axis, value in zip(axes, _checked_place(led, place)):
                    axis[led] = value
        if not any(self.has_place):
            raise ValueError("no LED has a place. Give places such as [(0, 0), (1, 0), (1, 1)]")
        super().__init__(len(self.has_place), 1)
        self._fit_into_a_box(axes)

    def x(self, pixel: int) -> int:
        return self._axes[0][pixel]

    def y(self, pixel: int) -> int:
        return self._axes[1][pixel]

    def z(self, pixel: int) -> int:
        return self._axes[2][pixel]

    def row_on(self, n: int) -> "Sequence[int | None]":
        """As the one row of a layout, on a chain of ``n`` LEDs."""
        if any(self.has_place[n:]):
            raise ValueError(
                f"this shape needs {self.count} LEDs, counted from 0, but the chain has {n}."
                + " Make the chain as long as the shape"
            )
        if all(self.has_place):
            return range(self.count)
        return [led if has_place else None for led, has_place in enumerate(self.has_place)]

    def _fit_into_a_box(self, axes: "list[array[float]]") -> None:
        """An LED with no place goes to the middle, where it changes no bound."""
        lows = [min(self._placed(axis)) for axis in axes]
        spans = [max(self._placed(axis)) - low for axis, low in zip(axes, lows)]
        # Counting in a decimal step makes a board's floats and a computer's agree.
        steps_in_a_unit = 1.0
        while 0 < max(spans) * steps_in_a_unit < _MOST_STEPS:
            steps_in_a_unit *= 10
        while max(spans) * steps_in_a_unit > 1.01 * _MOST_STEPS:
            steps_in_a_unit /= 10

        def steps(length: float) -> int:
            return int(length * steps_in_a_unit + 0.55)  # a half goes up, however it was rounded

        sides = list(map(steps, spans))
        self.sides = proportions(sides)
        self._axes = [array("H", bytes(2 * self.count)) for _ in axes]
        for fitted, axis, low, side in zip(self._axes, axes, lows, sides):
            for led, has_place in enumerate(self.has_place):
                fitted[led] = fraction(steps(axis[led] - low), side) if has_place else FULL // 2

    def _placed(self, axis: "array[float]") -> "Iterable[float]":
        return (value for value, has_place in zip(axis, self.has_place) if has_place)


def _checked_place(led: int, place: "Any") -> "Sequence[float]":
    is_sequence = isinstance(place, (tuple, list)) or hasattr(place, "shape")
    is_right_kind = is_sequence and not is_number(place) and all(map(is_number, place))
    if is_right_kind and len(place) in (2, 3) and all(abs(value) < 1e30 for value in place):
        return place
    raise (ValueError if is_right_kind else TypeError)(
        "a place is (x, y) or (x, y, z) in finite numbers, or None,"
        + f" and LED {led} has {errors.quoted(place)}"
    )


def points(places: "Iterable[Sequence[float] | None]") -> Points:
    """The layout of LEDs in any places, for a :class:`Canvas`, which is then one row of them.

    :param places: Each LED's ``(x, y)`` or ``(x, y, z)``, in the chain's order and in any unit. An
        LED with ``None`` stays dark.
    """
    return Points(enumerate(places))


def rings(*counts: int) -> Points:
    """The layout of a ring, or of a disc of evenly spaced rings, as :func:`points` gives it.

    :param counts: The LEDs of each ring, in the chain's order. Each ring runs clockwise from the
        top, and a single LED is the middle.
    """
    if not counts or isinstance(counts[0], (tuple, list)):
        raise TypeError("rings takes the LEDs of each ring, as in rings(24) or rings(12, 6, 1)")
    sizes = [at_least("a ring's count of LEDs", count, 1) for count in counts]
    # Rings of one size follow each other in the way that the chain runs: outwards or inwards.
    outwards = 1 if sizes[0] < sizes[-1] else -1
    from_inside = sorted([(size, outwards * k) for k, size in enumerate(sizes) if size > 1])

    def places() -> "Iterable[tuple[int, int]]":
        for k, size in enumerate(sizes):
            radius = 1 + from_inside.index((size, outwards * k)) if size > 1 else 0
            for led in range(size):
                turn = fraction(led, size)
                right, down = cosine_wave((turn + FULL // 4) % FULL), cosine_wave(turn)
                yield radius * (right - FULL // 2), radius * (down - FULL // 2)

    return points(places())
