"""Finds the SPI bit patterns that put a single-wire part's pulses inside its windows.

Times are in millionths of an SPI bit, which is exact enough and needs no long integers.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._default_part import Timing

_BIT = const(1_000_000)


def _span(time_ns: int, rate_hz: int) -> int:
    return int(time_ns * (rate_hz // 1000) + time_ns * (rate_hz % 1000) // 1000)


def _bits_for(span: int) -> int:
    return max(1, -(-span // _BIT))


def find_symbols(timing: "Timing", slow_hz: int, fast_hz: int) -> "list[str] | None":
    """A zero and a one, such as ``["1000", "1110"]``, that fit at both rates, or ``None``.

    They are the shortest that fit, and of those the farthest from their windows' edges.
    """
    windows = [
        (_span(high_ns[0], fast_hz), _span(high_ns[1], slow_hz), _span(low_ns, fast_hz))
        for high_ns, low_ns in (
            (timing.zero_high_ns, timing.zero_low_ns),
            (timing.one_high_ns, timing.one_low_ns),
        )
    ]
    length = _bits_for(_span(timing.period_ns, fast_hz))
    for shortest, _, low in windows:
        length = max(length, _bits_for(shortest) + _bits_for(low))
    symbols = []
    for shortest, longest, low in windows:
        margin, high = max(
            (min(h * _BIT - shortest, longest - h * _BIT, (length - h) * _BIT - low), h)
            for h in range(1, length)
        )
        if margin < 0 or (length - high) * _BIT >= _span(timing.max_low_ns, slow_hz):
            return None
        symbols.append("1" * high + "0" * (length - high))
    return symbols


def bytes_of(bits: str) -> bytes:
    return bytes([int(bits[i : i + 8], 2) for i in range(0, len(bits), 8)])
