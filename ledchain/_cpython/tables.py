"""The functions of ``_portable/tables.py``, with the same results and no Python loop over a frame.

A curve is 256 fixed-point lanes of one long integer, so one multiplication scales them all.
"""

from functools import lru_cache
from operator import mul

if False:
    from collections.abc import Iterable
    from typing import Any

# 40 bits after the point in both factors leave a product's whole part in the top byte of 11.
_ONE = 1 << 40
_LANE_BYTES = 11


def _pack(lanes: "Iterable[int]") -> int:
    return int.from_bytes(b"".join(lane.to_bytes(_LANE_BYTES, "big") for lane in lanes), "big")


def _whole_parts(lanes: int) -> bytes:
    return lanes.to_bytes(256 * _LANE_BYTES, "big")[::_LANE_BYTES]


def pack_curve(curve: "list[float]") -> "Any":
    return _pack(int(value * _ONE) for value in curve)


_RAMP = _pack(range(0, 256 * _ONE, _ONE))
_HALVES = _pack([int(0.500000001 * _ONE) * _ONE] * 256)


def rounded_table(curve: "Any", scale: float) -> bytes:
    return _whole_parts(curve * round(scale * _ONE) + _HALVES)


@lru_cache(257)  # every step of brightness
def ratio_table(part: int, whole: int) -> bytes:
    return _whole_parts(_RAMP * -(-part * _ONE // whole))


def translate(colors: bytearray, tables: "list[bytes]") -> None:
    step = len(tables)
    for k, table in enumerate(tables):
        colors[k::step] = colors[k::step].translate(table)


def load_of(colors: bytearray, levels: "bytearray | None") -> int:
    if levels and levels != levels[:1] * len(levels):
        return sum(sum(map(mul, levels, colors[k::3])) for k in range(3))
    return sum(colors) * (levels[0] if levels else 1)
