"""``_portable.hd``, with each value in a 24-bit lane of one long integer.

One operation on that integer then serves the whole frame. The lanes hold every LED's first
channel, then every second channel, then every third.
"""

_LANE_BYTES = 3
_TOP_BIT = 23  # no value reaches it, so a subtraction can borrow from it


def _lanes(low_bytes: "bytes | bytearray", high_bytes: bytes = b"") -> int:
    lanes = bytearray(_LANE_BYTES * len(low_bytes))
    lanes[0::_LANE_BYTES] = low_bytes
    if high_bytes:
        lanes[1::_LANE_BYTES] = high_bytes
    return int.from_bytes(lanes, "little")


def _low_bytes(lanes: int, count: int) -> bytes:
    return lanes.to_bytes(_LANE_BYTES * count, "little")[::_LANE_BYTES]


def _at_least(values: int, others: int, top_bits: int) -> int:
    """The top bit of each lane in which the value is at least the other."""
    return ((values | top_bits) - others) & top_bits


def _mask_of(top_bits: int) -> int:
    """All the lower bits of each lane whose top bit is set."""
    return top_bits - (top_bits >> _TOP_BIT)


class HalfSteps:
    def __init__(self, colors: bytearray, levels: bytearray) -> None:
        self._colors = colors
        self._levels = levels
        self._ones = _lanes(b"\1" * len(colors))
        self._channel_bits = 8 * _LANE_BYTES * len(levels)
        self._one_channel = (1 << self._channel_bits) - 1

    def look_up(self, colors: bytearray, tables: "list[bytes]") -> None:
        channels = [(colors[k::3], table) for k, table in enumerate(tables)]
        high = b"".join([values.translate(table[:256]) for values, table in channels])
        low = b"".join([values.translate(table[256:]) for values, table in channels])
        self._values = _lanes(low, high)

    def lower_to(self, ceilings: bytearray, top: int) -> None:
        ceiling_lanes, products = _lanes(ceilings * 3), 0
        for bit in range(5):  # long multiplication
            is_set = (ceiling_lanes >> bit & self._ones) << _TOP_BIT
            products += self._values << bit & _mask_of(is_set)
        self._values = self._divide(products, top * self._ones, 14)

    def total(self) -> int:
        lanes = self._values.to_bytes(_LANE_BYTES * len(self._colors), "little")
        return sum(lanes[0::_LANE_BYTES]) + 256 * sum(lanes[1::_LANE_BYTES])

    def split(self, factor: int, shift: int, to_nearest: bool) -> None:
        n, ones = len(self._levels), self._ones
        values = self._values
        if shift:
            values = (values * factor >> shift) & (ones * (0xFFFFFF >> shift))
        levels = self._levels_for(self._brightest(values), to_nearest)
        self._levels[:] = levels
        level_lanes = _lanes(levels * 3)
        pwm = self._divide(values + level_lanes if to_nearest else values, 2 * level_lanes, 8)
        pwm_bytes = _low_bytes(pwm, 3 * n)
        for k in range(3):
            self._colors[k::3] = pwm_bytes[k * n : (k + 1) * n]

    def cap_levels(self, ceilings: bytearray) -> None:
        self._levels[:] = bytes(map(min, self._levels, ceilings))

    def _brightest(self, values: int) -> int:
        top_bits = (self._ones & self._one_channel) << _TOP_BIT
        brightest = values & self._one_channel
        for k in (1, 2):
            other = (values >> (k * self._channel_bits)) & self._one_channel
            brightest ^= (brightest ^ other) & _mask_of(_at_least(other, brightest, top_bits))
        return brightest

    def _levels_for(self, brightest: int, to_nearest: bool) -> bytes:
        ones = self._ones & self._one_channel
        if to_nearest:  # x // 511 is (x + x // 512 + 1) // 512
            brightest += ((brightest >> 9) & (31 * ones)) + ones
        return _low_bytes(((brightest >> 9) & (31 * ones)) + ones, len(self._levels))

    def _divide(self, values: int, divisors: int, quotient_bits: int) -> int:
        """Long division in every lane at once."""
        top_bits, quotients = self._ones << _TOP_BIT, 0
        for bit in reversed(range(quotient_bits)):
            step = divisors << bit
            fits = _at_least(values, step, top_bits)
            values -= step & _mask_of(fits)
            quotients |= fits >> (_TOP_BIT - bit)
        return quotients
