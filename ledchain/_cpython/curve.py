"""``_portable.curve`` as 256 fixed-point lanes of one long integer, which one product scales."""

from functools import lru_cache

if False:
    from collections.abc import Iterable

# 40 bits after the point in both factors leave a product's whole part in the top 2 bytes of 12.
_ONE = 1 << 40
_LANE_BYTES = 12


def _pack(lanes: "Iterable[int]") -> int:
    return int.from_bytes(b"".join(lane.to_bytes(_LANE_BYTES, "big") for lane in lanes), "big")


@lru_cache
def _in_every_lane(offset: float) -> int:
    return _pack([int((offset + 1e-9) * _ONE) * _ONE] * 256)


class Curve:
    def __init__(self, gamma: float) -> None:
        # From 0 to 255, and written so that a gamma of 1 gives whole numbers.
        self._light = _pack(v and int(v * (v / 255) ** (gamma - 1) * _ONE) for v in range(256))

    def table(self, typecode: str, full: int, brightness: float, offset: float) -> bytes:
        """For "B", 256 bytes. For "H", the 256 high bytes and then the 256 low ones."""
        product = self._light * round(full * brightness / 255 * _ONE) + _in_every_lane(offset)
        lanes = product.to_bytes(256 * _LANE_BYTES, "big")
        low_bytes = lanes[1::_LANE_BYTES]
        return low_bytes if typecode == "B" else lanes[::_LANE_BYTES] + low_bytes
