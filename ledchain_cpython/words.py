"""``Words`` as the 16-bit lanes of one long integer, so that one operation serves the whole row."""

from __future__ import annotations

import struct
from array import array
from collections.abc import Sequence
from functools import lru_cache

from .channels import sum_of

_TOP_BIT = 15


@lru_cache(64)
def _every(lanes: int, count: int, number: int) -> int:
    """A number in the first of each so many lanes."""
    return int.from_bytes(number.to_bytes(2 * lanes, "little") * -(-count // lanes), "little")


class LaneWords:
    def __init__(self, count: int) -> None:
        self.lanes = 0
        self._count = count
        self._ones = _every(1, count, 1)
        self._top_bits = self._ones << _TOP_BIT
        self._low_bytes = self._ones * 255

    def __bytes__(self) -> bytes:
        return self.lanes.to_bytes(2 * self._count, "little")

    def read(self, frame: bytearray | array[int], start: int = 0, step: int = 1) -> None:
        numbers = frame[start::step]
        if isinstance(numbers, bytearray):
            numbers, low_bytes = bytearray(2 * self._count), numbers
            numbers[::2] = low_bytes
        self.lanes = int.from_bytes(numbers, "little")

    def copy(self, other: LaneWords) -> None:
        self.lanes = other.lanes

    def fill(self, number: int) -> None:
        self.lanes = _every(1, self._count, number)

    def write(self, frame: bytearray | array[int], start: int = 0, step: int = 1) -> None:
        if isinstance(frame, bytearray):
            frame[start::step] = bytes(self)[::2]
        else:
            frame[start::step] = array("H", bytes(self))

    def carry(self, frame: bytearray) -> None:
        frame[:] = bytes(self)[1::2]
        self.lanes &= self._low_bytes

    def add(self, other: LaneWords | int) -> None:
        self.lanes += _every(1, self._count, other) if isinstance(other, int) else other.lanes

    def subtract(self, other: LaneWords) -> None:
        self.lanes -= other.lanes

    def scale(self, factor: LaneWords | int, divisor: LaneWords | int = 1, shift: int = 0) -> None:
        if isinstance(factor, int):
            self._scale_by_fraction(factor, (divisor if isinstance(divisor, int) else 1) << shift)
            if isinstance(divisor, LaneWords):
                self._divide(divisor.lanes)
        else:
            rows = zip(*map(self._numbers_of, (self, factor, divisor)))
            results = struct.pack(f"<{self._count}H", *[(a * b >> shift) // c for a, b, c in rows])
            self.lanes = int.from_bytes(results, "little")

    def lower_to(self, other: LaneWords) -> None:
        self.lanes ^= (self.lanes ^ other.lanes) & _mask_of(self._at_least(other.lanes))

    def total(self) -> int:
        halves = bytes(self)
        return sum_of(halves[::2]) + 256 * sum_of(halves[1::2])

    def _numbers_of(self, operand: LaneWords | int) -> Sequence[int]:
        if isinstance(operand, int):
            return [operand] * self._count
        return struct.unpack(f"<{self._count}H", bytes(operand))

    def _at_least(self, others: int) -> int:
        """The top bit of each lane that is at least the other's."""
        return ((self.lanes | self._top_bits) - others) & self._top_bits

    def _scale_by_fraction(self, factor: int, divisor: int) -> None:
        if divisor == 1:
            self.lanes *= factor
            return
        # To divide is to multiply by a reciprocal that has enough bits, and then to shift.
        shift = divisor.bit_length() + (16 if divisor & (divisor - 1) else -1)
        multiplier = -(-(factor << shift) // divisor)
        # A product needs several lanes, so only one lane of each so many is done at a time.
        lanes = 2 + (shift - 1) // 16
        mask, result = _every(lanes, self._count, 0xFFFF), 0
        for first_bit in range(0, 16 * lanes, 16):
            result |= ((self.lanes >> first_bit & mask) * multiplier >> shift & mask) << first_bit
        self.lanes = result

    def _divide(self, divisors: int) -> None:
        """Long division in every lane at once."""
        quotients = 0
        for bit in reversed(range(8)):
            step = divisors << bit
            fits = self._at_least(step)
            self.lanes -= step & _mask_of(fits)
            quotients |= fits >> (_TOP_BIT - bit)
        self.lanes = quotients


def _mask_of(top_bits: int) -> int:
    """All the lower bits of each lane whose top bit is set."""
    return top_bits - (top_bits >> _TOP_BIT)
