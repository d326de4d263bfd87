"""An SPI bus that threads and signal handlers share. Blinka's ``try_lock`` is a plain flag."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any, TypeVar

from .adapters import usb_adapter
from .forks import watch_forks
from .turns import turns_on

Result = TypeVar("Result")

_PATIENCE_S = 1
_ASK_EVERY_S = 0.005


class SharedBus:
    def __init__(self, spi: Any, baudrate: int, phase: int) -> None:
        self._spi = spi
        self._settings = {"baudrate": baudrate, "polarity": 0, "phase": phase}
        self._holds_lock = False
        self.turns = turns_on(spi)
        # A USB adapter is in the middle of a command, and its library may hold a lock.
        self.turns.is_reentrant = getattr(spi, "is_reentrant", not usb_adapter(spi))
        watch_forks(self)

    def after_fork(self) -> None:
        self._unlock()

    def read_rate_hz(self) -> int | None:
        try:
            return int(self.turns.hold(self._while_locked, lambda: self._spi.frequency))
        except (AttributeError, NotImplementedError):
            return None

    def send(self, encode: Callable[[bytearray], bytearray], colors: bytearray) -> None:
        """The chain's ``show`` has the turn already."""
        if not self._holds_lock:
            self._while_locked(lambda: self._spi.write(encode(colors)))
            return
        # A signal handler has interrupted a frame of ours, and borrows its lock.
        was_free = self._spi.try_lock()
        try:
            self._spi.configure(**self._settings)
            self._spi.write(encode(colors))
        finally:
            if was_free:
                self._spi.unlock()

    def wait(self) -> None:
        self.turns.wait()  # a write returns when it has ended

    def open(self) -> None:
        """The bus is the caller's to open and close."""

    deinit = open

    def _while_locked(self, action: Callable[[], Result]) -> Result:
        # Ctrl-C can come between any two lines, so the unlock is in the try and after it.
        try:
            self._lock()
            self._spi.configure(**self._settings)
            result = action()
            self._unlock()
        except BaseException as error:
            self._unlock()
            if isinstance(error, AttributeError) and getattr(self._spi, "_spi", self) is None:
                raise RuntimeError(  # Blinka's deinit only forgets its device
                    "the SPI bus was deinitialized. Make a new bus, and a new chain on it"
                ) from None
            if type(error) is Exception and isinstance(error.__cause__, OSError):
                raise OSError(error.__cause__.errno, str(error)) from error  # PureIO's timeout
            raise
        return result

    def _lock(self) -> None:
        for _ in range(round(_PATIENCE_S / _ASK_EVERY_S)):
            self._holds_lock = True  # in case Ctrl-C comes before the answer is stored
            self._holds_lock = self._spi.try_lock()
            if self._holds_lock:
                return
            time.sleep(_ASK_EVERY_S)
        raise RuntimeError(
            "the SPI bus stayed locked for a second. Whatever called try_lock() must unlock() it."
            " A thread that uses the bus in a loop must sleep for 10 ms between its turns"
        )

    def _unlock(self) -> None:
        if self._holds_lock:
            self._spi.unlock()
            self._holds_lock = False
