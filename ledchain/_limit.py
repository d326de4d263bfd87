"""The current limit, and the estimate that it rests on.

A frame's load is the sum of current level x PWM over every channel.
"""

from micropython import const

from ._default_part import SingleWirePart
from ._runtime import cpython, numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Channels, Frame, Leds, Part, Settings

# Up to here, ulab would save under a millisecond, for 2 KB of heap.
_MOST_LEDS_IN_A_LOOP = const(32)


def full_level(part: "Part") -> int:
    """The current level at which an LED draws what its datasheet says."""
    return 1 if isinstance(part, SingleWirePart) else 31


def milliamps(part: "Part", n: int, load: int) -> float:
    """The datasheet's estimate of the draw at a load, idle current included."""
    return part.idle_ma * n + load / (255 * full_level(part)) * part.channel_ma


def binary_fraction(part: int, whole: int, bits: int) -> "tuple[int, int]":
    """``divmod(part << bits, whole)`` for ``part < whole``, on boards with no long integers too."""
    quotient = 0
    for _ in range(bits):
        quotient, part = quotient << 1, part << 1
        if part >= whole:
            quotient, part = quotient + 1, part - whole
    return quotient, part


class Limit:
    """Dims a frame to the budget. To save memory, it can work in the ``frame`` of the last step."""

    dims = False
    budget_ma: "float | None" = None
    _max_load: "int | None" = None

    def __init__(self, leds: "Leds", frame: "bytearray | None" = None) -> None:
        self._part, self._n, order, self._levels = leds
        self.frame: bytearray = frame or bytearray(self._n * len(order))
        self.channels: "Channels" = self  # a class for the plain loops would not fit a SAMD21
        if cpython:
            self.channels = cpython.Channels(self.frame)
        elif numpy and self._n > _MOST_LEDS_IN_A_LOOP:
            from ._channels_ulab import UlabChannels

            self.channels = UlabChannels(self.frame, len(order))
        self.idle_ma = milliamps(self._part, self._n, 0)

    def prepare(self, settings: "Settings") -> None:
        budget_ma = settings["max_milliamps"]
        is_number = isinstance(budget_ma, (int, float)) or hasattr(budget_ma, "__float__")
        if not (is_number and budget_ma >= self.idle_ma):
            from ._arguments import wrong_budget

            raise wrong_budget(budget_ma, self._n, self.idle_ma)

    def max_load(self, settings: "Settings") -> "int | None":
        """The highest load whose estimate is within the budget."""
        budget_ma, part, n = settings.get("max_milliamps"), self._part, self._n
        if budget_ma != self.budget_ma:
            load = None
            if budget_ma is not None and part.channel_ma:
                lit_channels = (float(budget_ma) - self.idle_ma) / part.channel_ma
                load = int(min(lit_channels, len(self.frame)) * (255 * full_level(part))) + 1
                while milliamps(part, n, load) > budget_ma:  # floats may have rounded either way
                    load -= 1
            self._max_load, self.budget_ma = load, budget_ma
        return self._max_load

    def apply(self, frame: "Frame", settings: "Settings") -> "Frame":
        if frame is not self.frame:
            self.frame[:] = frame
        max_load, load = self.max_load(settings), self.channels.load(self._levels)
        if max_load is not None and load > max_load:
            # The factor has only 8 bits. What that leaves of the budget is shared out evenly.
            factor, spare = binary_fraction(max_load, load, 8)
            self.channels.scale(factor, spare // (len(frame) * full_level(self._part)))
            if cpython:
                cpython.warn_if_black(self, self.frame)
        return self.frame

    # ``Channels`` in plain Python, for a short chain or a board with no ulab.

    def load(self, levels: "bytearray | None") -> int:
        values = self.frame
        if levels is None:
            return sum(values)
        load = i = 0
        for level in levels:
            load += level * (values[i] + values[i + 1] + values[i + 2])
            i += 3
        return load

    def scale(self, factor: int, offset: int) -> None:
        values, i = self.frame, 0
        for value in values:
            values[i] = (value * factor + offset) >> 8
            i += 1
