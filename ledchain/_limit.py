"""The current limit, and the estimate that it rests on.

A frame's load is the sum of current level x PWM over every channel.
"""

from micropython import const

from ._default_part import SingleWirePart
from ._runtime import cpython, numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ._types import Channels, Part, Settings


def milliamps(part: "Part", n: int, load: int) -> float:
    """The datasheet's estimate of the draw at a load, idle current included."""
    full_level = 1 if isinstance(part, SingleWirePart) else 31
    return part.idle_ma * n + load / (255 * full_level) * part.channel_ma


def binary_fraction(part: int, whole: int, bits: int) -> "tuple[int, int]":
    """``divmod(part << bits, whole)`` for ``part < whole``, on boards with no long integers too."""
    quotient = 0
    for _ in range(bits):
        quotient, part = quotient << 1, part << 1
        if part >= whole:
            quotient, part = quotient + 1, part - whole
    return quotient, part


class Limit:
    """Holds the frame that will be sent, and dims it to a budget."""

    def __init__(self, part: "Part", n: int, bpp: int) -> None:
        self.frame = bytearray(n * bpp)
        #: Each LED's current level, which a driver gives if the part has them.
        self.levels: "bytearray | None" = None
        self.channels = _new_channels(self.frame, bpp)
        self.idle_ma = milliamps(part, n, 0)
        self._part = part
        self._n = n
        self.budget_ma: "float | None" = None
        self._max_load: "int | None" = None

    def checked(self, name: str, budget_ma: "Any") -> "Any":
        is_number = isinstance(budget_ma, (int, float)) or hasattr(budget_ma, "__float__")
        if is_number and budget_ma >= self.idle_ma:
            return budget_ma
        from ._arguments import wrong_budget

        raise wrong_budget(budget_ma, self._n, self.idle_ma)

    def max_load(self, settings: "Settings") -> "int | None":
        """The highest load whose estimate is within the budget."""
        budget_ma = settings.get("max_milliamps")
        if budget_ma != self.budget_ma:
            load = None
            if budget_ma is not None and self._part.channel_ma:
                part, n = self._part, self._n
                lit_channels = (float(budget_ma) - self.idle_ma) / part.channel_ma
                full_load = 255 * (1 if isinstance(part, SingleWirePart) else 31)
                load = int(min(lit_channels, len(self.frame)) * full_load) + 1
                while milliamps(part, n, load) > budget_ma:  # floats may have rounded either way
                    load -= 1
            self._max_load, self.budget_ma = load, budget_ma
        return self._max_load

    def apply(self, settings: "Settings") -> bytearray:
        max_load = self.max_load(settings)
        if max_load is not None:
            load = self.channels.load(self.levels)
            if load > max_load:
                # The factor has only 8 bits. What that leaves of the budget is shared out evenly.
                factor, spare = binary_fraction(max_load, load, 8)
                self.channels.scale(factor, spare // (len(self.frame) * (31 if self.levels else 1)))
                if cpython:
                    cpython.warn_if_black(self)
        return self.frame


class _PlainChannels:
    def __init__(self, frame: bytearray, bpp: int) -> None:
        self.frame = frame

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


_new_channels: "Callable[[bytearray, int], Channels]" = _PlainChannels
if cpython:
    _new_channels = cpython.Channels
elif numpy:
    from ._channels_ulab import UlabChannels

    _new_channels = UlabChannels
