"""``_portable.dither``, with no loop but the look-up."""

from .._portable.look_up import look_up
from .views import bytes_of, copy, new_words, words_of

if False:
    from typing import Any


class FineChannels:
    """To round, it moves the point to between a word's two bytes."""

    def __init__(self, bits: int, errors: bytearray, result: bytearray) -> None:
        self._to_point = 256 >> bits
        self._errors = bytes_of(errors)
        self._errors *= self._to_point
        self._result = bytes_of(result)
        self._buffer = new_words(len(result))
        self._values, self._low, self._high = words_of(self._buffer)
        self._scratch, _, self._scratch_high = words_of(new_words(len(result)))

    def look_up(self, colors: bytearray, tables: "list[Any]") -> None:
        look_up(colors, tables, self._buffer)

    def round_up(self) -> None:
        scratch = self._scratch
        copy(self._values, scratch)
        scratch *= self._to_point
        scratch += 255
        copy(self._scratch_high, self._result)

    def scale(self, factor: int) -> None:
        # The product needs more than a word, so each byte is multiplied apart.
        scratch, values = self._scratch, self._values
        copy(self._low, scratch)
        scratch *= factor
        copy(self._high, self._result)
        copy(self._result, values)
        values *= factor
        values += self._scratch_high

    def round_and_carry(self) -> None:
        values = self._values
        values *= self._to_point
        values += self._errors
        copy(self._high, self._result)
        copy(self._low, self._errors)
