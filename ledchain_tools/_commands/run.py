"""See what a board program will look like, with no hardware.

It runs unchanged on a virtual board. Each pin or bus that it sends to gets a chain of virtual
LEDs. You press its buttons and turn its knobs with letter keys. Exit status 1 means that the
program raised an error.
"""

from __future__ import annotations

import os
import re
import sys
import threading
import time
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from rich.console import Console, Group
from rich.text import Text

from .._chips.chain import Frame, first_violations, in_words
from .._drawing.layout import Layout
from .._drawing.terminal import UsageError
from .._drawing.view import live_view
from .._virtual_board.inputs import Inputs, Setting
from .._virtual_board.keyboard import keyboard
from .._virtual_board.modules import virtual_board
from .._virtual_board.program import Program
from .._virtual_board.wiring import Wiring
from . import options

if TYPE_CHECKING:
    from .._drawing.gif import Recorder

_FIRST_FRAME_S = 2


def _setting(text: str) -> Setting:
    match = re.fullmatch(r"(?:board\.)?([\w+]+)=(-?\d{1,5})(?:@(\d{1,9}\.?\d*|\.\d+))?", text)
    if not match or abs(int(match[2])) > 65535:
        raise ArgumentTypeError(
            f"{text!r} is not like D6=0@1.5 or A0=32768: a pin, a value up to 65535, and seconds"
        )
    return Setting(float(match[3] or 0), int(match[2]), match[1].upper())


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("program", type=Path, help="the program, such as code.py")
    options.add_part(parser, "default: the part that the program names")
    options.add_frames(parser, "default: when the program ends, or on Ctrl-C")
    options.add_colors(parser)
    options.add_layout(parser)
    parser.add_argument(
        "--input",
        type=_setting,
        action="append",
        default=[],
        metavar="PIN=VALUE[@SECONDS]",
        help="make a pin read a value; D6=0@1.5 makes D6 low after 1.5 seconds. May be repeated",
    )
    parser.add_argument("--gif", type=Path, metavar="FILE", help="record an animated GIF")


def _recorder(path: Path, program: Path, layout: Layout) -> Recorder:
    if path.is_dir() or not os.access(path.parent, os.W_OK) or not path.parent.is_dir():
        raise UsageError(f"cannot write {path}: name a file in a folder that you can write to")
    if path.exists() and path.samefile(program):
        raise UsageError(f"--gif would overwrite the program {program}: name another file")
    try:
        from .._drawing.gif import Recorder
    except ImportError as error:
        raise UsageError("--gif needs Pillow: pip install pillow") from error
    return Recorder(layout)


class _Run:
    """Takes the program's frames, and wraps up when it ends."""

    def __init__(self, args: Namespace, console: Console) -> None:
        self._args = args
        self._console = console
        self._wiring = Wiring(args.part, self._on_frame)
        self._layout = replace(options.layout_of(args), canvases=self._wiring.canvases)
        self._recorder = args.gif and _recorder(args.gif, args.program, self._layout)
        self._gif_path = args.gif and args.gif.resolve()  # the program may change the folder
        self._inputs = Inputs(args.input)
        self._program = Program(args.program, self._abandon)
        self._screen = ExitStack()
        self._ending = threading.Lock()  # the first thread to take it wraps up
        self._frames, self._start_s = 0, time.monotonic()

    def execute(self) -> int:
        with self._screen, virtual_board(self._wiring, self._inputs):
            if not self._args.colors:
                view = live_view(self._console, self._wiring.chains, self._layout, self._footer)
                self._screen.enter_context(view)
                self._screen.enter_context(keyboard(self._inputs))
            status, last_words = self._program.execute()
            self._ending.acquire()
        sys.stderr.write(last_words)
        self._wrap_up(quiet=bool(status))
        if self._program.threads_left():
            self._exit_now(status)
        return status

    def _footer(self) -> Group:
        lines = self._inputs.describe()
        is_overdue = not self._frames and time.monotonic() > self._start_s + _FIRST_FRAME_S
        if is_overdue and not self._ending.locked():
            lines.append("No frame yet. Does the program call show()?")
        return Group(*map(Text, lines))

    def _on_frame(self, name: str, frame: Frame) -> None:
        self._frames += 1
        if self._recorder:
            self._recorder.add(name, frame)
        if self._args.colors:
            try:
                print(frame, file=self._console.file, flush=True)
            except BrokenPipeError:
                self._stop()
        if self._frames == self._args.frames:
            self._stop()

    def _stop(self) -> NoReturn:
        self._wiring.unplug(self._stop)
        self._program.stop()

    def _abandon(self) -> None:
        self._ending.acquire()
        self._wiring.unplug(threading.Event().wait)  # any later write waits for ever
        try:
            self._screen.close()
            self._wrap_up(quiet=False)
        except UsageError as error:
            print(f"ledchain run: {error}", file=sys.stderr)
            self._exit_now(2)
        finally:
            self._exit_now(0)

    def _exit_now(self, status: int) -> NoReturn:
        with suppress(OSError):
            self._console.file.flush()
        os._exit(status)

    def _why_no_frame(self) -> str:
        if not self._program.was_stopped:
            return "Does it call show()?"
        if self._inputs.opened:
            names = ", ".join(self._inputs.opened)
            return f"It may have been waiting for {names}: press the key shown, or give --input."
        return "It was still running. Does it call show(), or wait for something?"

    def _wrap_up(self, quiet: bool) -> None:
        if self._args.colors:
            for name, chain in self._wiring.chains.items():
                for fault in first_violations(chain):
                    print(
                        f"{name}: broken: {in_words(fault)} (frame {fault.frame}, LED {fault.led})",
                        file=sys.stderr,
                    )
        for hint in self._wiring.hints.values():
            print(hint, file=sys.stderr)
        if self._inputs.unused() and not quiet:
            opened = ", ".join(self._inputs.opened) or "none"
            print(
                f"--input names {', '.join(self._inputs.unused())}, which the program did not open"
                f" as an input. It opened: {opened}",
                file=sys.stderr,
            )
        if not self._frames and not quiet:
            unsaved = ", so there is no GIF" if self._recorder else ""
            print(f"The program showed no frame{unsaved}. {self._why_no_frame()}", file=sys.stderr)
        if self._frames and self._recorder:
            try:
                self._recorder.save(self._gif_path)
            except OSError as error:
                raise UsageError(f"cannot write {self._args.gif}: {error.strerror}") from error


def main(args: Namespace, console: Console) -> int:
    try:
        args.program.open("rb").close()
    except OSError as error:
        raise UsageError(f"cannot read {args.program}: {error.strerror}") from error
    return _Run(args, console).execute()
