"""``_portable.dither``, with a frame's whole steps and its fractions as two long integers."""

from functools import lru_cache

from .channels import LANE_ONES, looked_up


@lru_cache(1024)
def _split_table(table: bytes, factor: int, bits: int) -> "tuple[bytes, bytes, bytes]":
    """A table times ``factor / 256``: rounded down, what that leaves, and rounded up."""
    lanes = bytearray(512)
    lanes[1::2] = table[:256]
    high = int.from_bytes(lanes, "big")
    lanes[1::2] = table[256:]
    low = int.from_bytes(lanes, "big")
    values = high * factor + ((low * factor >> 8) & (255 * LANE_ONES))
    masks = LANE_ONES * ((1 << bits) - 1)
    down, rest, up = (
        each.to_bytes(512, "big")[1::2]
        for each in (values >> bits, values & masks, (values + masks) >> bits)
    )
    return down, rest, up


class FineChannels:
    """Each channel is a one-byte lane. No sum here passes 255, so no lane carries into the next."""

    def __init__(self, bits: int, errors: bytearray, result: bytearray) -> None:
        self._bits = bits
        self._errors = int.from_bytes(errors, "little")
        self._result = result
        self._ones = int.from_bytes(b"\1" * len(result), "little")
        self._masks = self._ones * ((1 << bits) - 1)

    def look_up(self, colors: bytearray, tables: "list[bytes]") -> None:
        # It is cheaper to scale the tables, and look the colours up when they are wanted.
        self._colors, self._tables = colors, tables
        self.scale(256)

    def scale(self, factor: int) -> None:
        split = [_split_table(table, factor, self._bits) for table in self._tables]
        self._down, self._rest, self._up = map(list, zip(*split))

    def round_up(self) -> None:
        self._result[:] = looked_up(self._colors, self._up)

    def round_and_carry(self) -> None:
        whole = int.from_bytes(looked_up(self._colors, self._down), "little")
        fractions = int.from_bytes(looked_up(self._colors, self._rest), "little") + self._errors
        self._errors = fractions & self._masks
        carries = (fractions >> self._bits) & self._ones
        self._result[:] = (whole + carries).to_bytes(len(self._result), "little")
