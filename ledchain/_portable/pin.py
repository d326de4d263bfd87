"""A pin that sends through ``neopixel_write``."""

import sys
import time

if False:
    from typing import Any


class Pin:
    def __init__(self, pin: "Any", size: int, reset_us: int) -> None:
        # Blinka restarts its DMA driver whenever it is handed another buffer object.
        self.buffer = bytearray(size)
        self._pin = pin
        self._reset_us = reset_us
        self._power: "Any" = None
        self._open()

    def _open(self) -> None:
        try:
            self.output: "Any" = self._claim()
        except Exception as error:
            from .pin_error import cannot_open

            raise cannot_open(error) from error

    def _claim(self) -> "Any":
        self._module: "Any" = __import__("neopixel_write")
        import board
        from digitalio import DigitalInOut

        output = DigitalInOut(self._pin)
        output.switch_to_output(False)
        if self._pin is getattr(board, "NEOPIXEL", None):
            from .power_switch import switch_on

            self._power = switch_on(board)
        return output

    def write(self, colors: bytearray) -> None:
        if not self.output:
            self._open()  # a deinit that failed is being tried again
        self.buffer[:] = colors
        self._module.neopixel_write(self.output, self.buffer)
        # Every firmware but the bare-metal Pi's keeps frames at least 976 us apart.
        if self._reset_us >= 976 or sys.platform == "BROADCOM":
            time.sleep(self._reset_us / 1e6 + 0.002)  # a sleep may be a tick short

    def deinit(self) -> None:
        for claimed in (self.output, self._power):
            if claimed:
                claimed.deinit()
        self.output = self._power = None
