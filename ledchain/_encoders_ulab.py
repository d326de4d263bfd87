"""The frames of both SPI drivers with ulab: each adds the colours to a frame of dark LEDs."""

from ulab import numpy


def _view(buffer: "bytearray | memoryview") -> "numpy.ndarray":
    return numpy.frombuffer(buffer, dtype=numpy.uint8)


class ClockedEncoder:
    def __init__(self, frame: bytearray, levels: bytearray) -> None:
        self._frame = frame
        self._levels = _view(levels)
        self._dark_leds = b"\xe0\0\0\0" * len(levels)
        self._leds = memoryview(frame)[4 : 4 + 4 * len(levels)]
        self._headers, *self._channels = [_view(self._leds)[k::4] for k in range(4)]
        self._colors: "bytearray | None" = None

    def encode(self, colors: bytearray) -> bytearray:
        if colors is not self._colors:  # it is nearly always the same buffer
            self._sources = [_view(colors)[k::3] for k in range(3)]
            self._colors = colors
        self._leds[:] = self._dark_leds
        self._headers += self._levels
        for k in range(3):
            self._channels[k] += self._sources[k]
        return self._frame
