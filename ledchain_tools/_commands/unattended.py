"""Keeps a command that drives LEDs going, and able to blank them, whatever its terminal does."""

from __future__ import annotations

import errno
import io
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from queue import SimpleQueue
from typing import IO, cast

from rich.console import Console

from .._drawing.terminal import make_console

_MOST_WAITING_BYTES = 1 << 20
_PATIENCE_S = 1
_ASK_EVERY_S = 0.005


class _Outlet(io.TextIOBase):
    """Another thread does the writing. What cannot be written is dropped."""

    def __init__(self, stream: IO[str], is_lossless: bool) -> None:
        #: Whether to wait for a slow reader, which only a preview may.
        self.is_lossless = is_lossless
        self.last_errno: int | None = None
        self._file = stream.fileno()
        self._encoding = getattr(stream, "encoding", None) or "utf-8"
        self._is_terminal = stream.isatty()
        self._chunks: SimpleQueue[bytes] = SimpleQueue()
        self._given_bytes = self._done_bytes = 0
        self._lock = threading.RLock()
        threading.Thread(target=self._write_chunks, daemon=True).start()

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return self._encoding

    def isatty(self) -> bool:
        return self._is_terminal

    def fileno(self) -> int:
        return self._file

    def write(self, text: str) -> int:
        while self.is_lossless and self._is_full():
            time.sleep(_ASK_EVERY_S)
        if text and not self._is_full():
            chunk = text.encode(self._encoding, "replace")
            with self._lock:
                self._chunks.put(chunk)
                self._given_bytes += len(chunk)
        return len(text)

    def finish(self) -> None:
        end_s = time.monotonic() + _PATIENCE_S
        while self._done_bytes < self._given_bytes:
            if not self.is_lossless and time.monotonic() > end_s:
                break
            time.sleep(_ASK_EVERY_S)
        self._chunks.put(b"")

    def _is_full(self) -> bool:
        return self._given_bytes - self._done_bytes > _MOST_WAITING_BYTES

    def _write_chunks(self) -> None:
        for chunk in iter(self._chunks.get, b""):
            rest = memoryview(chunk)
            try:
                while rest:
                    rest = rest[os.write(self._file, rest) :]
            except OSError as error:
                self.last_errno = error.errno
            self._done_bytes += len(chunk)


class Unattended:
    """Write only to ``console`` and ``sys.stderr``, and ask ``should_end`` now and then."""

    def __init__(self, console: Console, has_real_leds: bool) -> None:
        self.console = console
        self._has_real_leds = has_real_leds
        self._outlets: list[_Outlet] = []
        self._ends_on_hang_up = False

    def should_end(self, needs_reader: bool) -> bool:
        """Whether the terminal has closed or, if one is needed, the pipe's reader has left."""
        return any(
            (outlet.last_errno == errno.EIO and outlet.isatty() and self._ends_on_hang_up)
            or (outlet.last_errno == errno.EPIPE and needs_reader and outlet is self.console.file)
            for outlet in self._outlets
        )

    @contextmanager
    def running(self) -> Iterator[None]:
        """The first signal ends this block. Open the LEDs inside it."""
        with ExitStack() as stack:
            self._watch_signals(stack)
            errors = self._outlet_for(sys.stderr, stack)
            stack.enter_context(redirect_stdout(errors))
            stack.enter_context(redirect_stderr(errors))
            self.console = make_console(self._outlet_for(self.console.file, stack))
            try:
                yield
            except KeyboardInterrupt:
                self._stop_waiting()

    def _outlet_for(self, stream: IO[str], stack: ExitStack) -> IO[str]:
        try:
            outlet = _Outlet(stream, is_lossless=not self._has_real_leds)
        except io.UnsupportedOperation:
            return stream  # it is in memory, and cannot block
        self._outlets.append(outlet)
        stack.callback(outlet.finish)
        return cast("IO[str]", outlet)

    def _watch_signals(self, stack: ExitStack) -> None:
        def interrupt(*_: object) -> None:
            for number in numbers:  # a hang-up often comes twice, and must not cut the blanking
                signal.signal(number, signal.SIG_IGN if number != signal.SIGINT else interrupt)
            self._stop_waiting()
            raise KeyboardInterrupt

        if threading.current_thread() is not threading.main_thread():
            return
        names = [name for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
        # One that is ignored, as SIGHUP is under nohup, stays so.
        numbers = [n for n in map(signal.Signals.__getitem__, names) if not _is_ignored(n)]
        self._ends_on_hang_up = "SIGHUP" in [number.name for number in numbers]
        for number in numbers:
            stack.callback(signal.signal, number, signal.signal(number, interrupt))

    def _stop_waiting(self) -> None:
        for outlet in self._outlets:
            outlet.is_lossless = False


def _is_ignored(number: signal.Signals) -> bool:
    return signal.getsignal(number) == signal.SIG_IGN
