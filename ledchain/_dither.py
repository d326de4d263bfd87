"""Dithering in time: each frame carries its rounding error into the next."""

from array import array

from micropython import const

from ._limit import Limit, binary_fraction
from ._runtime import cpython
from ._words import new_words

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Settings

# Each LED's first error, in sixteenths. Neighbours are far apart, so a fill does not pulse.
_PHASES = (0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15)


class Dither:
    """Turns ``fine_frame``, which counts in steps of ``1 / 2**bits``, into the limit's frame."""

    def __init__(self, bits: int, bpp: int, limit: Limit) -> None:
        size = len(limit.frame)
        self.bits = bits
        self.fine_frame = array("H", bytes(2 * size))
        self._limit = limit
        self._light, self._rounded_up = new_words(size), new_words(size)
        self._errors = new_words(size)  # in 256ths of a step
        phases = bytes([phase >> (4 - bits) for phase in _PHASES for _ in range(bpp)])
        self._errors.read(bytearray((phases * (size // len(phases) + 1))[:size]))
        self._errors.scale(256 >> bits)

    def render(self, settings: "Settings") -> bytearray:
        self._light.read(self.fine_frame)
        max_load = self._limit.max_load(settings)
        is_held_black = max_load is not None and self._keep_within(max_load) == 0
        self._light.scale(256 >> self.bits)
        self._errors.add(self._light)
        self._errors.carry(self._limit.frame)
        if cpython and is_held_black:  # a single frame may be black by itself
            cpython.warn_if_black(self._limit)
        return self._limit.frame

    def _keep_within(self, max_load: int) -> int:
        """Dim the light, and return the factor in 256ths.

        The worst frame gives a still picture one factor, so the limit cannot flicker.
        """
        rounded_up, frame, levels = self._rounded_up, self._limit.frame, self._limit.levels
        rounded_up.copy(self._light)
        rounded_up.scale(256 >> self.bits)
        rounded_up.add(255)
        rounded_up.carry(frame)
        worst_load = self._limit.channels.load(levels)
        if worst_load <= max_load:
            return 256
        # After scaling, each lit channel may still be rounded up by a step.
        carries = (len(frame) - frame.count(b"\0")) * (max(levels) if levels else 1)
        factor, _ = binary_fraction(max(0, max_load - carries), worst_load, 8)
        self._light.scale(factor, shift=8)
        return factor
