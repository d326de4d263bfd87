"""Lays out the frame of a clock-and-data chain with stepped slices, which boards lack."""

_HEADERS = bytes(0xE0 | level for level in range(256))


class Layout:
    def __init__(self, frame: bytearray, n: int) -> None:
        self._frame = frame
        self._end = 4 + 4 * n

    def fill(self, colors: bytearray, levels: bytearray) -> None:
        self._frame[4 : self._end : 4] = levels.translate(_HEADERS)
        for k in range(3):
            self._frame[5 + k : self._end : 4] = colors[k::3]
