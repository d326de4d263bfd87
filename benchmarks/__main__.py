"""Prints every speed and size figure of the manual: python -m benchmarks [firmware] [TABLE...]"""

import platform
import sys
from contextlib import redirect_stdout

from rich import box
from rich.console import Console
from rich.table import Table

from tests import runtimes
from tests.firmware.boards import PICO, SAMD21

console = Console(width=110, highlight=False, markup=False)


def desktop_sections():
    # The stand-in pins and bus take the place of Blinka's, for Adafruit's drivers too.
    sys.path.insert(0, str(runtimes.SCRIPTS / "stand_in_pins"))
    with redirect_stdout(None):  # Blinka's notices about a PC
        from . import canvas, cpython, network, wire_rates

    console.print(f"CPython {platform.python_version()} on {platform.machine()}")
    return [
        cpython.against_adafruit,
        cpython.with_light,
        cpython.dithering,
        cpython.white_from_rgb,
        cpython.against_others,
        cpython.pi_5_strands,
        cpython.scaling,
        network.receiving,
        network.wiring,
        wire_rates.wire_rates,
        canvas.operations,
        canvas.formulas,
    ]


def firmware_sections():
    from . import firmware

    sections = []
    for chip, own in (
        (
            PICO,
            [
                firmware.frame_times,
                firmware.eight_strands,
                firmware.whole_frames,
                firmware.canvas_effects,
                firmware.a_long_show,
                firmware.formulas,
                firmware.keyboard,
                firmware.imports,
                firmware.first_program,
                firmware.heap,
            ],
        ),
        (SAMD21, [firmware.smallest_boards]),
    ):
        if reason := chip.what_is_missing():
            console.print(f"Some board figures are left out: {reason}")
        else:
            sections += own
    return sections


sections = firmware_sections() if "firmware" in sys.argv else desktop_sections()
named = [section for section in sections if section.__name__ in sys.argv]
for section in named or sections:
    headings, *rows = section()
    table = Table(*headings, box=box.SIMPLE_HEAD)
    for row in rows:
        table.add_row(*map(str, row))
    console.print(section.__doc__, style="bold")
    console.print(table)
