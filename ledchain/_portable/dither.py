"""A frame in fractions of a step, and the rounding error that each channel carries."""

from array import array

from .look_up import look_up

if False:
    from typing import Any


class FineChannels:
    def __init__(self, bits: int, errors: bytearray, result: bytearray) -> None:
        """``errors`` and the tables' values count in steps of ``1 / 2**bits``."""
        self._bits = bits
        self._errors = errors
        self._result = result
        self._values = array("H", bytes(2 * len(result)))

    def look_up(self, colors: bytearray, tables: "list[Any]") -> None:
        look_up(colors, tables, self._values)

    def round_up(self) -> None:
        """Give the result the most that each channel can be sent as."""
        result, bits, i = self._result, self._bits, 0
        for value in self._values:
            result[i] = -(-value >> bits)
            i += 1

    def scale(self, factor: int) -> None:
        """Make each value ``value * factor >> 8``."""
        values, i = self._values, 0
        for value in values:
            values[i] = value * factor >> 8
            i += 1

    def round_and_carry(self) -> None:
        """Give the result each value plus its error, rounded down, and keep what is left."""
        result, errors, bits, i = self._result, self._errors, self._bits, 0
        fraction_mask = (1 << bits) - 1
        for value in self._values:
            value += errors[i]
            result[i] = value >> bits
            errors[i] = value & fraction_mask
            i += 1
