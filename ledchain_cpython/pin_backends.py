"""What each of Blinka's ``neopixel_write`` backends needs so as not to crash or stay dark.

Both Pi backends keep one global state, which Blinka offers no public way to reach.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any
from weakref import WeakValueDictionary

from .raspberry_pi import claim_pins, release_pins
from .turns import turns_on

# Pins that one PWM channel drives together, on a Pi 4 or older.
_PWM_TWINS = {12: 18, 18: 12, 13: 19, 19: 13}
_MOSI = 10
_PI_4_CHAINS: WeakValueDictionary[int, Pi4] = WeakValueDictionary()  # by GPIO


def backend_for(module: Any) -> Backend:
    """The care that a ``neopixel_write`` module needs."""
    inner = getattr(module, "_neopixel", None)
    if hasattr(inner, "free_pio"):
        return Pi5(module, inner)
    if hasattr(inner, "neopixel_cleanup"):
        return Pi4(module, inner)
    return Backend(module, module)


class Backend:
    def __init__(self, module: Any, state: Any) -> None:
        self._write = module.neopixel_write
        self._state = state
        self.turns = turns_on(state)

    def claim(self, pin: Any, claim_output: Callable[[], Any]) -> Any:
        return claim_output()

    def write(self, output: Any, buffer: bytearray) -> None:
        self._write(output, buffer)

    def stop(self, buffer: bytearray) -> None:
        """Called before the pin is released."""


class Pi4(Backend):
    """rpi_ws281x, which Blinka starts again whenever it is handed another buffer."""

    def claim(self, pin: Any, claim_output: Callable[[], Any]) -> Any:
        self._gpio = pin.id
        if _PWM_TWINS.get(pin.id) in _PI_4_CHAINS:
            raise ValueError(
                f"D{pin.id} and D{_PWM_TWINS[pin.id]} share one PWM channel on this Pi,"
                " so their chains would show the same colours"
            )
        if pin.id == _MOSI:
            # Releasing a claimed MOSI leaves it a plain GPIO, and SPI dead until a reboot.
            return SimpleNamespace(_pin=pin, deinit=lambda: None)
        output = claim_output()
        _PI_4_CHAINS[pin.id] = self
        return output

    def write(self, output: Any, buffer: bytearray) -> None:
        is_running = self.turns.is_reentrant = self._is_running_for(buffer)
        try:
            self._write(output, buffer)
        except BaseException:
            if not is_running:
                # Blinka keeps a half-built strip, and would segfault on using or freeing it.
                self._state._led_strip = None
            raise

    def stop(self, buffer: bytearray) -> None:
        _PI_4_CHAINS.pop(self._gpio, None)
        if self._is_running_for(buffer):
            try:
                self._state.neopixel_cleanup()  # waits for the frame
            finally:
                self._state._led_strip = None

    def _is_running_for(self, buffer: bytearray) -> bool:
        return self._state._led_strip is not None and self._state._buf is buffer


class Pi5(Backend):
    """A state machine of the RP1, which takes over a pin only when it starts or changes pins."""

    _last_words = 0
    _was_freed = False

    def claim(self, pin: Any, claim_output: Callable[[], Any]) -> Any:
        claim_pins([pin.id], self)  # the kernel does not know of SK6812_PIO's
        try:
            output = claim_output()
        except BaseException:
            release_pins(self)
            raise
        self._free()  # an earlier chain on this pin may have been dropped with no deinit
        return output

    def write(self, output: Any, buffer: bytearray) -> None:
        self.turns.is_reentrant = True  # the write is one call into C
        words = -(-len(buffer) // 4)
        if Pi5._was_freed and words == Pi5._last_words:
            # Freeing drops the DMA channel, and the backend asks for one only at a new size.
            self._write(output, buffer[:12] if words > 3 else buffer + bytes(12))
        Pi5._was_freed, Pi5._last_words = False, words
        self._write(output, buffer)

    def stop(self, buffer: bytearray) -> None:
        self._free()
        release_pins(self)

    def _free(self) -> None:
        time.sleep(0.001)  # a write returns with up to 640 us still queued
        Pi5._was_freed = True
        self._state.free_pio()
