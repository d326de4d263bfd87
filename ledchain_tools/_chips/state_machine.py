"""An RP2040's ``rp2pio.StateMachine``, as far as ``SK6812_PIO`` uses it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any

from .single_wire import SingleWireChain

_SYSTEM_HZ = 125_000_000
_DELAY_BITS = 0x1F00
# Raise the pins, put the data on them, lower them: the middle of the only program known here.
_THREE_MOVES = [0xA00B, 0xA001, 0xA003]


class VirtualStateMachine:
    """Reads the pulse widths from the program's delays, and the frames from its words.

    The strands go to one chain, end to end, as they are one list in the driver.
    """

    pending_write = 0
    writing = False

    def __init__(
        self,
        find_chain: Callable[[], SingleWireChain],
        program: Sequence[int],
        *,
        frequency: int,
        out_pin_count: int = 1,
        **_: object,
    ) -> None:
        self._find_chain = find_chain
        self._program = list(program)
        self._strands = out_pin_count
        # The divider has eight bits of fraction, and the firmware rounds it up.
        divider = 256 * _SYSTEM_HZ // frequency
        self.frequency = 256 * _SYSTEM_HZ // (divider + bool(256 * _SYSTEM_HZ % divider))
        #: How long the last frame took on the wire.
        self.frame_ns = 0.0

    def background_write(self, once: Any = None, *, swap: bool = False, **_: object) -> None:
        moves = self._program[2:5]
        if [word & ~_DELAY_BITS for word in moves] != _THREE_MOVES:
            raise RuntimeError("a virtual state machine runs only the program of SK6812_PIO")
        cycle_ns = 1e9 / self.frequency
        high_ns, data_ns, low_ns = (cycle_ns * (1 + ((w & _DELAY_BITS) >> 8)) for w in moves)
        low_ns += 2 * cycle_ns  # the loop's jmp and out
        pulses = ((high_ns, data_ns + low_ns), (high_ns + data_ns, low_ns))

        frame, byte_order = bytes(once), "big" if swap else "little"
        bit_count = int.from_bytes(frame[:4], byte_order) + 1  # type: ignore[arg-type]
        reset_ns = cycle_ns * int.from_bytes(frame[-4:], byte_order)  # type: ignore[arg-type]
        self.frame_ns = bit_count * sum(pulses[0]) + reset_ns
        chain = self._find_chain()
        if self._strands == 1:
            data, wanted = frame[4 : 4 + bit_count // 8], None
            bits = (byte >> shift & 1 for byte in data for shift in range(7, -1, -1))
        else:
            # The zeros that pad the last strand go past its end.
            data, wanted = frame[4 : 4 + bit_count], chain.n and chain.n * 8 * len(chain.colors[0])
            bits = (byte >> strand & 1 for strand in range(self._strands) for byte in data)
        try:
            chain.feed(map(pulses.__getitem__, islice(bits, wanted)))
        finally:  # the line rests after Ctrl-C too
            chain.feed([(0, reset_ns)])

    def deinit(self) -> None:
        self._program = []
