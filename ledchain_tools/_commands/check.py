"""Check a logic analyser's capture against the datasheet.

It reads VCD, and the CSV exports of sigrok, PulseView and Saleae Logic 1 and 2. The exit status
is 1 when a pulse is outside its window by more than one sample.
"""

from __future__ import annotations

import shutil
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rich.console import Console
from rich.progress import Progress
from rich.text import Text

from ledchain.parts import ClockedPart

from .._capture import CaptureError, read_capture
from .._capture.replay import Replay, replay
from .._chips.windows import format_ns, windows_of
from .._drawing.terminal import UsageError, count, make_console, table
from . import options

_PROGRESS_FROM_BYTES = 5_000_000
_LISTED_VIOLATIONS = 5


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the capture")
    options.add_part(parser, "required", required=True)
    parser.add_argument(
        "--signal", metavar="NAME", help="the data signal (default: the only one that changes)"
    )
    parser.add_argument("--clock", metavar="NAME", help="the clock signal, for an LC8822")
    parser.add_argument(
        "--sample-rate",
        type=options.positive_number,
        metavar="HZ",
        help="the analyser's rate, such as 24e6 (default: from the file, or from its edges)",
    )
    options.add_colors(parser)


@contextmanager
def _progress(path: Path) -> Iterator[Callable[[int], None]]:
    """On standard error: a bar on a terminal, and a line for each tenth elsewhere."""
    size = path.stat().st_size
    console = make_console(sys.stderr)
    tenths = 0

    def log(position: int) -> None:
        nonlocal tenths
        if size >= _PROGRESS_FROM_BYTES and position * 10 // size > tenths:
            tenths = position * 10 // size
            console.print(f"Reading: {tenths}0%")

    if size < _PROGRESS_FROM_BYTES or not console.is_terminal:
        yield log
        return
    with Progress(console=console, transient=True) as bar:
        task = bar.add_task("Reading", total=size)
        yield lambda position: bar.update(task, completed=position)


def _report(result: Replay, console: Console) -> None:
    chain = result.chain
    windows = windows_of(chain.part)
    lengths = sorted(result.frame_lengths)
    leds = (
        f" of {'-'.join(map(str, dict.fromkeys(lengths[:1] + lengths[-1:])))} LEDs"
        if lengths
        else ""
    )
    console.print(f"{' and '.join(result.names)} against the {chain.part.name}", style="bold")
    console.print(
        f"{count(result.frame_count, 'frame')}{leds}; one sample is"
        f" {result.sample_ns:.4g} ns ({result.sample_source})\n"
    )
    times = table("Time", "Measured", "Datasheet", "")
    doubtful = False
    for rule, window in windows.items():
        measured_ns = chain.measured_ns.get(rule)
        if measured_ns is None:
            verdict = Text("not seen", "dim")
        elif chain.violation_counts[rule]:
            verdict = Text(f"outside, {count(chain.violation_counts[rule], 'time')}", "bold red")
        elif any(map(window.excludes, measured_ns)):
            verdict, doubtful = Text("within one sample", "yellow"), True
        else:
            verdict = Text("ok", "green")
        if measured_ns and rule == "pause":
            measured_ns = measured_ns[1], measured_ns[1]
        label = "longest low" if rule == "pause" else rule
        times.add_row(label, format_ns(*measured_ns) if measured_ns else "", str(window), verdict)
    console.print(times)

    for title, violations in (
        ("First violations", [v for v in chain.violations if v.rule in windows]),
        ("Framing", [v for v in chain.violations if v.rule not in windows]),
    ):
        if violations:
            console.print(f"\n{title}", style="bold")
        for violation in violations[:_LISTED_VIOLATIONS]:
            console.print(f"  at {violation.time_ns / 1e6:.6f} ms: {violation}")

    console.print()
    # Two samples must fit in the narrowest window, or in the shortest time that one allows.
    finest_ns = min(min(w.high_ns - w.low_ns, abs(w.low_ns)) for w in windows.values())
    coarse = doubtful or 2 * result.sample_ns > finest_ns
    if coarse:
        advice = f"Capture at over {max(2e3 / finest_ns, 1e3 / result.sample_ns):,.0f} MHz."
        console.print(
            f"Note: the sampling is too coarse to tell every time. {advice}", style="yellow"
        )
    if result.failed:
        console.print("Out of spec.", style="bold red")
    else:
        verdict_text = "No pulse is shown to be out of spec." if coarse else "In spec."
        console.print(verdict_text, style="bold green")


def main(args: Namespace, console: Console) -> int:
    if args.clock is not None and not isinstance(args.part, ClockedPart):
        raise UsageError(f"the {args.part.name} has no clock: leave --clock out")
    # Colours wait here, so that a file which turns out to be bad prints none.
    with tempfile.SpooledTemporaryFile(1 << 20, "w+") as lines:
        try:
            with _progress(args.file) as on_progress, args.file.open("rb") as file:
                capture = read_capture(file, args.sample_rate, on_progress)
                result = replay(
                    capture,
                    args.part,
                    args.signal,
                    args.clock,
                    lambda frame: print(frame, file=lines) if args.colors else None,
                )
        except OSError as error:
            raise UsageError(f"cannot read {args.file}: {error.strerror}") from error
        except CaptureError as error:
            raise UsageError(f"{args.file}: {error}") from error
        lines.seek(0)
        shutil.copyfileobj(lines, console.file)
    if not args.colors:
        _report(result, console)
    elif result.failed:
        print("Out of spec: leave --colors out to see why.", file=sys.stderr)
    return int(result.failed)
