"""Runs a board program, and makes sure that it ends when it is told to."""

from __future__ import annotations

import runpy
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from .missing import advice_for, advice_for_attribute

# How long a program may take over its own cleanup. One that goes on has swallowed the stop.
_GRACE_S = 2


class _Stop(BaseException):
    """Ends the program, past its ``except Exception``."""


class Program:
    """``on_stuck`` is called from another thread if the program will not end."""

    def __init__(self, path: Path, on_stuck: Callable[[], None]) -> None:
        self._path = path
        self._watchdog = threading.Timer(_GRACE_S, on_stuck)
        self._watchdog.daemon = True
        self._is_stopping = threading.Event()
        self._threads_before = set(threading.enumerate())

    @property
    def was_stopped(self) -> bool:
        """Whether it was told to end, and did not end by itself."""
        return self._is_stopping.is_set()

    def stop(self) -> NoReturn:
        """Call this from the program's own code."""
        self._start_watchdog()
        # In any other thread, only SystemExit ends it without a traceback.
        raise _Stop if threading.current_thread() is threading.main_thread() else SystemExit

    def threads_left(self) -> list[threading.Thread]:
        """Those that would keep the process alive."""
        return [
            thread
            for thread in set(threading.enumerate()) - self._threads_before
            if not thread.daemon
        ]

    def execute(self) -> tuple[int, str]:
        """Return the exit status, and the program's last words."""
        folder = self._path.resolve().parent
        sys.path[:] = [str(folder), *sys.path, str(folder / "lib")]
        sys.argv = [str(self._path)]
        try:
            with self._watching_signals():
                runpy.run_path(str(self._path), run_name="__main__")
                while self.threads_left() and not self._is_stopping.wait(0.05):
                    pass
        except (_Stop, KeyboardInterrupt):
            pass
        except SystemExit as end:
            if end.code is None or isinstance(end.code, int):
                return end.code or 0, ""
            return 1, f"{end.code}\n"
        except Exception as error:
            return 1, self._traceback(error, folder / "lib")
        finally:
            self._watchdog.cancel()
        return 0, ""

    def _start_watchdog(self) -> None:
        if not self._is_stopping.is_set():
            self._is_stopping.set()
            self._watchdog.start()

    @contextmanager
    def _watching_signals(self) -> Iterator[None]:
        def interrupt(*_: object) -> NoReturn:
            self._start_watchdog()
            raise KeyboardInterrupt

        numbers = [
            number
            for number in (signal.SIGINT, signal.SIGTERM)
            if signal.getsignal(number) is signal.default_int_handler
            and threading.current_thread() is threading.main_thread()
        ]
        for number in numbers:
            signal.signal(number, interrupt)
        try:
            yield
        finally:
            for number in numbers:
                signal.signal(number, signal.default_int_handler)

    def _traceback(self, error: Exception, lib_folder: Path) -> str:
        trace = error.__traceback__
        while trace and trace.tb_frame.f_code.co_filename != str(self._path):
            trace = trace.tb_next
        text = "".join(traceback.format_exception(type(error), error, trace))
        if isinstance(error, ImportError) and error.name and not error.path:
            text += advice_for(error.name, lib_folder)
        if isinstance(error, AttributeError):
            text += advice_for_attribute(error)
        return text
