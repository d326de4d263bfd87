"""A pin under Blinka, or a virtual one. Their backends may fail, and do not all keep a reset."""

import time

from .._portable import pin as portable
from .._portable.pin_error import explain

if False:
    from typing import Any

_BYTE_US = 10


def _now_us() -> int:
    return time.monotonic_ns() // 1000


class Pin(portable.Pin):
    _returns_early = False

    def _open(self, pin: "Any") -> None:
        self._is_virtual = hasattr(pin, "neopixel_write")
        if self._is_virtual:
            self._module, self.output = type(pin), pin
        else:
            super()._open(pin)
        self._silent_us = _now_us()  # when the wire last fell silent

    def write(self, colors: bytearray) -> None:
        self._keep_reset()
        self.buffer[:] = colors
        start_us = _now_us()
        try:
            self._module.neopixel_write(self.output, self.buffer)
        except Exception as error:
            raise explain(error) from error
        finally:
            # A backend that ever returned clearly sooner than the wire allows sends in the
            # background, and may have only just begun.
            now_us, wire_us = _now_us(), _BYTE_US * len(colors)
            self._returns_early |= now_us - start_us < 0.9 * wire_us
            self._silent_us = max(now_us, (now_us if self._returns_early else start_us) + wire_us)

    def _keep_reset(self) -> None:
        wait_us = self._silent_us + self._reset_us + 32 - _now_us()  # with a little to spare
        if wait_us > 0:
            time.sleep(wait_us / 1e6)

    def deinit(self) -> None:
        self._keep_reset()
        if not self._is_virtual:
            super().deinit()
