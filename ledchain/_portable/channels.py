"""A frame's 8-bit values, and the sums that the light does on them."""

from .look_up import look_up

if False:
    from typing import Any


class Channels:
    def __init__(self, n: int, bpp: int) -> None:
        self.values = bytearray(n * bpp)

    def look_up(self, colors: bytearray, tables: "list[Any]") -> None:
        look_up(colors, tables, self.values)

    def load(self, levels: "bytearray | None") -> int:
        """The sum of level x value over every channel. With no levels, each is 1."""
        values = self.values
        if levels is None:
            return sum(values)
        load = i = 0
        for level in levels:
            load += level * (values[i] + values[i + 1] + values[i + 2])
            i += 3
        return load

    def scale(self, factor: int, offset: int) -> None:
        """Make each value ``(value * factor + offset) >> 8``."""
        values, i = self.values, 0
        for value in values:
            values[i] = (value * factor + offset) >> 8
            i += 1
