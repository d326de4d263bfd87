"""Whole frames at C speed, written straight into the firmware's PixelBuf.

Until that first dims, the buffer which it hands to ``_transmit`` is its only copy of the colours,
so writing there sets the pixels. To keep it so, this class does the dimming in its place.
"""

from micropython import const
from ulab import numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing_extensions import TypeAlias

    from ._types import Native

    Swaps: TypeAlias = "list[tuple[numpy.ndarray, numpy.ndarray]]"

_MINUS_ONE = numpy.array([255], dtype=numpy.uint8)  # an int operand would leave more garbage


class UlabStore:
    _colors: "bytearray | None" = None
    _dimmed_colors = bytearray()

    def __init__(self, n: int, order: str) -> None:
        self._n, self._order = n, order

    def write(self, data: "bytes | memoryview", chain: "Native") -> bool:
        """Set the pixels from flat R, G, B(, W) values, and return whether that was possible.

        It is not before the first frame, which is what shows this class the PixelBuf's buffer.
        Nor is it if a subclass's ``_transmit`` has passed on a copy of that.
        """
        if self._colors is None:
            return False
        before = chain[0]
        self._writable_colors[0] ^= 1
        if chain[0] == before:  # so it is a copy
            self._writable_colors[0] ^= 1
            return False
        self._writable_colors[:] = data
        for one, other in self._swaps:  # in place, since views of the data would be garbage
            one += other
            other -= one
            one += other
            other *= _MINUS_ONE
        return True

    def prepare_to_dim(self, brightness: float) -> None:
        if brightness < 1 and not self._dimmed_colors:
            from ._channels_ulab import UlabChannels

            frame = bytearray(self._n * len(self._order))
            self._scale, self._dimmed_colors = UlabChannels(frame, len(self._order)).scale, frame

    def dimmed(self, colors: bytearray, brightness: float) -> bytearray:
        if colors is not self._colors:
            values = numpy.frombuffer(colors, dtype=numpy.uint8)
            self._writable_colors = memoryview(values)  # CircuitPython 9 hands over a bytes object
            self._swaps = _swaps_for(self._order, values)
            self._colors = colors
        if brightness == 1:
            return colors
        self.prepare_to_dim(brightness)
        self._dimmed_colors[:] = colors
        self._scale(int(brightness * 256), 0)
        return self._dimmed_colors


def _swaps_for(order: str, values: "numpy.ndarray") -> "Swaps":
    """The pairs of channels that change places to turn R, G, B(, W) into this order."""
    swaps, colors = [], list("RGBW")
    for place, color in enumerate(order):
        other = colors.index(color)
        if other != place:
            colors[place], colors[other] = color, colors[place]
            swaps.append((values[place :: len(order)], values[other :: len(order)]))
    return swaps
