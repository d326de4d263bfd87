"""Draws virtual chains in the terminal."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from rich.color import Color
from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.style import Style
from rich.table import Table
from rich.text import Text

from .._chips.chain import VirtualChain, first_violations
from .layout import Grid, Rgb, arrange, screen_colors
from .terminal import count

_GAP_CELLS = 4
_UNLIT = Style(color="grey35")


def _led(color: Rgb | None, colored: bool) -> tuple[str, Style]:
    if color is None:
        return "  ", Style.null()
    if not any(color):
        return "· ", _UNLIT
    if colored:
        return "● ", Style(color=Color.from_rgb(*color))
    return "░▒▓█"[max(color) // 64] + " ", Style.null()


def _panel(
    name: str, chain: VirtualChain, grid: Grid | None, cells: int, colored: bool
) -> RenderableType:
    leds = Text(no_wrap=True, overflow="crop")
    for row in arrange(screen_colors(chain.shown), grid, cells // 2):
        for color in row:
            leds.append(*_led(color, colored))
        leds.append("\n")
    leds.right_crop()
    status = Text(f"frame {chain.frame_count}, about {chain.milliamps:,.0f} mA", "dim")
    for fault in first_violations(chain):
        times = count(chain.violation_counts[fault.rule], "time")
        status.append(f"\nbroken: {fault.message} ({times})", "not dim red")
    title = Text(f"{name}: {len(chain.colors)} x {chain.part.name}", "bold")
    return Group(title, status, leds)


@contextmanager
def live_view(
    console: Console,
    chains: Mapping[str, VirtualChain],
    grid: Grid | None = None,
    footer: Callable[[], RenderableType] = Group,
) -> Iterator[None]:
    """The chains side by side, redrawn as they change. A pipe gets only the last picture."""

    def draw() -> RenderableType:
        shown = dict(chains)  # the program may add one while this thread draws
        cells = (console.width + _GAP_CELLS) // max(1, len(shown)) - _GAP_CELLS
        colored = console.color_system is not None
        row = Table.grid(padding=(0, _GAP_CELLS))
        row.add_row(*(_panel(name, chain, grid, cells, colored) for name, chain in shown.items()))
        return Group(row, footer())

    if console.is_terminal:
        with Live(console=console, get_renderable=draw, refresh_per_second=25):
            yield
        return
    yield
    if chains:
        console.print(draw())
