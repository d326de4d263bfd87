"""Joins a PixelBuf to a light. A chain loads this when its first setting is switched on."""

from ._light.power import Power
from ._light.settings import Settings
from ._runtime import dimmed, load

if False:
    from typing import Any

_while_undimmed = load("undimmed").while_undimmed


def _light_type(settings: Settings) -> "Any":
    if settings.hd:
        from ._light.hd import HdLight

        return HdLight
    if settings.power.has_levels:
        from ._light.clocked import ClockedLight

        return ClockedLight
    from ._light.light import Light

    return Light


class Lighting:
    """Keeps the settings, and hands the light the colours in the form that those need."""

    def __init__(self, part: "Any", n: int, order: str) -> None:
        self.settings = Settings(Power(part, n, len(order)))
        self._order = order
        self._light: "Any" = None

    def change(self, changes: "dict[str, Any]") -> None:
        settings = self.settings.changed(changes)
        if not self._light:
            self._light = _light_type(settings)(settings.power.n, self._order)
        self.settings = settings

    def render(self, pixels: "Any", colors: bytearray, frame_of: "Any") -> "Any":
        """The frame to send for what a PixelBuf gave its ``_transmit``."""
        settings = self.settings
        if not settings.has_curve:
            return self._light.render(frame_of(dimmed(pixels, colors)), 1, settings)
        # The light dims these itself, so that each value is rounded only once.
        frame, brightness = frame_of(colors), pixels.brightness
        return _while_undimmed(pixels, self._light.render, frame, brightness, settings)
