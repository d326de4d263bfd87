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


class SymbolEncoder:
    """Fills a frame of ``size`` bytes: zeros up to ``start``, the symbols, then zeros.

    Each colour byte becomes a few SPI bytes, and those at the same place in each make a lane.
    """

    def __init__(self, symbols: "list[str]", start: int, color_bytes: int, size: int) -> None:
        from ._symbols import bytes_of  # here, so that an LC8822 does not load it

        zero, one = symbols
        dark = bytes_of(zero * 8)
        self._frame = bytearray(size)
        self._dark_leds = dark * color_bytes
        self._leds = memoryview(self._frame)[start : start + len(self._dark_leds)]
        scratch = bytearray(2 * color_bytes)
        self._words = numpy.frombuffer(scratch, dtype=numpy.uint16)
        self._high_bytes = _view(scratch)[1::2]
        lanes = [_view(self._leds)[k :: len(zero)] for k in range(len(zero))]
        self._steps = [
            _steps_for(lanes, dark, bytes_of(zero * bit + one + zero * (7 - bit)))
            for bit in range(8)
        ]

    def encode(self, colors: bytearray) -> bytearray:
        words, bits = self._words, self._high_bytes
        self._leds[:] = self._dark_leds
        words -= words
        words += _view(colors)
        for steps in self._steps:
            words += words  # each colour's next bit moves into the high byte
            for lane, factor in steps:
                bits *= factor
                lane += bits
            bits -= bits
        return self._frame


def _steps_for(
    lanes: "list[numpy.ndarray]", without_bit: bytes, with_bit: bytes
) -> "list[tuple[numpy.ndarray, numpy.ndarray]]":
    """The lanes that one bit of colour changes, each with the factor that makes it that change.

    The factors pile up, modulo 256. One can always be found, because a pulse that goes on into the
    next byte changes this one by an odd number.
    """
    steps, last_change = [], 1
    for lane, before, after in zip(lanes, without_bit, with_bit):
        change = (after - before) % 256
        if change:
            factor = [last_change * f % 256 for f in range(256)].index(change)
            steps.append((lane, _view(bytearray([factor]))))  # an int would leave garbage
            last_change = change
    return steps
