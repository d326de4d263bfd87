"""Where each LED goes in a picture, and its colour on a screen."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING

from .._chips.chain import Frame

if TYPE_CHECKING:
    from ledchain_canvas._layout import Rows
    from ledchain_canvas._points import Points

Rgb = tuple[int, ...]
Place = tuple[float, float]

LAYOUTS = ("serpentine", "rows", "columns", "columns-serpentine", "ring")


@dataclass(frozen=True)
class Layout:
    """A ring, a grid whose first LED is at the top left, or else a strip wrapped like text."""

    kind: str = "serpentine"
    grid: tuple[int, int] | None = None
    #: By a chain's name, the layout of its canvas. A grid or a ring overrules them.
    canvases: Mapping[str, Rows | Points | None] = field(default_factory=dict)

    def places(self, name: str, n: int, strip_width: int, most_rows: int) -> dict[int, Place]:
        """Each LED's x and y, but for those that a canvas leaves out. Only points shrink to fit."""
        if self.kind == "ring":
            return dict(enumerate(_ring(n)))
        rows = None if self.grid else self.canvases.get(name)
        if rows is not None and not isinstance(rows, Sequence):
            return _seen_from_the_front(rows, strip_width, most_rows)
        if rows and len(rows) > 1:
            cells = ((led, x, y) for y, row in enumerate(rows) for x, led in enumerate(row))
            return {led: (x, y) for led, x, y in cells if led is not None and led < n}
        return dict(enumerate(self._in_lines(n, strip_width)))

    def _in_lines(self, n: int, strip_width: int) -> list[Place]:
        """A chain longer than its grid adds rows, or columns."""
        width, height = self.grid or (max(1, strip_width), 0)
        by_columns = self.kind.startswith("columns")
        length = height if by_columns else width
        places: list[Place] = []
        for led in range(n):
            line, along = divmod(led, length)
            if self.grid and self.kind.endswith("serpentine") and line % 2:
                along = length - 1 - along
            places.append((line, along) if by_columns else (along, line))
        return places

    def size(self, places: dict[int, Place]) -> tuple[int, int]:
        """The columns and rows that these places take."""
        width, height = self.grid or (1, 1)
        for x, y in places.values():
            width, height = max(width, round(x) + 1), max(height, round(y) + 1)
        return width, height


@lru_cache(8)
def _ring(n: int) -> list[Place]:
    """Clockwise from the top, and just wide enough for each LED to have a cell of its own."""
    turns = [2 * math.pi * led / n for led in range(n)]
    radius = math.ceil(n / math.tau)
    while True:
        places = [(radius * (1 + math.sin(turn)), radius * (1 - math.cos(turn))) for turn in turns]
        if len({(round(x), round(y)) for x, y in places}) == n:
            return places
        radius += 1 + radius // 20


@lru_cache(8)
def _seen_from_the_front(points: Points, most_columns: int, most_rows: int) -> dict[int, Place]:
    """In true proportions, and if there is room, large enough for each LED to have its own cell."""
    from ledchain_canvas._shape import FULL

    wide, deep, tall = (side / FULL**2 for side in points.sides)
    views = {}
    for led in filter(points.has_place.__getitem__, range(points.count)):
        x, y, z = points.x(led) * wide, points.y(led) * deep, (FULL - points.z(led)) * tall
        views[led] = (x if wide else y, z) if tall else (x, y)  # z is up, as on a tree
    width, height = (max(axis) or 1e-9 for axis in zip(*views.values()))
    largest = min((most_columns - 1) / width, (most_rows - 1) / height)
    distinct, scale = len(set(views.values())), min(largest, 2.0)
    while True:
        places = {led: (x * scale, y * scale) for led, (x, y) in views.items()}
        if scale >= largest or len({(round(x), round(y)) for x, y in places.values()}) == distinct:
            return places
        scale = min(largest, scale + 2)


def screen_colors(frame: Frame) -> list[Rgb]:
    """An LED's light is linear in its value; a screen's follows a gamma of 2.2."""

    def on_screen(value: float, white: float, tint: int) -> int:
        return round(255 * min(1.0, value + white * tint / 255) ** (1 / 2.2))

    return [
        tuple(
            on_screen(value, sum(light[3:]), tint) for value, tint in zip(light, frame.white_tint)
        )
        for light in frame.light
    ]
