"""``SK6812_PIO``'s port on a Raspberry Pi 5. One frame is on the wire, and one more may wait."""

from __future__ import annotations

import multiprocessing
import os
import threading
import time
import weakref
from array import array
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from multiprocessing.util import Finalize
from typing import Any

from . import raspberry_pi
from .background import Action, Background, Stuck
from .forks import watch_forks
from .rp1_device import FIFO_WORDS, MOST_BYTES, SYSTEM_HZ, Rp1Device, divider_for
from .transpose import transpose
from .turns import Turns

# The count, the reset, and at least one byte of padding.
_FRAMING_BYTES = 9
# The first kernels give a write up after one second.
_LONGEST_FRAME_S = 0.9
_PATIENCE_S = 2  # beyond the frames that may be ahead of a job


def most_leds_per_strand(strands: int, bpp: int, bit_ns: float) -> int:
    """As many as one write to the kernel takes."""
    by_size = (MOST_BYTES - _FRAMING_BYTES) // (bpp if strands == 1 else 8 * bpp)
    return min(by_size, int(_LONGEST_FRAME_S * 1e9 / (8 * bpp * bit_ns)))


class Rp1Pio:
    system_hz = SYSTEM_HZ
    transpose = staticmethod(transpose)

    def __init__(
        self, options: Mapping[str, Any], lengths: list[int], bpp: int, frame_bytes: int
    ) -> None:
        self.turns = Turns()
        self.turns.is_reentrant = True  # a frame is handed over whole
        self._gpios = _gpios_from(options["first_out_pin"], len(lengths))
        self._shifts_right = options["out_shift_right"]
        self._longest_strand = max(lengths)
        self._bpp = bpp
        self._is_open = False
        self._process_id: int | None = None
        self._buffer = bytearray(frame_bytes)

    def real_rate_hz(self, asked_hz: int) -> int:
        return 256 * SYSTEM_HZ // divider_for(asked_hz)

    def load(self, program: array[int], asked_hz: int, bit_ns: int, reset_us: int) -> None:
        strands = len(self._gpios)
        most_leds = most_leds_per_strand(strands, self._bpp, bit_ns)
        if self._longest_strand > most_leds:
            raise RuntimeError(
                f"a strand of {self._longest_strand} LEDs is too long for a Pi 5, which must send"
                f" a frame from one DMA buffer. Use at most {most_leds} LEDs on each strand"
            )
        raspberry_pi.refuse_pins_of_buses(self._gpios)
        raspberry_pi.warn_of_i2s(self._gpios)
        queued_bits = (FIFO_WORDS + 1) * (32 if strands == 1 else 4)
        self._wire = _Wire(
            partial(Rp1Device, self._gpios, self._shifts_right),
            (program, asked_hz, len(self._buffer)),
            frame_s=8 * self._bpp * self._longest_strand * bit_ns / 1e9,
            drain_s=queued_bits * bit_ns / 1e9 + reset_us / 1e6,
        )
        # This runs when the chain is dropped, or the program ends.
        weakref.finalize(self, self._wire.call_end)

    def open(self) -> None:
        if self._is_open:
            return
        try:
            self._claim_pins()
            self._wire.call(self._wire.open)
            self._is_open = True
        except BaseException:
            self.deinit()
            raise

    def free_buffer(self) -> bytearray:
        return self._buffer  # each frame is copied out of it

    def send_buffer(self) -> None:
        words = array("I", self._buffer)
        if len(self._gpios) == 1:
            words.byteswap()  # which an RP2040's DMA does
        is_main_thread = threading.current_thread() is threading.main_thread()
        write = partial(self._wire.write, words.tobytes(), is_main_thread)
        self._wire.call(self._wire.open, then=write)
        if self._wire.is_ending:
            self.wait()  # this is an atexit function, and nothing else will
        elif multiprocessing.parent_process() and self._process_id != os.getpid():
            self._process_id = os.getpid()  # such a child ends with no atexit
            Finalize(self, self._wire.call_end, exitpriority=0)

    def wait(self) -> None:
        self.turns.hold(self._wire.call, self._wire.wait)

    def deinit(self) -> None:
        try:
            self._is_open = False
            self._wire.call(self._wire.close)
        except RuntimeError:
            self._wire.call(self._wire.close)  # a stall has opened another machine
            raise
        finally:
            raspberry_pi.release_pins(self)

    def _claim_pins(self) -> None:
        try:
            raspberry_pi.claim_pins(self._gpios, self)
        except ValueError as error:
            raise ValueError(f"{error}. Choose other pins, or deinit() that chain") from None


