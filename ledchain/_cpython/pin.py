"""A pin under Blinka, or a virtual one. Their backends may fail, and do not all keep a reset."""

import time

from .._portable import pin as portable
from .._portable.pin_error import cannot_write
from .pin_backends import Backend, backend_for

if False:
    from typing import Any

_BYTE_US = 10


def _now_us() -> int:
    return time.monotonic_ns() // 1000


class Pin(portable.Pin):
    _returns_early = False

    def _claim(self) -> "Any":
        self._silent_us = _now_us()  # when the wire last fell silent
        self._is_virtual = hasattr(self._pin, "neopixel_write")
        if self._is_virtual:
            self._backend = Backend(type(self._pin), self._pin)
        else:
            self._backend = backend_for(__import__("neopixel_write"))
        self.turns = self._backend.turns
        if self._is_virtual:
            return self._pin
        return self.turns.hold(self._backend.claim, self._pin, super()._claim)

    def write(self, colors: bytearray) -> None:
        if not self.output:
            self._open()  # a deinit that failed is being tried again
        self._wait_for_reset()
        self.buffer[:] = colors
        start_us = _now_us()
        try:
            self._backend.write(self.output, self.buffer)
        except Exception as error:
            raise cannot_write(error) from error
        finally:
            # A backend that ever returned clearly sooner than the wire allows sends in the
            # background, and may have only just begun.
            now_us, wire_us = _now_us(), _BYTE_US * len(colors)
            self._returns_early |= now_us - start_us < 0.9 * wire_us
            self._silent_us = max(now_us, (now_us if self._returns_early else start_us) + wire_us)

    def _wait_for_reset(self) -> None:
        wait_us = self._silent_us + self._reset_us + 32 - _now_us()  # with a little to spare
        if wait_us > 0:
            time.sleep(wait_us / 1e6)

    def deinit(self) -> None:
        if self.output and not self._is_virtual:
            self._wait_for_reset()
            self._backend.stop(self.buffer)
            super().deinit()
