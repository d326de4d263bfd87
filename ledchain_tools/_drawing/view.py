"""Draws virtual chains in the terminal."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from rich.color import Color
from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.segment import SegmentLines
from rich.style import Style
from rich.table import Table
from rich.text import Text

from .._chips.chain import VirtualChain, first_violations, in_words
from .layout import Layout, Rgb, screen_colors
from .terminal import count

_GAP_CELLS = 4
_NARROWEST_PANEL_CELLS = 32
_STRIP = Layout()
_UNLIT = Style(color="grey35")


def _led(color: Rgb | None, colored: bool) -> tuple[str, Style]:
    if color is None:
        return "  ", Style.null()
    if not any(color):
        return "· ", _UNLIT
    if colored:
        return "● ", Style(color=Color.from_rgb(*color))
    return "░▒▓█"[max(color) // 64] + " ", Style.null()


def _picture(
    name: str, chain: VirtualChain, layout: Layout, cells: int, rows: int, colored: bool
) -> Text:
    """A picture that is too wide is cut into bands, one below the other."""
    colors, room = screen_colors(chain.shown), cells // 2
    places = layout.places(name, len(colors), room, rows)
    width, height = layout.size(places)
    # Where LEDs share a cell, the brightest is seen.
    by_light = sorted(places.keys() & range(len(colors)), key=lambda led: sum(colors[led]))
    color_at = {tuple(map(round, places[led])): colors[led] for led in by_light}
    leds = Text(no_wrap=True)
    for left in range(0, width, room):
        right = min(left + room, width)
        if width > room:
            leds.append(f"columns {left + 1} to {right} of {width}\n", "dim")
        for y in range(height):
            for x in range(left, right):
                leds.append(*_led(color_at.get((x, y)), colored))
            leds.append("\n")
    leds.right_crop()
    return leds


def _panel(name: str, chain: VirtualChain, picture: Text) -> RenderableType:
    status = Text(f"frame {chain.frame_count}, about {chain.milliamps:,.0f} mA", "dim")
    for fault in first_violations(chain):
        times = count(chain.violation_counts[fault.rule], "time")
        status.append(f"\nbroken: {in_words(fault)} ({times})", "not dim red")
    title = Text(f"{name}: {len(chain.colors)} x {chain.part.name}", "bold")
    return Group(title, status, picture)


def _cropped(console: Console, picture: RenderableType, room: int) -> RenderableType:
    lines, room = console.render_lines(picture, pad=False), max(1, room)
    if len(lines) <= room:
        return SegmentLines(lines, new_lines=True)
    remark = Text(f"... and {count(len(lines) - room + 1, 'more line')}", "dim")
    return Group(SegmentLines(lines[: room - 1], new_lines=True), remark)


@contextmanager
def live_view(
    console: Console,
    chains: Mapping[str, VirtualChain],
    layout: Layout = _STRIP,
    footer: Callable[[], RenderableType] = Group,
) -> Iterator[None]:
    """The chains side by side, redrawn as they change. A pipe gets only the last picture."""

    def draw() -> RenderableType:
        shown = list(dict(chains).items())  # the program may add one while this thread draws
        room = console.width + _GAP_CELLS
        abreast = max(1, min(len(shown), room // (_NARROWEST_PANEL_CELLS + _GAP_CELLS)))
        cells, colored = room // abreast - _GAP_CELLS, console.color_system is not None
        rows = max(8, console.height - 4)
        panels = [
            _panel(name, chain, _picture(name, chain, layout, cells, rows, colored))
            for name, chain in shown
        ]
        table = Table.grid(padding=(0, _GAP_CELLS))
        for _ in range(abreast):
            table.add_column(max_width=cells, overflow="fold")
        for start in range(0, len(panels), abreast):
            table.add_row(*panels[start : start + abreast])
        if not console.is_terminal:
            return Group(table, footer())
        picture_rows = min(len(console.render_lines(table)), console.height // 2)
        below = _cropped(console, footer(), console.height - picture_rows - 1)
        room = console.height - len(console.render_lines(below)) - 1
        return Group(_cropped(console, table, room), below)

    if console.is_terminal:
        with Live(console=console, get_renderable=draw, refresh_per_second=25):
            yield
        return
    yield
    console.print(draw())
