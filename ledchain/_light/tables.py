"""One table for each channel, made again only when something changes."""

from .._runtime import load

if False:
    from typing import Any

    from .settings import Settings


class Tables:
    def __init__(self, order: str) -> None:
        self._order = order
        self._gamma: "float | None" = None
        self._made_for: object = None

    def get(
        self, settings: "Settings", brightness: float, units: int = 1, offset: float = 0.5
    ) -> "list[Any]":
        """The tables in the wire's order: the light in ``units`` per step, plus ``offset``."""
        gamma = settings.gamma or 1
        wanted = (gamma, settings.whites, brightness, units)
        if wanted != self._made_for:
            if gamma != self._gamma:  # a fade only scales the curve
                self._curve = load("curve").Curve(gamma)
                self._gamma = gamma
            typecode = "B" if units == 1 else "H"
            whites = [settings.whites["RGBW".index(channel)] for channel in self._order]
            by_white = {
                white: self._curve.table(typecode, white * units, brightness, offset)
                for white in set(whites)
            }
            self._tables, self._made_for = [by_white[white] for white in whites], wanted
        return self._tables
