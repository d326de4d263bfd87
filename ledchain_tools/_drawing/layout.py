"""Where each LED goes in a picture, and its colour on a screen."""

from __future__ import annotations

from dataclasses import dataclass

from .._chips.chain import Frame

Rgb = tuple[int, ...]


@dataclass(frozen=True)
class Grid:
    width: int
    height: int
    serpentine: bool = True


def screen_colors(frame: Frame) -> list[Rgb]:
    """An LED's light is linear in its value; a screen's follows a gamma of 2.2."""
    return [
        tuple(round(255 * min(1.0, value + sum(light[3:])) ** (1 / 2.2)) for value in light[:3])
        for light in frame.light
    ]


def arrange(colors: list[Rgb], grid: Grid | None, strip_width: int) -> list[list[Rgb | None]]:
    """Rows of LEDs: a strip wrapped like text, or a grid whose first LED is at the top left.

    A chain longer than the grid adds rows. ``None`` is a place with no LED.
    """
    width = grid.width if grid else max(1, min(strip_width, len(colors)))
    rows: list[list[Rgb | None]] = []
    for start in range(0, max(len(colors), width * grid.height if grid else 0), width):
        row: list[Rgb | None] = [*colors[start : start + width]]
        row += [None] * (width - len(row))
        rows.append(row[::-1] if grid and grid.serpentine and len(rows) % 2 else row)
    return rows
