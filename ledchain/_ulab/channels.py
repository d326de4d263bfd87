"""``_portable.channels``, with no loop but the look-up."""

from .._portable.look_up import look_up
from .views import bytes_of, copy, new_words, words_of

if False:
    from typing import Any


class Channels:
    def __init__(self, n: int, bpp: int) -> None:
        self.values = bytearray(n * bpp)
        self._values = bytes_of(self.values)
        self._by_channel = [self._values[k::bpp] for k in range(bpp)]
        scratch = new_words(n * bpp)
        self._words, _, self._high_bytes = words_of(scratch)
        # Each LED's load goes in the first n words, and those are then added in pairs.
        pairs = (n + 1) // 2
        self._loads_and_padding = self._words[: 2 * pairs]
        self._loads = self._words[:n]
        self._first_half, self._second_half = self._words[:pairs], self._words[pairs : 2 * pairs]
        self._pair_loads = memoryview(scratch)[:pairs]

    def look_up(self, colors: bytearray, tables: "list[Any]") -> None:
        look_up(colors, tables, self.values)

    def load(self, levels: "bytearray | None") -> int:
        self._loads_and_padding *= 0
        for channel in self._by_channel:
            self._loads += channel
        if levels:
            self._loads *= bytes_of(levels)
        self._first_half += self._second_half
        return sum(self._pair_loads)  # twice as fast as numpy.sum

    def scale(self, factor: int, offset: int) -> None:
        # Taking away what each value loses is a pass less than replacing it.
        losses = self._words
        copy(self._values, losses)
        losses *= 256 - factor
        losses += 255 - offset
        self._values -= self._high_bytes
