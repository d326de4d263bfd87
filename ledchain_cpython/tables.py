"""Makes the light's tables, and puts a frame through them, with no Python loop."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from functools import lru_cache

# 40 bits after the point in both factors leave a product's whole part in the top 2 bytes of 12.
_ONE = 1 << 40
_LANE_BYTES = 12


def _pack(lanes: Iterable[int]) -> int:
    return int.from_bytes(
        b"".join(lane.to_bytes(_LANE_BYTES, "little") for lane in lanes), "little"
    )


@lru_cache
def _in_every_lane(offset: float) -> int:
    return _pack([int((offset + 1e-9) * _ONE) * _ONE] * 256)


class Curve:
    """256 fixed-point lanes of one long integer, which one product scales."""

    def __init__(self, gamma: float) -> None:
        # From 0 to 255, and written so that a gamma of 1 gives whole numbers.
        self._light = _pack(v and int(v * (v / 255) ** (gamma - 1) * _ONE) for v in range(256))

    def table(self, typecode: str, full: int, brightness: float, offset: float) -> bytes:
        product = self._light * round(full * brightness / 255 * _ONE) + _in_every_lane(offset)
        lanes = product.to_bytes(256 * _LANE_BYTES, "little")
        if typecode == "B":
            return lanes[_LANE_BYTES - 2 :: _LANE_BYTES]
        return memoryview(lanes).cast("H")[_LANE_BYTES // 2 - 1 :: _LANE_BYTES // 2].tobytes()


def look_up(
    colors: bytearray | array[int],
    tables: Sequence[bytes | array[int]],
    result: bytearray | array[int],
) -> None:
    assert isinstance(colors, bytearray)  # the look-up is the first step
    if isinstance(result, bytearray):
        result[:] = _translated(colors, [bytes(table) for table in tables])
        return
    halves = bytearray(2 * len(colors))
    for half in (0, 1):
        halves[half::2] = _translated(colors, [bytes(table)[half::2] for table in tables])
    memoryview(result).cast("B")[:] = halves


def _translated(colors: bytearray, tables: list[bytes]) -> bytearray:
    step = len(tables)
    result = colors.translate(tables[0])
    for k in range(1, step):
        if tables[k] != tables[0]:
            result[k::step] = colors[k::step].translate(tables[k])
    return result
