"""Find out why nothing lights up on a Pi.

It only reads, and changes nothing. Each finding comes with its fix.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ledchain import parts

from .._drawing.terminal import count
from .._host.diagnosis import diagnose
from .._host.system import System
from . import options

_STYLES = {"ok": "green", "note": "yellow", "fix": "bold red"}


def add_arguments(parser: ArgumentParser) -> None:
    options.add_part(parser, "default: SK6812_MINI_E", parts.SK6812_MINI_E)
    options.add_n(parser, 60)


def report(system: System, args: Namespace, console: Console) -> None:
    findings = diagnose(system, args.part, args.n)
    console.print(f"{args.n} x {args.part.name} on this machine\n", style="bold")
    for finding in findings:
        row = Table.grid(padding=(0, 2))
        row.add_column(width=4, style=_STYLES[finding.status])
        row.add_row(finding.status, Text.assemble((finding.topic + ": ", "cyan"), finding.text))
        console.print(row)
        for step in finding.fix:
            # Unwrapped and unmarked, so that a command can be copied whole.
            console.print(f"{'':10}{step}", style="bold", soft_wrap=True)
    problems = sum(finding.status == "fix" for finding in findings)
    summary = f"{count(problems, 'thing')} to fix." if problems else "Nothing to fix here."
    console.print("\n" + summary)


def main(args: Namespace, console: Console) -> int:
    report(System.current(), args, console)
    return 0
