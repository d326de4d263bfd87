"""The stops of a palette, from the flat list that FastLED and WLED use."""

from micropython import const

from ._lazy import errors
from ._numbers import byte, is_number

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence


def flat_stops(values: "Sequence[float | str]") -> bytes:
    """``position, r, g, b`` for each stop, from FastLED's or WLED's list."""
    if not isinstance(values, (list, tuple, bytes, bytearray)):
        raise errors.not_stops(values)
    stops, start = b"", 0
    while start < len(values) or not stops:
        stop = list(values[start : start + 4])
        is_hex = len(stop) > 1 and isinstance(stop[1], str)
        if is_hex:
            stop = stop[:1] + _channels_of(str(stop[1]))
        if len(stop) < 4 or not all(map(is_number, stop)):
            raise errors.not_a_stop(start, values[start : start + 4])
        position = byte("a position", stop[0])
        if stops and position < stops[-4]:
            raise errors.stops_out_of_order(stops[-4], position)
        stops += bytes([position] + [byte("a channel", channel) for channel in stop[1:]])
        start += 2 if is_hex else 4
    return stops


def _channels_of(text: str) -> "list[float | str]":
    """Of ``rrggbb``, or of ``rrggbbww`` without its white, as in WLED. Other text has none."""
    digits = text.lstrip("#").lower()
    if len(digits) not in (6, 8) or digits.strip("0123456789abcdef"):
        return []
    return [int(digits[k : k + 2], 16) for k in (0, 2, 4)]