class _Wire:
    """Knows when the pins fall silent, which no kernel tells. ``call`` runs its other methods."""

    def __init__(
        self,
        new_device: Callable[[], Rp1Device],
        settings: tuple[array[int], int, int],
        frame_s: float,
        drain_s: float,
    ) -> None:
        self._new_device = new_device
        self._settings = settings
        self._patience_s = _PATIENCE_S + 4 * (frame_s + drain_s)
        self._device, self._background = new_device(), Background(self._patience_s)
        self._last_write: Action | None = None
        self._frame_s = frame_s
        self._drain_s = drain_s  # from the DMA's end to the reset's
        self._silent_at_s = 0.0
        self.is_ending = False
        watch_forks(self)

    def after_fork(self) -> None:
        self._device.let_go()  # the child's first frame claims a machine of its own

    def call(self, action: Action, then: Action | None = None) -> None:
        background, self._last_write = self._background, then or self._last_write
        try:
            background.call(action, then)
        except Stuck:
            if background is self._background:  # or a signal handler has seen to it
                self._start_afresh()
            raise RuntimeError(
                "the Pi 5's PIO failed to send a frame (its DMA has stalled). It was sent again on"
                f" another state machine. If this keeps happening, run: {raspberry_pi.UPGRADE}"
            ) from None

    def call_end(self) -> None:
        for _ in range(2):  # after a stall, the last frame is on its way again
            with suppress(RuntimeError):
                return self.call(self.end)

    def _start_afresh(self) -> None:
        """A newer kernel's write waits for ever. Only the end of the process frees its machine."""
        stalled = self._device
        self._device, self._background = self._new_device(), Background(self._patience_s)
        stalled.close()
        self._silent_at_s = time.monotonic() + self._drain_s
        with suppress(RuntimeError, Stuck):
            self._background.call(self.open, self._last_write)  # it may be the blank frame

    def open(self) -> None:
        if not self._device.is_open:
            self.wait()
            self._device.open(*self._settings)

    def write(self, frame: bytes, is_from_main_thread: bool) -> None:
        if self.is_ending and not is_from_main_thread:
            return  # the end of the process would cut a daemon thread's frame
        device, start_s = self._device, time.monotonic()
        was_silent = start_s >= self._silent_at_s
        # This guess is for a child that is forked meanwhile.
        self._silent_at_s = start_s + 2 * (self._frame_s + self._drain_s)
        try:
            device.write(frame)
        except OSError as error:
            device.close()  # a lost word would leave the program out of step for good
            self._silent_at_s = time.monotonic() + self._drain_s
            raise RuntimeError(
                f"the Pi 5's PIO failed to send a frame ({error}). The next one starts afresh"
            ) from error
        # The DMA may only just have begun, unless the write had the wire for a whole frame's time.
        now_s = time.monotonic()
        has_ended = was_silent and now_s - start_s >= self._frame_s - self._drain_s
        self._silent_at_s = now_s + self._drain_s + (self._drain_s if has_ended else self._frame_s)

    def wait(self) -> None:
        time.sleep(max(0, self._silent_at_s - time.monotonic()))

    def close(self) -> None:
        if self._device.is_open:
            # With a frame's time to spare, since a stall lengthens a frame and closing cuts it.
            time.sleep(max(0, self._silent_at_s + self._frame_s - time.monotonic()))
            self._device.close()

    def end(self) -> None:
        self.is_ending = True
        self.close()


def _gpios_from(pin: Any, strands: int) -> range:
    first = getattr(pin, "id", None)
    if not isinstance(first, int):
        raise TypeError(f"pin must be one of the board's pins, such as board.D16, not {pin!r:.80}")
    gpios = range(first, first + strands)
    if gpios[-1] not in raspberry_pi.PI_5_GPIOS:
        raise ValueError(
            f"this would need D{gpios[-1]}, and a Pi 5's pins end at D27."
            f" Start at D{len(raspberry_pi.PI_5_GPIOS) - strands} or lower"
        )
    return gpios
