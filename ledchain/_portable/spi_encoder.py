"""Turns colour bytes into SPI symbols on a board, half a byte at a time."""


def _bytes_of(bits: str) -> bytes:
    return bytes([int(bits[i : i + 8], 2) for i in range(0, len(bits), 8)])


class SpiEncoder:
    """Fills one frame of ``size`` bytes: zeros up to ``start``, the symbols, then zeros."""

    def __init__(self, symbols: "list[str]", start: int, size: int) -> None:
        self._frame = bytearray(size)
        self._start = start
        self._size = size
        nibbles = ["".join([symbols[v >> shift & 1] for shift in (3, 2, 1, 0)]) for v in range(16)]
        # Symbols of odd length leave one SPI byte to be shared by the two halves.
        shared = len(nibbles[0]) % 8
        self._tables = (
            [_bytes_of(bits + "0" * shared) for bits in nibbles],
            shared and [int(bits[:shared], 2) for bits in nibbles],
            [_bytes_of(bits[shared:]) for bits in nibbles],
        )

    def encode(self, colors: bytearray) -> bytearray:
        high, middle, low = self._tables
        # A board's bytearray keeps its room when cut, and += is its fastest copy.
        frame = self._frame
        frame[self._start :] = b""
        for value in colors:
            frame += high[value >> 4]
            if middle:
                frame[-1] |= middle[value & 15]
            frame += low[value & 15]
        frame += bytes(self._size - len(frame))
        return frame
