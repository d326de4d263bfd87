"""Light for frames that have a current level for each LED."""

from .light import Light

if False:
    from .settings import Settings


class ClockedLight(Light):
    """The levels count towards the limit, and go through unchanged."""

    def render(
        self, frame: "tuple[bytearray, bytearray]", brightness: float, settings: "Settings"
    ) -> "tuple[bytearray, bytearray]":
        colors, levels = frame
        return self._render_colors(colors, levels, brightness, settings), levels
