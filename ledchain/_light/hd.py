"""13-bit depth on the LC8822: each LED's current level and PWM values, chosen together."""

from .light import Light
from .light import tables as table_math

if False:
    from typing import Any

    from .settings import Settings

# A table holds half PWM steps with 16 more bits. Times 31, that still needs no long integer.
_STEP = 2 << 16


class HdLight(Light):
    """Renders a frame so that level x PWM comes nearest to the light asked for."""

    _pack_curve = staticmethod(list)

    @staticmethod
    def _rounded_table(curve: "Any", scale: float) -> "Any":
        scale *= _STEP
        return [int(value * scale + 0.5) for value in curve]

    def __init__(self, n: int, order: str) -> None:
        super().__init__(n, order)
        self._levels = bytearray(n)

    def render(
        self, frame: "tuple[bytearray, bytearray]", brightness: float, settings: "Settings"
    ) -> "tuple[bytearray, bytearray]":
        self._colors[:], ceilings = frame
        tables = self._tables_for(brightness, settings)
        max_load = settings.max_load
        round_up = 1
        if max_load is not None:
            # When no rounding could bring the frame under its budget, dim it now and save a pass.
            load = self._ideal_load(ceilings)
            if load > max_load + 2 * sum(ceilings):
                ratio = max_load / load
                tables = [[int(value * ratio) for value in table] for table in tables]
                round_up = 0
        self._split(tables, ceilings, round_up)
        if max_load is not None:
            load = table_math.load_of(self._colors, self._levels)
            if load > max_load:
                self._reduce(max_load, load)
        return self._colors, self._levels

    def _ideal_load(self, ceilings: bytearray) -> int:
        first_table, second_table, third_table = self._tables
        colors = self._colors
        load = i = 0
        for ceiling in ceilings:
            light = (
                first_table[colors[i]] + second_table[colors[i + 1]] + third_table[colors[i + 2]]
            )
            load += (light >> 2) * ceiling >> 15
            i += 3
        return load

    def _reduce(self, max_load: int, load: int) -> None:
        # Choosing the levels again keeps the depth, and rounding down keeps the budget.
        step = int(max_load / load * _STEP)
        self._split([[value * step for value in range(256)]] * 3, self._levels, 0)

    def _split(self, tables: "Any", ceilings: bytearray, round_up: int) -> None:
        """Turn colours x ceilings into PWM values x the smallest level that holds them."""
        first_table, second_table, third_table = tables
        colors = self._colors
        levels = self._levels
        too_much = 512 - round_up  # the half steps at which level 1 would need a PWM of 256
        i = led = 0
        for ceiling in ceilings:
            first = first_table[colors[i]] * ceiling >> 16
            second = second_table[colors[i + 1]] * ceiling >> 16
            third = third_table[colors[i + 2]] * ceiling >> 16
            brightest = first if first > second else second  # max() takes twice as long
            level = (brightest if brightest > third else third) // too_much + 1
            half = level * round_up
            whole = level + level
            colors[i] = (first + half) // whole
            colors[i + 1] = (second + half) // whole
            colors[i + 2] = (third + half) // whole
            levels[led] = ceiling and level
            i += 3
            led += 1
