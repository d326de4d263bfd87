"""``_portable.clocked`` at C speed."""

from .views import bytes_of


class Layout:
    def __init__(self, frame: bytearray, n: int) -> None:
        self._dark_leds = b"\xe0\0\0\0" * n
        self._leds = memoryview(frame)[4 : 4 + 4 * n]
        self._headers, *self._channels = [bytes_of(self._leds)[k::4] for k in range(4)]
        self._colors: object = None

    def fill(self, colors: bytearray, levels: bytearray) -> None:
        if colors is not self._colors:  # it is nearly always the same buffer
            self._sources = [bytes_of(colors)[k::3] for k in range(3)]
            self._colors = colors
        self._leds[:] = self._dark_leds
        self._headers += bytes_of(levels)
        for k in range(3):
            self._channels[k] += self._sources[k]
