"""``Channels`` with ulab.

Its arrays are views of plain buffers. Only their in-place operators work without a copy of the
frame, so a copy is written as ``x -= x`` and then ``x += y``.
"""

from array import array

from ulab import numpy


class UlabChannels:
    def __init__(self, frame: bytearray, bpp: int) -> None:
        n = len(frame) // bpp
        self._values = numpy.frombuffer(frame, dtype=numpy.uint8)
        self._by_channel = [self._values[k::bpp] for k in range(bpp)]
        scratch = array("H", bytes(2 * n * bpp))
        self._words = numpy.frombuffer(scratch, dtype=numpy.uint16)
        self._high_bytes = numpy.frombuffer(scratch, dtype=numpy.uint8)[1::2]
        # Each LED's load goes in the first n words, and those are then added in pairs.
        pairs = (n + 1) // 2
        self._loads_and_padding = self._words[: 2 * pairs]
        self._loads = self._words[:n]
        self._first_half, self._second_half = self._words[:pairs], self._words[pairs : 2 * pairs]
        self._pair_loads = memoryview(scratch)[:pairs]

    def load(self, levels: "bytearray | None") -> int:
        self._loads_and_padding -= self._loads_and_padding
        for channel in self._by_channel:
            self._loads += channel
        if levels:
            self._loads *= numpy.frombuffer(levels, dtype=numpy.uint8)
        self._first_half += self._second_half
        return sum(self._pair_loads)  # twice as fast as numpy.sum

    def scale(self, factor: int, offset: int) -> None:
        # Taking away what each value loses is a pass less than replacing it.
        losses = self._words
        losses -= losses
        losses += self._values
        losses *= 256 - factor
        losses += 255 - offset
        self._values -= self._high_bytes
