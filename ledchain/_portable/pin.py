"""A pin that sends through ``neopixel_write``."""

import sys
import time

if False:
    from typing import Any


class Pin:
    def __init__(self, pin: "Any", size: int, reset_us: int) -> None:
        # Blinka restarts its DMA driver whenever it is handed another buffer object.
        self.buffer = bytearray(size)
        self._reset_us = reset_us
        self._power: "Any" = None
        try:
            self._open(pin)
        except Exception as error:
            from .pin_error import explain

            raise explain(error) from error

    def _open(self, pin: "Any") -> None:
        self._module: "Any" = __import__("neopixel_write")
        import board
        from digitalio import DigitalInOut

        self.output = DigitalInOut(pin)
        self.output.switch_to_output(False)
        if pin is getattr(board, "NEOPIXEL", None):
            from .power_switch import switch_on

            self._power = switch_on(board)

    def write(self, colors: bytearray) -> None:
        self.buffer[:] = colors
        self._module.neopixel_write(self.output, self.buffer)
        self._keep_reset()

    def _keep_reset(self) -> None:
        # Every firmware but the bare-metal Pi's keeps frames at least 976 us apart.
        if self._reset_us >= 976 or sys.platform == "BROADCOM":
            time.sleep(self._reset_us / 1e6 + 0.002)  # a sleep may be a tick short

    def deinit(self) -> None:
        self.output.deinit()
        if self._power:
            self._power.deinit()
