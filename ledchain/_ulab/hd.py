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


class _Divider:
    """Divides each of an LED's values by a number for that LED, in a buffer of floats."""

    def __init__(self, buffer: bytearray, n: int, values_per_led: int) -> None:
        floats = memoryview(buffer)[: _FLOAT_BYTES * n * values_per_led]
        self._floats = numpy.frombuffer(floats, dtype=numpy.float)
        self._by_channel = [self._floats[k::values_per_led] for k in range(values_per_led)]
        self._as_words, _, _ = words_of(floats)
        self._lowest_bytes = bytes_of(floats)[::_FLOAT_BYTES]

    def divide(
        self, values: "Any", factor: int, unit: float, by: "Any", to_nearest: bool, result: "Any"
    ) -> None:
        """``values * factor * unit / by``. It is exact: the product has 23 bits at most."""
        floats = self._floats
        self._as_words *= 0  # integers are faster
        floats += values
        floats *= factor * unit
        floats += unit / 2  # so that no quotient is a tie, or a whole number
        for channel in self._by_channel:
            channel /= by
        if not to_nearest:
            floats -= 0.5
        floats += _ROUNDER
        copy(self._lowest_bytes, result)


class HalfSteps(portable.HalfSteps):
    def __init__(self, colors: bytearray, levels: bytearray) -> None:
        super().__init__(colors, levels)
        n = len(levels)
        values, _, _ = words_of(self._values)
        self._value_views = [values[k::3] for k in range(3)]
        self._level_view = bytes_of(levels)
        self._per_led_buffer = new_words(n)
        self._per_led, _, self._per_led_high = words_of(self._per_led_buffer)
        self._flags, _, self._flags_high = words_of(new_words(n))
        self._all_values, self._all_colors = values, bytes_of(colors)
        floats = bytearray(_FLOAT_BYTES * 3 * n)
        self._level_divider = _Divider(floats, n, 1)
        self._color_divider = _Divider(floats, n, 3)

    def total(self) -> int:
        sums = self._per_led
        sums *= 0
        for view in self._value_views:
            sums += view
        return sum(self._per_led_buffer)

    def split(self, factor: int, shift: int, to_nearest: bool) -> None:
        levels, unit = self._level_view, 1 / (1 << shift)
        too_much = 511.0 if to_nearest else 512.0
        self._level_divider.divide(self._brightest(), factor, unit, too_much, False, levels)
        levels += 1
        values, colors = self._all_values, self._all_colors
        self._color_divider.divide(values, factor, unit / 2, levels, to_nearest, colors)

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
