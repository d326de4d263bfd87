"""``_portable.hd``, with the sum and the split at C speed.

In place, ulab can only add, subtract and multiply integers, and divide floats.
"""

from ulab import numpy

from .._portable import hd as portable
from .views import bytes_of, copy, new_words, words_of

if False:
    from typing import Any

_FLOAT_BYTES = len(numpy.zeros(1).tobytes())
# A float this large has no fraction. Adding it rounds to a whole number, held in the lowest byte.
_ROUNDER = 1.5 * 2.0 ** (23 if _FLOAT_BYTES == 4 else 52)


class HalfSteps(portable.HalfSteps):
    def __init__(self, colors: bytearray, levels: bytearray) -> None:
        super().__init__(colors, levels)
        n = len(levels)
        values, _, _ = words_of(self._values)
        self._value_views = [values[k::3] for k in range(3)]
        self._color_views = [bytes_of(colors)[k::3] for k in range(3)]
        self._level_view = bytes_of(levels)
        self._per_led_buffer = new_words(n)
        self._per_led, _, self._per_led_high = words_of(self._per_led_buffer)
        self._flags, _, self._flags_high = words_of(new_words(n))
        floats = bytearray(_FLOAT_BYTES * n)
        self._floats = numpy.frombuffer(floats, dtype=numpy.float)
        self._floats_as_words, _, _ = words_of(floats)
        self._lowest_bytes = bytes_of(floats)[::_FLOAT_BYTES]

    def total(self) -> int:
        sums = self._per_led
        sums *= 0
        for view in self._value_views:
            sums += view
        return sum(self._per_led_buffer)

    def split(self, factor: int, shift: int, to_nearest: bool) -> None:
        levels, unit = self._level_view, 1 / (1 << shift)
        too_much = 511 if to_nearest else 512
        self._divide(self._brightest(), factor, unit, float(too_much), False, levels)
        levels += 1
        for k in range(3):
            values, colors = self._value_views[k], self._color_views[k]
            self._divide(values, factor, unit / 2, levels, to_nearest, colors)

    def _brightest(self) -> "Any":
        """Each LED's largest value: the larger of a and b is b, plus a - b if that is positive."""
        brightest, flags = self._per_led, self._flags
        copy(self._value_views[0], brightest)
        for other in self._value_views[1:]:
            brightest -= other
            # A difference that wrapped below 0 has a high byte of 128 or more.
            flags *= 0
            flags += 256 + 127
            flags -= self._per_led_high
            brightest *= self._flags_high
            brightest += other
        return brightest

    def _divide(
        self, values: "Any", factor: int, unit: float, by: "Any", to_nearest: bool, result: "Any"
    ) -> None:
        """``values * factor * unit / by``. It is exact: the product has 23 bits at most."""
        floats = self._floats
        self._floats_as_words *= 0  # integers are faster
        floats += values
        floats *= factor * unit
        floats += unit / 2  # so that no quotient is a tie, or a whole number
        floats /= by
        if not to_nearest:
            floats -= 0.5
        floats += _ROUNDER
        copy(self._lowest_bytes, result)
