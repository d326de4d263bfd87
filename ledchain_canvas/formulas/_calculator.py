"""Works out a sum for one input, in Python and in fractions of ``FULL``.

The input is a pixel's number if the sum varies by place, and the milliseconds if it varies by time.
For a table, it is the value of its root's argument.
"""

from micropython import const

from .._shape import BITS, FULL, cosine_wave
from ._sums import UNIT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from typing_extensions import TypeAlias

    from .._shape import Shape
    from ._sums import Part, Sum

    #: A function, the slot of the value that it is given, the part's detail, and the weight.
    Term: TypeAlias = "tuple[Callable[[int, Any], int], int, object, int]"

_WEIGHT_BITS = const(12)  # with BITS, a weight under 16 stays within a board's small integers
_RATE_BITS = const(64)  # so that TIME is still exact after centuries
_INPUT_SLOT = const(-1)


def clamped(value: int, detail: object = None) -> int:
    return 0 if value < 0 else FULL if value > FULL else value


# What each kind of part makes of its argument, or of the input, and of its detail.
_FUNCTIONS: "dict[str, Callable[[int, Any], int]]" = {
    "wrap": lambda value, _: value & FULL - 1,
    "wave": lambda value, _: cosine_wave(value & FULL - 1),
    "clamp": clamped,
    "power": lambda value, power: clamped(value) ** power >> BITS * (power - 1),
    "abs": lambda value, _: abs(value),
    "product": lambda value, other: value * other() >> BITS,
    "place": lambda pixel, place_of: place_of(pixel),
    "distance": lambda pixel, distance_of: distance_of(pixel),
    "dial": lambda _, dial: dial.value,
    "time": lambda milliseconds, rate: milliseconds * rate >> _RATE_BITS - BITS,
}


class Calculator:
    """A board's stack is too small to recurse, so this lists the sum and all that are inside it.

    They are worked out from the last to the first. Each has a slot for its value, where the part
    around it looks for it. The last slot holds the input.
    """

    def __init__(self, total: "Sum", shape: "Shape", root: "Part | None" = None) -> None:
        self._values = [0]
        self._sums: "list[tuple[int, list[Term]]]" = []
        sums = [total]
        for each in sums:  # it grows, as each part adds its arguments
            terms = [self._term(part, weight, shape, root, sums) for part, weight in each.terms]
            self._sums.append((_in_bits(each.constant, BITS + _WEIGHT_BITS), terms))
            self._values.append(0)

    def value_at(self, given: int) -> int:
        values, slot = self._values, len(self._sums)
        values[_INPUT_SLOT] = given
        while slot:
            slot -= 1
            total, terms = self._sums[slot]
            for function, argument_slot, detail, weight in terms:
                total += function(values[argument_slot], detail) * weight
            values[slot] = total >> _WEIGHT_BITS
        return values[0]

    def _term(
        self, part: "Part", weight: int, shape: "Shape", root: "Part | None", sums: "list[Sum]"
    ) -> "Term":
        kind, detail, slot = part.kind, part.detail, _INPUT_SLOT
        if kind == "place":
            detail = getattr(shape, detail)
        elif kind == "time":  # its weight needs far more bits than the others
            detail, weight = _in_bits(weight, _RATE_BITS) // 1000, UNIT
        elif kind == "distance":  # to a point that stands still
            detail = _distance_to(part.arguments, shape)
        elif part.arguments and part != root:
            slot = len(sums)
            sums.extend(part.arguments)
            if kind == "product":
                detail = self._reader_of(slot + 1)
        return _FUNCTIONS[kind], slot, detail, _in_bits(weight, _WEIGHT_BITS)

    def _reader_of(self, slot: int) -> "Callable[[], int]":
        return lambda: self._values[slot]


def _distance_to(coordinates: "tuple[Sum, ...]", shape: "Shape") -> "Callable[[int], int]":
    point = [clamped(Calculator(each, shape).value_at(0)) for each in coordinates]
    return lambda pixel: shape.distance(pixel, point)


def _in_bits(value: int, bits: int) -> int:
    """From UNITs to so many bits of fraction, to the nearest."""
    return ((value << bits) + UNIT // 2) // UNIT
