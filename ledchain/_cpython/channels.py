"""``_portable.channels``, with no Python loop over a frame."""

from operator import mul

if False:
    from typing import Any

# Each of the 256 values in a 16-bit lane of one long integer, so one product scales them all.
_RAMP = int.from_bytes(bytes(half for value in range(256) for half in (0, value)), "big")
LANE_ONES = int.from_bytes(b"\0\1" * 256, "big")


def scale_table(factor: int, offset: int = 0) -> bytes:
    """``(value * factor + offset) >> 8`` for every byte."""
    return (_RAMP * factor + LANE_ONES * offset).to_bytes(512, "big")[::2]


def looked_up(colors: bytearray, tables: "list[Any]") -> bytearray:
    """Each channel through its own table of bytes."""
    step = len(tables)
    result = colors.translate(tables[0])
    for k in range(1, step):
        if tables[k] != tables[0]:
            result[k::step] = colors[k::step].translate(tables[k])
    return result


class Channels:
    def __init__(self, n: int, bpp: int) -> None:
        self.values = bytearray(n * bpp)

    def look_up(self, colors: bytearray, tables: "list[Any]") -> None:
        self.values[:] = looked_up(colors, tables)

    def load(self, levels: "bytearray | None") -> int:
        if levels and levels != levels[:1] * len(levels):
            return sum(sum(map(mul, levels, self.values[k::3])) for k in range(3))
        return sum(self.values) * (levels[0] if levels else 1)

    def scale(self, factor: int, offset: int) -> None:
        self.values[:] = self.values.translate(scale_table(factor, offset))
