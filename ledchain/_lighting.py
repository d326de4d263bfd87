"""Joins a PixelBuf to a light. A chain loads this when its first setting is switched on."""

from ._light.light import Light
from ._light.settings import Settings
from ._runtime import dimmed, load

if False:
    from typing import Any

    from ._light.power import Power

_while_undimmed = load("undimmed").while_undimmed


class Lighting:
    """Keeps the settings, and hands the light the colours in the form that those need."""

    def __init__(self, power: "Power", n: int, order: str, light_type: "Any" = Light) -> None:
        self.settings = Settings(power)
        self._light = light_type(n, order)

    def change(self, changes: "dict[str, Any]") -> None:
        self.settings = self.settings.changed(changes)

    def render(self, pixels: "Any", colors: bytearray, frame_of: "Any") -> "Any":
        """The frame to send for what a PixelBuf gave its ``_transmit``."""
        settings = self.settings
        if not settings.has_curve:
            return self._light.render(frame_of(dimmed(pixels, colors)), 1, settings)
        # The light dims these itself, so that each value is rounded only once.
        frame, brightness = frame_of(colors), pixels.brightness
        return _while_undimmed(pixels, self._light.render, frame, brightness, settings)
