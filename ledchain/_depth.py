"""The two ways to finer steps than a byte has.

Dithering carries each frame's rounding error into the next. It works on a fine frame, whose words
count in steps of ``1 / 2**bits``. ``Hd`` gets 13 bits from an LC8822, by choosing each LED's
current level and its PWM values together.
"""

from micropython import const

from ._limit import Limit, binary_fraction
from ._look_up import LookUp
from ._runtime import cpython
from ._words import new_rows, new_words

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Frame, Leds, Settings

# Each LED's first error, in sixteenths. Neighbours are far apart, so a fill does not pulse.
_PHASES = (0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15)
# A value of hd has 14 bits, and ``Words`` takes products of 23.
_FACTOR_BITS = const(9)
# Dimming by more than 13 bits leaves nothing of a value. Down to there, the factor keeps its bits.
_MOST_SHIFT = const(13 + _FACTOR_BITS)


class Dither:
    """Rounds a fine frame of ``size`` values to bytes. Each ``bpp`` values start in one phase."""

    dims = False

    def __init__(self, size: int, bpp: int, bits: int) -> None:
        phases = bytes([phase >> (4 - bits) for phase in _PHASES for _ in range(bpp)])
        self.frame = bytearray(size)
        self._bits = bits
        self._light, self._errors = new_words(size), new_words(size)  # in 256ths of a step
        for start in range(0, size, len(phases)):
            self.frame[start : start + len(phases)] = phases[: size - start]
        self._errors.read(self.frame)
        self._errors.scale(256 >> bits)

    def prepare(self, settings: "Settings") -> None:
        """Its bits are fixed."""

    def apply(self, fine_frame: "Frame", settings: "Settings") -> bytearray:
        light = self._light
        light.read(fine_frame)
        light.scale(256 >> self._bits)
        light.add(self._errors)
        light.carry(self.frame)
        self._errors.copy(light)  # in one step, so that an error is always under a step
        return self.frame


class FineLimit(Limit):
    """Dims a fine frame, so that it is within the budget however it is rounded.

    The worst frame gives a still picture one factor, so the limit cannot flicker.
    """

    def __init__(self, leds: "Leds", bits: int) -> None:
        super().__init__(leds)
        self._bits = bits
        [self._light] = new_rows(1, len(self.frame))

    def apply(self, frame: "Frame", settings: "Settings") -> "Frame":
        light, rounded_up, max_load = self._light, self.frame, self.max_load(settings)
        if max_load is None:
            return frame
        light.read(frame)
        light.scale(256 >> self._bits)
        light.add(255)
        light.carry(rounded_up)
        worst_load = self.channels.load(self._levels)
        if worst_load > max_load:
            # After scaling, each lit channel may still be rounded up by a step.
            lit_channels = len(rounded_up) - rounded_up.count(b"\0")
            carries = lit_channels * (max(self._levels) if self._levels else 1)
            factor, _ = binary_fraction(max(0, max_load - carries), worst_load, 8)
            light.read(frame)
            light.scale(factor, shift=8)
            if max_load < 2 * carries and not light.total():
                # The room for that rounding has taken all the light. Whole steps need none.
                light.read(super().apply(rounded_up, settings))
                light.scale(1 << self._bits)
            light.write(frame)
        return frame


class Hd:
    """Looks up the light, limits it, and rounds it so that level x PWM comes nearest.

    ``levels`` holds each LED's ceiling before a frame, and its level after it. Light is counted in
    half steps of level 1.
    """

    dims = True

    def __init__(self, leds: "Leds") -> None:
        _, n, order, levels = leds
        assert levels
        self._look_up = LookUp(n, order, bits=1)
        self._look_up.offset = 0  # the split does the rounding
        self._limit = Limit(leds)
        self._levels = levels
        self.frame = self._limit.frame
        rows = new_rows(6, n, divides=True)
        self._ceilings, self._new_levels, self._spare, *self._half_steps = rows
        self._top = max(1, max(levels))
        self._look_up.units = 2 * self._top

    def prepare(self, settings: "Settings") -> None:
        self._look_up.prepare(settings)
        if "max_milliamps" in settings:
            self._limit.prepare(settings)

    def apply(self, colors: "Frame", settings: "Settings") -> bytearray:
        ceilings, max_load = self._levels, self._limit.max_load(settings)
        is_even = bool(ceilings[0]) and ceilings.count(ceilings[:1]) == len(ceilings)
        self._top = ceilings[0] if is_even else max(1, max(ceilings))
        self._look_up.units = 2 * self._top
        light = self._look_up.apply(colors, settings)
        if not is_even:
            self._ceilings.read(ceilings)
        self._take_channels(light, is_even)
        if max_load is None:
            self._split(to_nearest=True)
        else:
            self._split_within(max_load, light, is_even)
        if not is_even:
            self._new_levels.lower_to(self._ceilings)  # a ceiling of 0 is below the smallest level
            self._new_levels.write(self._levels)
        return self.frame

    def _take_channels(self, light: "Frame", is_even: bool) -> None:
        for k, channel in enumerate(self._half_steps):
            channel.read(light, k, 3)
            if not is_even:
                channel.scale(self._ceilings, self._top)

    def _split_within(self, max_load: int, light: "Frame", is_even: bool) -> None:
        sums = self._spare
        sums.copy(self._half_steps[0])
        sums.add(self._half_steps[1])
        sums.add(self._half_steps[2])
        total, max_total = sums.total(), 2 * max_load
        # Rounding to the nearest can take at most ``_top`` half steps off each channel. So only a
        # frame that is within that much of the budget may fit undimmed, and is worth a try.
        if total <= max_total + self._top * len(light):
            self._split(to_nearest=True)
            if self._limit.channels.load(self._levels) <= max_load:
                return
            self._take_channels(light, is_even)
        # Choosing the levels after scaling keeps the depth, and rounding down keeps the budget.
        factor, shift = 1, 0
        if total > max_total:
            shift = _MOST_SHIFT
            factor, _ = binary_fraction(max_total, total, shift)
            while factor >> _FACTOR_BITS:
                factor, shift = factor >> 1, shift - 1
        self._split(to_nearest=False, factor=factor, shift=shift)
        if cpython:
            cpython.warn_if_black(self._limit, self.frame)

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
            channel.write(self.frame, k, 3)
