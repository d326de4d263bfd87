"""Light for frames that are only colours."""

from .._runtime import load

if False:
    from typing import Any

    from .settings import Settings

tables = load("tables")


class Light:
    """Renders frames of ``n`` LEDs into a buffer of its own, as 8-bit PWM values."""

    # A subclass swaps these for another kind of table.
    _pack_curve: "Any" = staticmethod(tables.pack_curve)
    _rounded_table: "Any" = staticmethod(tables.rounded_table)

    def __init__(self, n: int, order: str) -> None:
        self._order = order
        self._colors = bytearray(n * len(order))
        self._gamma: "float | None" = None
        self._tables_key: object = None

    def render(self, frame: "Any", brightness: float, settings: "Settings") -> "Any":
        """The frame to send. With no curve, ``frame`` is dimmed already and is only limited."""
        return self._render_colors(frame, None, brightness, settings)

    def _render_colors(
        self, colors: bytearray, levels: "bytearray | None", brightness: float, settings: "Settings"
    ) -> bytearray:
        self._colors[:] = colors
        if settings.has_curve:
            tables.translate(self._colors, self._tables_for(brightness, settings))
        if settings.max_load is not None:
            frame_load = tables.load_of(self._colors, levels)
            if frame_load > settings.max_load:
                tables.translate(self._colors, [tables.ratio_table(settings.max_load, frame_load)])
        return self._colors

    def _tables_for(self, brightness: float, settings: "Settings") -> "list[Any]":
        """One table for each channel, in the wire's order."""
        gamma = settings.gamma or 1
        key = (gamma, brightness, settings.whites)
        if key != self._tables_key:
            if gamma != self._gamma:  # a fade only scales the curve
                # Written so that a gamma of 1 gives whole numbers.
                curve = [v and v * (v / 255) ** (gamma - 1) for v in range(256)]
                self._curve = self._pack_curve(curve)
                self._gamma = gamma
            whites = [settings.whites["RGBW".index(channel)] for channel in self._order]
            by_white = {
                white: self._rounded_table(self._curve, white * brightness / 255)
                for white in set(whites)
            }
            self._tables = [by_white[white] for white in whites]
            self._tables_key = key
        return self._tables
