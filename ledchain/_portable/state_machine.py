"""A PIO state machine that sends from two buffers in turn, so that neither changes under DMA."""

import time

if False:
    from typing import Any

    from .._default_part import Timing

_FIFO_BITS = 9 * 32  # eight words, and the one being shifted out


class StateMachine:
    def __init__(self, pin: "Any", strands: int, frame_bytes: int) -> None:
        self._pin = pin
        self._strands = strands
        self._machine: "Any" = None
        self._power: "Any" = None
        try:
            self._find_hardware()
        except ImportError as error:
            raise RuntimeError(
                "SK6812_PIO needs rp2pio, which only CircuitPython on an RP2040 or RP2350 has."
                + " Use SK6812_SPI or SK6812 here"
            ) from error
        self._free, self._busy = bytearray(frame_bytes), bytearray(frame_bytes)

    def _find_hardware(self) -> None:
        import bitops
        import microcontroller
        import rp2pio

        self._new_machine = rp2pio.StateMachine
        self.transpose = bitops.bit_transpose
        self.system_hz: int = microcontroller.cpu.frequency

    def real_rate_hz(self, asked_hz: int) -> int:
        """The rate that the divider gives, which only a running machine tells; 0 if it has none."""
        if asked_hz > self.system_hz:
            return 0
        wait_for_data = memoryview(b"\x40\x60").cast("H")  # out y, 32
        machine = self._claim(wait_for_data, asked_hz)
        try:
            return int(machine.frequency)
        finally:
            machine.deinit()

    def start(self, program: "Any", asked_hz: int, timing: "Timing") -> None:
        self._started_with = (program, asked_hz, timing)
        self._machine = self._claim(program, asked_hz)
        self._has_sent = False
        # CircuitPython 9.2.1 renamed it.
        self._pending = "pending_write" if hasattr(self._machine, "pending_write") else "pending"
        # A bound on the length of a bit, whichever delays were chosen.
        bit_ns = timing.period_ns + timing.one_high_ns[1] + timing.zero_low_ns
        self._drain_s = _FIFO_BITS * bit_ns / 1e9 + timing.reset_us / 1e6
        self._on_start()

    def _on_start(self) -> None:
        import atexit

        import board

        # The end of code.py stops a state machine at once, in the middle of its last frame.
        self._at_exit = self._finish
        atexit.register(self._at_exit)
        if self._pin is getattr(board, "NEOPIXEL", None):
            from .power_switch import switch_on

            self._power = switch_on(board)

    def _claim(self, program: "Any", asked_hz: int) -> "Any":
        try:
            return self._new_machine(
                program,
                frequency=asked_hz,
                first_out_pin=self._pin,
                out_pin_count=self._strands,
                auto_pull=True,
                pull_threshold=32,
                out_shift_right=self._strands > 1,
                user_interruptible=False,  # half a frame would leave the program out of step
            )
        except (RuntimeError, TypeError, ValueError) as error:
            from .pin_error import cannot_start_pio

            raise cannot_start_pio(error, self._strands) from error

    def free_buffer(self) -> bytearray:
        """The buffer for the next frame. This waits while the last frame has not yet begun."""
        if not self._machine:
            self.start(*self._started_with)  # a deinit that failed is being tried again
        while getattr(self._machine, self._pending):
            pass
        return self._free

    def send_buffer(self) -> None:
        words = memoryview(self._free).cast("I")
        # A board takes Ctrl-C only at a branch or after a call, so the write is sure to follow.
        self._free, self._busy = self._busy, self._free
        self._has_sent = True
        try:
            self._machine.background_write(words, swap=self._strands == 1)
        except OSError as error:
            self._has_sent = False  # only the first write claims a channel
            raise RuntimeError(
                "SK6812_PIO found no free DMA channel. deinit() something that uses one,"
                + " such as audio, or use SK6812"
            ) from error

    def _finish(self) -> None:
        """Wait until the last frame and its reset have left the pins."""
        if self._has_sent:  # before that, `writing` is always true
            while self._machine.writing:
                pass
            time.sleep(self._drain_s + 0.002)  # a sleep may be a tick short

    def deinit(self) -> None:
        if self._machine:
            self._finish()
            self._on_stop()
            machine, self._machine = self._machine, None
            machine.deinit()

    def _on_stop(self) -> None:
        import atexit

        atexit.unregister(self._at_exit)
        if self._power:
            self._power.deinit()
