"""The frames of both SPI drivers, with ``translate`` and stepped slices, which boards lack."""

_HEADERS = bytes(0xE0 | level for level in range(256))


class SymbolEncoder:
    """Fills a frame of ``size`` bytes: zeros up to ``start``, the symbols, then zeros."""

    def __init__(self, symbols: list[str], start: int, size: int) -> None:
        self._frame = bytearray(size)
        self._start = start
        step = len(symbols[0])
        every_byte = "".join(f"{value:08b}" for value in range(256))
        bits = every_byte.translate(str.maketrans(dict(zip("01", symbols))))
        rows = int(bits, 2).to_bytes(256 * step, "big")
        # Table k gives the k-th SPI byte of each colour byte.
        self._tables = [rows[k::step] for k in range(step)]

    def encode(self, colors: bytearray) -> bytearray:
        step = len(self._tables)
        end = self._start + step * len(colors)
        for offset, table in enumerate(self._tables, self._start):
            self._frame[offset:end:step] = colors.translate(table)
        return self._frame


class ClockedEncoder:
    """Writes each LED's header and three colours after the frame's four start bytes."""

    def __init__(self, frame: bytearray, levels: bytearray) -> None:
        self._frame = frame
        self._levels = levels
        self._end = 4 + 4 * len(levels)

    def encode(self, colors: bytearray) -> bytearray:
        self._frame[4 : self._end : 4] = self._levels.translate(_HEADERS)
        for k in range(3):
            self._frame[5 + k : self._end : 4] = colors[k::3]
        return self._frame
