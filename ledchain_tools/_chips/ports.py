"""A bus and a pin that the drivers accept, each with a virtual chain on its wire."""

from __future__ import annotations

import re
import time
from collections.abc import Callable, Sequence
from typing import Any

from .clocked import ClockedChain
from .single_wire import SingleWireChain
from .state_machine import VirtualStateMachine


def _bits_of(data: bytes) -> str:
    return bin(int.from_bytes(b"\1" + data, "big"))[3:]


class VirtualSPI:
    """A ``busio.SPI`` with a chain on MOSI, and on the clock too if the chain has one.

    Writes follow each other with no gap, which is the worst case for a reset.

    :param chain: The chain.
    :param real_rate: From the rate asked for to the real one, in Hz. By default they are equal.
    :param reports_real_rate: If false, ``frequency`` repeats the rate asked for, as Blinka does.
    """

    #: A model takes one write at a time, so a signal handler's frame waits for the last one's end.
    is_reentrant = False

    def __init__(
        self,
        chain: SingleWireChain | ClockedChain | None,
        *,
        real_rate: Callable[[int], float] = float,
        reports_real_rate: bool = True,
    ) -> None:
        self.chain = chain
        #: Whether the bus is locked.
        self.locked = False
        #: The bytes of the last write.
        self.last_write = b""
        #: How many writes there were.
        self.write_count = 0
        self._real_rate = real_rate
        self.reports_real_rate = reports_real_rate
        self._asked_hz = 100_000
        self._samples_on_rise = True

    @property
    def real_rate_hz(self) -> float:
        """The rate on the wire."""
        return self._real_rate(self._asked_hz)

    @property
    def frequency(self) -> int:
        return int(self.real_rate_hz) if self.reports_real_rate else self._asked_hz

    def try_lock(self) -> bool:
        was_locked, self.locked = self.locked, True
        return not was_locked

    def unlock(self) -> None:
        self.locked = False
        if isinstance(self.chain, ClockedChain):
            self.chain.finish()

    def configure(
        self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8
    ) -> None:
        self._require_lock()
        if bits != 8:
            raise ValueError(f"bits must be 8, not {bits}")
        self._asked_hz = baudrate
        self._samples_on_rise = polarity == phase

    def write(self, buffer: bytes | bytearray, *, start: int = 0, end: int | None = None) -> None:
        self._require_lock()
        self.last_write = bytes(buffer[start:end])
        self.write_count += 1
        bit_ns = 1e9 / self.real_rate_hz
        if isinstance(self.chain, ClockedChain):
            setup_ns = bit_ns / 2 if self._samples_on_rise else 0
            clocks = {str(bit): (bit_ns / 2, bit_ns / 2, setup_ns, bit) for bit in (0, 1)}
            self.chain.feed(map(clocks.__getitem__, _bits_of(self.last_write)))
        elif self.chain is not None:
            runs = re.findall("1+0*|0+", _bits_of(self.last_write))
            pulses = {run: (run.count("1") * bit_ns, run.count("0") * bit_ns) for run in set(runs)}
            self.chain.feed(map(pulses.__getitem__, runs))

    def deinit(self) -> None:
        self.locked = False

    def __enter__(self) -> VirtualSPI:
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def _require_lock(self) -> None:
        if not self.locked:
            raise RuntimeError("the bus is not locked: call try_lock() first")


class VirtualPin:
    """A pin with its own ``neopixel_write``, whose pulses are an RP2040's unless given.

    The chain shows a frame as soon as it is written. A write that starts, by the real clock,
    less than a reset after the last one returned breaks the ``"reset"`` rule.
    """

    def __init__(
        self,
        chain: SingleWireChain,
        *,
        zero_high_ns: float = 312,
        one_high_ns: float = 703,
        period_ns: float = 1250,
    ) -> None:
        if not isinstance(chain, SingleWireChain):
            raise TypeError(f"a pin drives a SingleWireChain, not {chain!r}")
        self.chain = chain
        # SK6812 refuses a part that cannot read the usual ones.
        self.has_own_pulses = (zero_high_ns, one_high_ns, period_ns) != (312, 703, 1250)
        self._pulses = {
            "0": (zero_high_ns, period_ns - zero_high_ns),
            "1": (one_high_ns, period_ns - one_high_ns),
        }
        self._returned_ns: int | None = None

    def neopixel_write(self, buffer: bytes | bytearray) -> None:
        """Send bytes, high bit first."""
        if self._returned_ns is not None:
            self.chain.check_reset(time.monotonic_ns() - self._returned_ns)
        try:
            self.chain.feed(map(self._pulses.__getitem__, _bits_of(bytes(buffer))))
        finally:  # the line rests after Ctrl-C too
            self.chain.feed([(0, self.chain.part.timing.reset_us * 1000)])
        self._returned_ns = time.monotonic_ns()

    def state_machine(self, program: Sequence[int], **options: Any) -> VirtualStateMachine:
        """What ``SK6812_PIO`` uses in place of ``rp2pio``. Its pulses are the driver's own.

        With several strands, the chain stands for all of them, end to end.
        """
        return VirtualStateMachine(lambda: self.chain, program, **options)
