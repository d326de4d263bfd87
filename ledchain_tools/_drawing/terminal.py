"""The command's streams, its one kind of error, and the look of its tables."""

from __future__ import annotations

import os
from typing import IO

from rich import box
from rich.console import Console
from rich.table import Column, Table

# A table would lose whole columns in less. A narrower terminal wraps the lines itself.
_NARROWEST_CELLS = 40


class UsageError(Exception):
    """A user's mistake: one line, and exit status 2."""


def make_console(stream: IO[str]) -> Console:
    """True colour on a terminal; plain text in a pipe or with NO_COLOR."""
    is_terminal = stream.isatty()
    colored = is_terminal and not os.environ.get("NO_COLOR")
    console = Console(
        file=stream,
        force_terminal=is_terminal,
        color_system="truecolor" if colored else None,
        width=None if is_terminal else 120,
        highlight=False,
        markup=False,
        emoji=False,
    )
    if console.width < _NARROWEST_CELLS:
        console.width = _NARROWEST_CELLS
    return console


def table(*headings: str) -> Table:
    """A cell that is too narrow goes on in the next line, and is never cut."""
    columns = [Column(heading, overflow="fold") for heading in headings]
    return Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)


def facts(*rows: tuple[str, str]) -> Table:
    """Names on the left, and what there is to say on the right."""
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="cyan", no_wrap=True)
    grid.add_column(overflow="fold")
    for row in rows:
        grid.add_row(*row)
    return grid


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def printable(text: str) -> str:
    """Text from a file, with anything that could command a terminal spelled out."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
