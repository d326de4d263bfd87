"""Light for frames of 8-bit PWM values."""

from .._runtime import load
from .power import binary_fraction
from .tables import Tables

if False:
    from typing import Any

    from .dither import Dither
    from .settings import Settings


class Light:
    """Renders frames of ``n`` LEDs into a buffer of its own."""

    def __init__(self, n: int, order: str) -> None:
        self._bpp = len(order)
        self._channels = load("channels").Channels(n, len(order))
        self._tables = Tables(order)
        self._dither: "Dither | None" = None

    def render(self, frame: "Any", brightness: float, settings: "Settings") -> "Any":
        """The frame to send. With no curve, ``frame`` is dimmed already and is only limited."""
        return self._render_colors(frame, None, brightness, settings)

    def _render_colors(
        self, colors: bytearray, levels: "bytearray | None", brightness: float, settings: "Settings"
    ) -> bytearray:
        channels, bits = self._channels, settings.dither
        if bits:
            if not self._dither or self._dither.bits != bits:
                from .dither import Dither

                self._dither = Dither(bits, channels, self._bpp)
            tables = self._tables.get(settings, brightness, 1 << bits)
            self._dither.render(colors, levels, tables, settings.max_load)
            return channels.values
        if settings.has_curve:
            channels.look_up(colors, self._tables.get(settings, brightness))
        else:
            channels.values[:] = colors
        if settings.max_load is not None:
            frame_load = channels.load(levels)
            if frame_load > settings.max_load:
                # The factor has only 8 bits. What that leaves of the budget is shared out evenly.
                factor, spare = binary_fraction(settings.max_load, frame_load, 8)
                channels.scale(factor, spare // settings.power.load_per_step)
        return channels.values
