"""Turns colour bytes into SPI symbols with ``translate`` and stepped slices, which boards lack."""

from .._portable import spi_encoder as portable


class SpiEncoder:
    """Gives the frames of a board's encoder, through tables that that one fills."""

    def __init__(self, symbols: "list[str]", start: int, size: int) -> None:
        self._frame = bytearray(size)
        self._start = start
        step = len(symbols[0])
        rows = portable.SpiEncoder(symbols, 0, 256 * step).encode(bytearray(range(256)))
        # Table k gives the k-th SPI byte of each colour byte.
        self._tables = [rows[k::step] for k in range(step)]

    def encode(self, colors: bytearray) -> bytearray:
        step = len(self._tables)
        end = self._start + step * len(colors)
        for offset, table in enumerate(self._tables, self._start):
            self._frame[offset:end:step] = colors.translate(table)
        return self._frame
