"""Between milliamps and load, which is the sum of current level x PWM over every channel."""

from .._default_part import SingleWirePart

if False:
    from ..parts import ClockedPart


class Power:
    """The datasheet's estimate for a chain. A part with no current levels has a level of 1."""

    def __init__(self, part: "SingleWirePart | ClockedPart", n: int, bpp: int) -> None:
        self.has_levels = not isinstance(part, SingleWirePart)
        full_level = 31 if self.has_levels else 1
        self.n = n
        self.idle_ma = part.idle_ma * n
        #: The most load that one more step on every channel can add.
        self.load_per_step = n * bpp * full_level
        self._channel_ma = part.channel_ma
        self._channels = n * bpp
        self._full_channel_load = 255 * full_level

    def milliamps(self, load: int) -> float:
        """The draw at a load, idle current included."""
        return self.idle_ma + load / self._full_channel_load * self._channel_ma

    def load_within(self, budget_ma: float) -> int:
        """The highest load whose estimate is within a budget that covers the idle current."""
        full_channels = min((budget_ma - self.idle_ma) / self._channel_ma, self._channels)
        load = int(full_channels * self._full_channel_load) + 1
        while self.milliamps(load) > budget_ma:  # floats may have rounded either way
            load -= 1
        return load


def binary_fraction(part: int, whole: int, bits: int) -> "tuple[int, int]":
    """``divmod(part << bits, whole)`` for ``part < whole``, on boards with no long integers too."""
    quotient = 0
    for _ in range(bits):
        quotient, part = quotient << 1, part << 1
        if part >= whole:
            quotient, part = quotient + 1, part - whole
    return quotient, part
