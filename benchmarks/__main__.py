"""Prints every speed and size figure of the manual: python -m benchmarks"""

import platform
import sys
from contextlib import redirect_stdout

from rich import box
from rich.console import Console
from rich.table import Table

from tests import boards

# The stand-in pins and bus take the place of Blinka's, for Adafruit's drivers too.
sys.path.insert(0, str(boards.SCRIPTS / "lib"))

with redirect_stdout(None):  # Blinka's notices about a PC
    from . import cpython, targets

console = Console(width=110, highlight=False, markup=False)
console.print(f"CPython {platform.python_version()} on {platform.machine()}")
for section in (
    cpython.against_adafruit,
    cpython.with_light,
    cpython.against_others,
    cpython.scaling,
    targets.board_speed,
    targets.wire_rates,
):
    headings, *rows = section()
    table = Table(*headings, box=box.SIMPLE_HEAD)
    for row in rows:
        table.add_row(*map(str, row))
    console.print(section.__doc__, style="bold")
    console.print(table)
