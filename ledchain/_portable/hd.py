"""A frame's light in half steps of current level 1, and its split into levels and PWM values."""

from array import array

from .look_up import look_up

if False:
    from typing import Any


class HalfSteps:
    def __init__(self, colors: bytearray, levels: bytearray) -> None:
        """``split`` fills ``colors`` and ``levels``."""
        self._colors = colors
        self._levels = levels
        self._values = array("H", bytes(2 * len(colors)))

    def look_up(self, colors: bytearray, tables: "list[Any]") -> None:
        look_up(colors, tables, self._values)

    def lower_to(self, ceilings: bytearray, top: int) -> None:
        """Scale each LED by its ceiling over ``top``."""
        values, i = self._values, 0
        for value in values:
            values[i] = value * ceilings[i // 3] // top
            i += 1

    def total(self) -> int:
        return sum(self._values)

    def split(self, factor: int, shift: int, to_nearest: bool) -> None:
        """Give each LED the smallest level that holds ``value * factor >> shift``, and its PWM."""
        values, colors, levels = self._values, self._colors, self._levels
        too_much = 511 if to_nearest else 512  # at level 1, this would need a PWM of 256
        i = 0
        for led in range(len(levels)):
            first = values[i] * factor >> shift
            second = values[i + 1] * factor >> shift
            third = values[i + 2] * factor >> shift
            level = levels[led] = max(first, second, third) // too_much + 1
            half, whole = level * to_nearest, level + level
            colors[i] = (first + half) // whole
            colors[i + 1] = (second + half) // whole
            colors[i + 2] = (third + half) // whole
            i += 3

    def cap_levels(self, ceilings: bytearray) -> None:
        levels = self._levels
        for led in range(len(levels)):
            levels[led] = min(levels[led], ceilings[led])
