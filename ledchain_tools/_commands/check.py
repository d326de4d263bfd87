"""Check a captured signal against the datasheet.

It reads PulseView's .sr, VCD, and the CSV files of logic analysers and oscilloscopes. The exit
status is 1 for a signal that is out of spec or has a broken frame, and 2 for no signal at all.
"""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import IO

from rich.console import Console
from rich.progress import Progress

from ledchain.parts import ClockedPart

from .._capture.capture import CaptureError
from .._capture.formats import read_capture
from .._capture.sampling import sampling_of
from .._capture.signals import Signals
from .._checking.fitting import fit
from .._checking.levels import judge_levels
from .._checking.pulse_volts import measure
from .._checking.replay import replay
from .._checking.trial import Trial
from .._checking.verdict import judge
from .._drawing.terminal import UsageError, make_console
from .._hardware.catalog import PARTS
from . import options
from .check_report import Report

_PROGRESS_FROM_BYTES = 5_000_000


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the capture, or - for standard input")
    options.add_part(parser, "default: list the parts that the signal fits")
    options.add_order(parser)
    options.add_n(parser, None, "a frame of any other length is then a fault")
    parser.add_argument(
        "--signal", metavar="NAME", help="the data signal (default: the only one that changes)"
    )
    parser.add_argument("--clock", metavar="NAME", help="the clock signal, for a two-wire part")
    parser.add_argument(
        "--sample-rate",
        type=options.positive_number,
        metavar="HZ",
        help="the analyser's rate, such as 24e6 (default: from the file, or from its edges)",
    )
    parser.add_argument(
        "--threshold",
        type=options.number(-100, 100, "a number of volts, such as 1.65"),
        metavar="VOLTS",
        help="for an oscilloscope's file: where low becomes high (default: halfway)",
    )
    parser.add_argument(
        "--supply",
        type=options.positive_number,
        default=5.0,
        metavar="VOLTS",
        help="for an oscilloscope's file: the LEDs' supply voltage"
        " (default: 5, which also suits the logic of 12 V strips)",
    )
    options.add_colors(parser)


@contextmanager
def _progress(size: int) -> Iterator[Callable[[int], None]]:
    """On standard error: a bar on a terminal, and a line for each tenth elsewhere."""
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


@contextmanager
def _seekable(name: str) -> Iterator[IO[bytes]]:
    with ExitStack() as stack:
        file = sys.stdin.buffer if name == "-" else stack.enter_context(open(name, "rb"))
        if name == "-" or not file.seekable():
            copy = stack.enter_context(tempfile.TemporaryFile())
            shutil.copyfileobj(file, copy)
            copy.seek(0)
            file = copy
        yield file


def _read_signals(args: Namespace, is_clocked: bool) -> Signals:
    wanted = [args.signal, args.clock] if is_clocked else [args.signal]
    names = [name for name in wanted if name is not None]
    with _seekable(args.file) as file, _progress(os.fstat(file.fileno()).st_size) as on_progress:
        capture = read_capture(file, names, args.sample_rate, args.threshold, on_progress)
        return Signals(capture, wanted)


def _check(args: Namespace, console: Console) -> int:
    is_clocked = isinstance(args.part, ClockedPart) if args.part else args.clock is not None
    if args.clock is not None and not is_clocked:
        raise UsageError(f"the {args.part.name} has no clock: leave --clock out")
    options.refuse_white_with_clock(args.order, is_clocked)
    signals = _read_signals(args, is_clocked)
    sampling = sampling_of(signals)
    swings = [signals.capture.swings[i] for i in signals.indices if i in signals.capture.swings]
    volts = [measure(swing) for swing in swings]
    kind = [part for part in PARTS.values() if isinstance(part, ClockedPart) == is_clocked]
    parts = [args.part] if args.part else kind
    trials = [Trial(signals, sampling, part, args.order or part.order, args.n) for part in parts]
    trial, fitting = (trials[0], None) if args.part else fit(trials, volts, args.supply)

    if args.colors:
        trial = replace(trial, on_frame=lambda frame: print(frame, file=console.file))
    result = replay(trial)
    levels = judge_levels(volts, trial.part, args.supply)
    verdict = judge(trial, result, levels)
    report = Report(signals.names, trial, result, verdict, swings, levels, fitting)
    if args.colors:
        console.file.flush()
        report.print_warnings(sys.stderr)
    else:
        report.print(console)
    return verdict.status


def main(args: Namespace, console: Console) -> int:
    name = "standard input" if args.file == "-" else args.file
    try:
        return _check(args, console)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise UsageError(f"cannot read {name}: {error.strerror}") from error
    except CaptureError as error:
        raise UsageError(f"{name}: {error}") from error
