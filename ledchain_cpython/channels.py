"""``Channels``, with no Python loop over a frame."""

from __future__ import annotations

from operator import mul
from zlib import adler32

# Each of the 256 values in a 16-bit lane of one long integer, so one product scales them all.
_RAMP = int.from_bytes(bytes(half for value in range(256) for half in (0, value)), "big")
_LANE_ONES = int.from_bytes(b"\0\1" * 256, "big")


def scale_table(factor: int, offset: int = 0) -> bytes:
    """``(value * factor + offset) >> 8`` for every byte."""
    return (_RAMP * factor + _LANE_ONES * offset).to_bytes(512, "big")[::2]


def sum_of(values: bytes | bytearray) -> int:
    """Faster than ``sum``: Adler-32's low half is the sum of up to 256 bytes."""
    return sum([adler32(values[i : i + 256], 0) & 0xFFFF for i in range(0, len(values), 256)])


class Channels:
    def __init__(self, frame: bytearray) -> None:
        self._frame = frame

    def load(self, levels: bytearray | None) -> int:
        if levels and levels != levels[:1] * len(levels):
            return sum(sum(map(mul, levels, self._frame[k::3])) for k in range(3))
        return sum_of(self._frame) * (levels[0] if levels else 1)

    def scale(self, factor: int, offset: int) -> None:
        self._frame[:] = self._frame.translate(scale_table(factor, offset))
