"""``bitops.bit_transpose``, with one long integer for each strand."""

from __future__ import annotations

from functools import lru_cache

# Swapping blocks of 4, 2 and 1 bits across the diagonal turns a square of 8 x 8 bits over.
_BLOCKS = ((4, 0x0F), (2, 0x33), (1, 0x55))


@lru_cache(32)
def _in_every_byte(mask: int, size: int) -> int:
    return int.from_bytes(bytes([mask]) * size, "little")


def transpose(strands_in_turn: bytearray, output: memoryview, strands: int) -> None:
    """Make one byte for each bit's time, in which strand k is bit k."""
    size = len(strands_in_turn) // strands
    rows = [int.from_bytes(strands_in_turn[k * size : (k + 1) * size], "little") for k in range(8)]
    for distance, mask in _BLOCKS:
        for k in range(8):
            if not k & distance:
                swapped = (rows[k] >> distance ^ rows[k + distance]) & _in_every_byte(mask, size)
                rows[k] ^= swapped << distance
                rows[k + distance] ^= swapped
    result = bytearray(8 * size)
    for k, row in enumerate(reversed(rows)):  # the top bit is sent first
        result[k::8] = row.to_bytes(size, "little")
    output[: len(result)] = result
