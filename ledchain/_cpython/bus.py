"""An SPI bus that threads and signal handlers share. Blinka's ``try_lock`` is a plain flag."""

from functools import partial

from .._portable import bus as portable
from . import transfers
from .turns import turns_on

if False:
    from collections.abc import Callable
    from typing import Any


class Bus(portable.Bus):
    def __init__(self, spi: "Any", baudrate: int, phase: int = 0) -> None:
        super().__init__(spi, baudrate, phase)
        self._settings = {"baudrate": baudrate, "polarity": 0, "phase": phase}
        self.turns = turns_on(spi)
        # A USB adapter is in the middle of a command, and its library may hold a lock.
        self.turns.is_reentrant = getattr(spi, "is_reentrant", not transfers.usb_adapter(spi))

    def keep_in_one_transfer(self, frame_bytes: int, leds_in: "Callable[[int], int]") -> None:
        transfers.keep_in_one_transfer(self._spi, frame_bytes, leds_in, partial(self.send, bytes))

    def send(self, encode: "Any", frame: object) -> None:
        if not self._holds_lock:
            super().send(encode, frame)
            return
        # A signal handler has interrupted a frame of ours, and borrows its lock.
        was_free = self._spi.try_lock()
        try:
            self._spi.configure(**self._settings)
            self._spi.write(encode(frame))
        finally:
            if was_free:
                self._spi.unlock()

    def _while_locked(self, action: "Any") -> "Any":
        return self.turns.hold(super()._while_locked, action)
