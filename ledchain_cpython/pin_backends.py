"""What each of Blinka's ``neopixel_write`` backends needs so as not to crash or stay dark.

Both Pi backends keep one global state, which Blinka offers no public way to reach.
"""

from __future__ import annotations

import atexit
import time
from collections.abc import Callable
from functools import partial
from types import SimpleNamespace
from typing import Any
from weakref import WeakKeyDictionary, WeakValueDictionary

from .raspberry_pi import claim_pins, release_pins, warn_of_i2s
from .rp1_device import FIFO_WORDS, MOST_BYTES
from .turns import turns_on

# Pins that one PWM channel drives together, on a Pi 4 or older.
_PWM_TWINS = {12: 18, 18: 12, 13: 19, 19: 13}
_MOSI = 10
_PI_4_CHAINS: WeakValueDictionary[int, Pi4] = WeakValueDictionary()  # by GPIO

# The Pi 5's backend.
_WORD_BYTES = 4
_BYTE_S = 10e-6
_FIFO_S = (FIFO_WORDS + 1) * _WORD_BYTES * _BYTE_S  # with the word that is being shifted out
_LONGEST_OVERHEAD_S = 0.003  # it waits 1 ms, and may restart its machine
_WRITES_TO_TRUST_A_KERNEL = 4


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

    def claim(self, pin: Any, size: int, claim_output: Callable[[], Any]) -> Any:
        return claim_output()

    def write(self, output: Any, buffer: bytearray) -> None:
        self._write(output, buffer)

    def stop(self, buffer: bytearray) -> None:
        """Called before the pin is released."""


class Pi4(Backend):
    """rpi_ws281x, which Blinka starts again whenever it is handed another buffer."""

    def claim(self, pin: Any, size: int, claim_output: Callable[[], Any]) -> Any:
        self._gpio = pin.id
        if _PWM_TWINS.get(pin.id) in _PI_4_CHAINS:
            raise ValueError(
                f"D{pin.id} and D{_PWM_TWINS[pin.id]} share one PWM channel on this Pi,"
                " so their chains would show the same colours"
            )
        warn_of_i2s([pin.id])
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


class _SharedMachine:
    """The one state machine of the Pi 5's backend, which it restarts for each other pin."""

    def __init__(self) -> None:
        #: The size of each chain's frames.
        self.sizes: WeakKeyDictionary[Pi5, int] = WeakKeyDictionary()
        self.gpio: int | None = None  # that it last drove, unless it has been freed since
        self.size = 0  # of every write, which the backend remembers even then
        self._silent_s: float | None = 0.0  # None while a write may begin at any moment
        self._long_frames = 0
        self._has_queued = False
        atexit.register(self.wait)

    def padded(self, frame: bytearray) -> bytearray:
        """Each change of size sets the DMA up again, which can hang a Pi with an older kernel."""
        size = -(-max([len(frame), *self.sizes.values()]) // _WORD_BYTES) * _WORD_BYTES
        if self.gpio is not None:
            size = max(size, self.size)
        elif size == self.size:  # freeing drops the DMA, and only a new size brings it back
            size += _WORD_BYTES
        return frame + bytes(size - len(frame))

    def send(self, gpio: int, frame: bytearray, write: Callable[[bytearray], None]) -> None:
        """Return when the frame has ended, so that nothing can cut it, on any kernel."""
        self.wait()
        self._silent_s = None
        frame, start_s = self.padded(frame), time.monotonic()
        if len(frame) <= MOST_BYTES:  # or the backend refuses it
            self.gpio, self.size = gpio, len(frame)
        write(frame)
        now_s, frame_s = time.monotonic(), _BYTE_S * len(frame)
        # An older kernel returns when the DMA has ended, and a newer one when it has begun.
        # One quick write proves the second. A slow one proves nothing, so it takes several.
        has_ended = False
        if frame_s > _LONGEST_OVERHEAD_S:
            self._has_queued |= now_s - start_s < frame_s - 2 * _FIFO_S
            self._long_frames += 1
            has_ended = self._long_frames >= _WRITES_TO_TRUST_A_KERNEL and not self._has_queued
        self._silent_s = now_s + _FIFO_S + (0 if has_ended else frame_s)
        self.wait()

    def wait(self) -> None:
        if self._silent_s is None:
            self._silent_s = time.monotonic() + _FIFO_S + _BYTE_S * self.size
        time.sleep(max(0, (self._silent_s or 0) - time.monotonic()))


class Pi5(Backend):
    """A state machine of the RP1, which takes over a pin only when it starts or changes pins."""

    _machine = _SharedMachine()

    def claim(self, pin: Any, size: int, claim_output: Callable[[], Any]) -> Any:
        self._gpio = pin.id
        warn_of_i2s([pin.id])
        claim_pins([pin.id], self)  # the kernel does not know of SK6812_PIO's
        try:
            self._let_go_of_pin()  # an earlier chain on it may have been dropped with no deinit
            output = claim_output()
        except BaseException:
            release_pins(self)
            raise
        if size <= MOST_BYTES:
            self._machine.sizes[self] = size
        return output

    def write(self, output: Any, buffer: bytearray) -> None:
        self.turns.is_reentrant = True  # the write is one call into C
        self._machine.send(self._gpio, buffer, partial(self._write, output))

    def stop(self, buffer: bytearray) -> None:
        self._machine.sizes.pop(self, None)
        self._let_go_of_pin()
        release_pins(self)

    def _let_go_of_pin(self) -> None:
        if self._machine.gpio == self._gpio:
            self._machine.wait()
            self._state.free_pio()
            self._machine.gpio = None
