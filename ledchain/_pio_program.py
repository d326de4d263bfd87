"""The PIO program, with delays that put a part's pulses inside its windows.

A frame is 32-bit words: the bits on each strand less one, the data, 1 to 4 bytes of padding, and
the cycles of the reset. The program waits only with its pins low, and ends each frame with the
reset, so frames can be queued back to back.
"""

from array import array

from ._default_part import Timing
from ._symbols import find_symbols

_MOST_CYCLES = 32  # of one instruction with its delay
_LOOP_CYCLES = 2  # the jmp and the out, which add to each low
# The firmware loads a program once only if it is the same object, and a PIO has room for three.
_programs: "dict[tuple[int, ...], array[int]]" = {}


def program_for(timing: Timing, strands: int, rate_hz: int, system_hz: int) -> "array[int] | None":
    """The instructions for a state machine at a rate, or ``None`` if no delays fit."""
    # A fractional divider moves an edge by up to one system clock.
    jitter_ns = 1_000_000_000 // system_hz + 1
    shortest_low_ns = (_LOOP_CYCLES + 1) * 1_000_000_000 // rate_hz
    narrowed = Timing(
        timing.period_ns + jitter_ns,
        (timing.zero_high_ns[0] + jitter_ns, timing.zero_high_ns[1] - jitter_ns),
        timing.zero_low_ns + jitter_ns,
        (timing.one_high_ns[0] + jitter_ns, timing.one_high_ns[1] - jitter_ns),
        max(timing.one_low_ns + jitter_ns, shortest_low_ns),
        timing.max_low_ns - jitter_ns,
        timing.reset_us,
    )
    symbols = find_symbols(narrowed, rate_hz, rate_hz)
    if not symbols:
        return None
    zero, one = symbols
    high = zero.count("1")
    data = one.count("1") - high
    low = one.count("0") - _LOOP_CYCLES
    if not all(1 <= cycles <= _MOST_CYCLES for cycles in (high, data, low)):
        return None
    instructions = (
        0x6040,  # out y, 32
        0x6021 if strands == 1 else 0x6028,  # bit: out x, 1 or 8
        _lasting(high, 0xA00B),  # mov pins, ~null
        _lasting(data, 0xA001),  # mov pins, x
        _lasting(low, 0xA003),  # mov pins, null
        0x0081,  # jmp y--, bit
        0x6060,  # out null, 32: drops the padding
        0x6040,  # out y, 32
        0x0088,  # reset: jmp y--, reset
    )
    return _programs.setdefault(instructions, array("H", instructions))


def _lasting(cycles: int, instruction: int) -> int:
    return instruction | (cycles - 1) << 8
