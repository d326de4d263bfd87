"""13-bit depth on the LC8822: each LED's current level and PWM values, chosen together."""

from array import array

from micropython import const

from ._light import Light
from ._limit import Limit, binary_fraction
from ._runtime import cpython
from ._words import new_words

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._types import Settings

# A value has 14 bits, and ``Words`` takes products of 23.
_FACTOR_BITS = const(9)


class HdLight(Light):
    """Renders a frame so that level x PWM comes nearest to the light asked for.

    ``levels`` holds each LED's ceiling before a frame, and its level after it. Light is counted in
    half steps of level 1.
    """

    def __init__(self, order: str, limit: Limit, levels: bytearray) -> None:
        super().__init__(order, limit)
        n = len(levels)
        self._levels = levels
        self._fine_frame = array("H", bytes(2 * 3 * n))
        self._half_steps = [new_words(n) for _ in range(3)]
        self._ceilings, self._new_levels, self._spare = (new_words(n) for _ in range(3))

    def checked(self, name: str, value: "Any") -> "Any":
        value = super().checked(name, value)
        if name == "dither":
            raise ValueError(
                f"dither={value} cannot be used with hd=True, which gives finer steps already."
                + " Leave one of them out"
            )
        return value

    def has_curve(self, settings: "Settings") -> bool:
        return True

    def render(self, colors: bytearray, brightness: float, settings: "Settings") -> bytearray:
        ceilings, max_load = self._levels, self._limit.max_load(settings)
        is_even = bool(ceilings[0]) and ceilings.count(ceilings[:1]) == len(ceilings)
        top = ceilings[0] if is_even else max(1, max(ceilings))
        tables = self._tables_for(settings, brightness, 2 * top, 0)
        self._look_up(colors, tables, self._fine_frame)
        if not is_even:
            self._ceilings.read(ceilings)
        self._take_channels(is_even, top)
        if max_load is None:
            self._split(True)
        else:
            self._split_within(max_load, is_even, top)
        if not is_even:
            self._new_levels.lower_to(self._ceilings)  # a ceiling of 0 is below the smallest level
            self._new_levels.write(self._levels)
        return self._limit.frame

    def _take_channels(self, is_even: bool, top: int) -> None:
        for k, channel in enumerate(self._half_steps):
            channel.read(self._fine_frame, k, 3)
            if not is_even:
                channel.scale(self._ceilings, top)

    def _split_within(self, max_load: int, is_even: bool, top: int) -> None:
        sums = self._spare
        sums.copy(self._half_steps[0])
        sums.add(self._half_steps[1])
        sums.add(self._half_steps[2])
        total, max_total = sums.total(), 2 * max_load
        # Rounding takes at most `top` half steps off a channel. Further over, it cannot fit.
        if total <= max_total + top * len(self._limit.frame):
            self._split(True)
            if self._limit.channels.load(self._levels) <= max_load:
                return
            self._take_channels(is_even, top)
        # Choosing the levels after scaling keeps the depth, and rounding down keeps the budget.
        factor, shift = 1, 0
        if total > max_total:
            shift = 22
            factor, _ = binary_fraction(max_total, total, shift)
            while factor >> _FACTOR_BITS:
                factor, shift = factor >> 1, shift - 1
        self._split(False, factor, shift)
        if cpython:
            cpython.warn_if_black(self._limit)

    def _split(self, to_nearest: bool, factor: int = 1, shift: int = 0) -> None:
        """Give each LED the smallest level that holds its brightest channel, and its PWM values.

        The light is dimmed to ``light * factor >> shift`` on the way.
        """
        levels, spare = self._new_levels, self._spare
        levels.copy(self._half_steps[0])
        for channel in self._half_steps[1:]:  # the larger of two is their sum, less the smaller
            spare.copy(levels)
            spare.lower_to(channel)
            levels.add(channel)
            levels.subtract(spare)
        too_bright = 511 if to_nearest else 512  # at level 1, this would need a PWM of 256
        levels.scale(factor, too_bright, shift)
        levels.add(1)
        levels.write(self._levels)
        spare.copy(levels)
        spare.scale(2)
        for k, channel in enumerate(self._half_steps):
            if to_nearest:
                channel.add(levels)
            channel.scale(factor, spare, shift)
            channel.write(self._limit.frame, k, 3)
