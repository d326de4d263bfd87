"""See what a board program will look like.

It runs unchanged, with a virtual board, busio, digitalio and neopixel_write. Each pin or bus
that it sends to gets a virtual chain. Exit status 1 means that the program raised an error.
"""

from __future__ import annotations

import os
import runpy
import sys
import traceback
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from rich.console import Console

from .._chips.chain import Frame, first_violations
from .._drawing.layout import Grid
from .._drawing.terminal import UsageError
from .._drawing.view import live_view
from .._virtual_board.modules import virtual_board
from .._virtual_board.wiring import Wiring
from . import options

if TYPE_CHECKING:
    from .._drawing.gif import Recorder

# A program's own cleanup may send a few more frames. One that sends this many swallows the stop.
_IGNORED_STOPS = 20


class _Stop(BaseException):
    """Ends the program, past its ``except Exception``."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("program", type=Path, help="the program, such as code.py")
    options.add_part(parser, "default: what the program says, else SK6812MINI-E")
    options.add_frames(parser, "default: with the program, or on Ctrl-C")
    options.add_colors(parser)
    options.add_layout(parser)
    parser.add_argument("--gif", type=Path, metavar="FILE", help="record an animated GIF")


def _recorder(path: Path, program: Path, grid: Grid | None) -> Recorder:
    if path.is_dir() or not os.access(path.parent, os.W_OK) or not path.parent.is_dir():
        raise UsageError(f"cannot write {path}: name a file in a folder that you can write to")
    if path.exists() and path.samefile(program):
        raise UsageError(f"--gif would overwrite the program {program}: name another file")
    try:
        from .._drawing.gif import Recorder
    except ImportError as error:
        raise UsageError("--gif needs Pillow: pip install pillow") from error
    return Recorder(grid)


def _execute(program: Path) -> tuple[int, str]:
    """Run the program as a board would. Return its exit status and its last words."""
    folder = program.resolve().parent
    sys.path[:] = [str(folder), *sys.path, str(folder / "lib")]
    sys.argv = [str(program)]
    try:
        runpy.run_path(str(program), run_name="__main__")
    except (_Stop, KeyboardInterrupt):
        pass
    except SystemExit as end:
        if end.code is None or isinstance(end.code, int):
            return end.code or 0, ""
        return 1, f"{end.code}\n"
    except Exception as error:
        trace = error.__traceback__
        while trace and trace.tb_frame.f_code.co_filename != str(program):
            trace = trace.tb_next
        return 1, "".join(traceback.format_exception(type(error), error, trace))
    return 0, ""


class _Run:
    """Takes the program's frames, and wraps up when it ends."""

    def __init__(self, args: Namespace, console: Console) -> None:
        self._args = args
        self._console = console
        self._grid = options.layout_of(args)
        self._recorder = args.gif and _recorder(args.gif, args.program, self._grid)
        self._gif_path = args.gif and args.gif.resolve()  # the program may change the folder
        self._wiring = Wiring(args.part, self._on_frame)
        self._screen = ExitStack()
        self._frames = 0
        self._stops = 0

    def execute(self) -> int:
        with self._screen, virtual_board(self._wiring):
            if not self._args.colors:
                view = live_view(self._console, self._wiring.chains, self._grid)
                self._screen.enter_context(view)
            status, last_words = _execute(self._args.program)
        sys.stderr.write(last_words)
        self._wrap_up(quiet=bool(status))
        return status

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

    def _stop(self) -> None:
        self._wiring.unplug(self._stop)
        self._stops += 1
        if self._stops > _IGNORED_STOPS:
            self._screen.close()
            self._wrap_up(quiet=False)
            os._exit(0)
        raise _Stop

    def _wrap_up(self, quiet: bool) -> None:
        if self._args.colors:
            for name, chain in self._wiring.chains.items():
                for fault in first_violations(chain):
                    print(f"{name}: broken: {fault}", file=sys.stderr)
        if not self._frames and not quiet:
            unsaved = ", so there is no GIF" if self._recorder else ""
            print(f"The program showed no frame{unsaved}. Does it call show()?", file=sys.stderr)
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
