"""``Channels`` with ulab.

Its arrays are views of plain buffers. Only their in-place operators work without a copy of the
frame. Each of those leaves 48 bytes of garbage and a new view 128, so the views are made once.
"""

from array import array
from struct import pack_into

from micropython import const
from ulab import numpy

# A longer frame is scaled one channel at a time, which needs a third of the scratch.
_MOST_VALUES_AT_ONCE = const(800)


class UlabChannels:
    def __init__(self, frame: bytearray, bpp: int) -> None:
        values, n = numpy.frombuffer(frame, dtype=numpy.uint8), len(frame) // bpp
        self._by_channel = [values[k::bpp] for k in range(bpp)]
        self._pieces = [values] if len(values) <= _MOST_VALUES_AT_ONCE else self._by_channel
        size, padded_n = len(self._pieces[0]), n + 7 & ~7  # which can be halved three times
        self._scratch = array("H", bytes(2 * max(size, padded_n)))
        self._scratch_format = f"{2 * len(self._scratch)}s"
        words = numpy.frombuffer(self._scratch, dtype=numpy.uint16)
        self._loads, self._changes = words[:n], words[:size]
        self._high_bytes = numpy.frombuffer(self._scratch, dtype=numpy.uint8)[1 : 2 * size : 2]
        # As an operand, an int would be made into such an array each time.
        self._loss, self._offset = words[:1].copy(), words[:1].copy()
        counts = padded_n // 2, padded_n // 4, padded_n // 8
        self._halves = [(words[:count], words[count : 2 * count]) for count in counts]

    def load(self, levels: "bytearray | None") -> int:
        self._clear()
        for channel in self._by_channel:
            self._loads += channel
        if levels:
            self._loads *= numpy.frombuffer(levels, dtype=numpy.uint8)
        for sums, others in self._halves:
            sums += others
            if levels:  # a word holds the sum of only two such loads
                break
        return sum(memoryview(self._scratch)[: len(sums)])  # twice as fast as numpy.sum

    def scale(self, factor: int, offset: int) -> None:
        # Adding each value's change, which wraps, is a pass less than replacing it.
        changes = self._changes
        self._loss[0], self._offset[0] = 256 - factor, offset
        for piece in self._pieces:
            self._clear()
            changes -= piece
            changes *= self._loss
            if offset:
                changes += self._offset
            piece += self._high_bytes

    def _clear(self) -> None:
        # struct pads an empty string with zeros, seven times as fast as ulab's x -= x.
        pack_into(self._scratch_format, self._scratch, 0, b"")
