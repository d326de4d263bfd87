"""13-bit depth on the LC8822: each LED's current level and PWM values, chosen together."""

from .._runtime import load
from .power import binary_fraction
from .tables import Tables

if False:
    from .settings import Settings

# A value has 14 bits. With a factor of 9 more, the product is exact in a board's floats.
_FACTOR_BITS = 9


class HdLight:
    """Renders a frame so that level x PWM comes nearest to the light asked for."""

    def __init__(self, n: int, order: str) -> None:
        self._channels = load("channels").Channels(n, 3)
        self._levels = bytearray(n)
        self._tables = Tables(order)
        self._half_steps = load("hd").HalfSteps(self._channels.values, self._levels)

    def render(
        self, frame: "tuple[bytearray, bytearray]", brightness: float, settings: "Settings"
    ) -> "tuple[bytearray, bytearray]":
        """The levels of ``frame`` are each LED's ceiling."""
        colors, ceilings = frame
        half_steps = self._half_steps
        is_even = ceilings[0] and ceilings.count(ceilings[:1]) == len(ceilings)
        top = ceilings[0] if is_even else max(1, max(ceilings))
        half_steps.look_up(colors, self._tables.get(settings, brightness, 2 * top, 0))
        if not is_even:
            half_steps.lower_to(ceilings, top)
        if settings.max_load is None:
            half_steps.split(1, 0, True)
        else:
            self._split_within(settings.max_load, top)
        if not is_even:
            half_steps.cap_levels(ceilings)  # a ceiling of 0 is below the smallest level
        return self._channels.values, self._levels

    def _split_within(self, max_load: int, top: int) -> None:
        half_steps = self._half_steps
        total, max_total = half_steps.total(), 2 * max_load
        # Rounding takes at most `top` half steps off a channel. Further over, it cannot fit.
        if total <= max_total + top * len(self._channels.values):
            half_steps.split(1, 0, True)
            if self._channels.load(self._levels) <= max_load:
                return
        # Choosing the levels after scaling keeps the depth, and rounding down keeps the budget.
        factor, shift = 1, 0
        if total > max_total:
            shift = 22
            factor, _ = binary_fraction(max_total, total, shift)
            while factor >> _FACTOR_BITS:
                factor, shift = factor >> 1, shift - 1
        half_steps.split(factor, shift, False)
