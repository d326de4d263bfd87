"""Dithering in time: each frame carries its rounding error into the next.

A fine frame has words, which count in steps of ``1 / 2**bits``.
"""

from micropython import const

from ._limit import Limit, binary_fraction
from ._runtime import cpython
from ._words import new_rows, new_words

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Frame, Leds, Settings

# Each LED's first error, in sixteenths. Neighbours are far apart, so a fill does not pulse.
_PHASES = (0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15)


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
            light.write(frame)
            if cpython:
                cpython.warn_if_black(self, frame)
        return frame
