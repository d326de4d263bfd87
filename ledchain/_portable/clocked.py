"""Lays out the frame of a clock-and-data chain."""


class Layout:
    def __init__(self, frame: bytearray, n: int) -> None:
        self._frame = frame

    def fill(self, colors: bytearray, levels: bytearray) -> None:
        """Write each LED's header and three colours after the frame's four start bytes."""
        frame = self._frame
        source = 0
        target = 4
        for level in levels:
            frame[target] = 0xE0 | level
            frame[target + 1] = colors[source]
            frame[target + 2] = colors[source + 1]
            frame[target + 3] = colors[source + 2]
            source += 3
            target += 4
