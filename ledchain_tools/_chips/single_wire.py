"""A model of SK6812 and SK6805 chains, from the pulses on DIN."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ledchain.parts import SK6812_MINI_E, SingleWirePart

from .chain import KNOWN_PULSES, NEUTRAL, Frame, VirtualChain, bytes_of


class SingleWireChain(VirtualChain):
    """Checks each pulse, gives each LED its bits, passes on the rest, and latches on a reset.

    :param n: The number of LEDs, or ``None`` for as many as each frame holds.
    :param part: Whose windows apply.
    :param pixel_order: The LEDs' order, when it is not the part's own. ``"GRBW"`` has 32 bits.
    :param tolerance_ns: How far outside its window a time may be, such as one sample.
    :param on_frame: Called with each frame, in place of keeping it in ``frames``.
    """

    part: SingleWirePart

    def __init__(
        self,
        n: int | None = None,
        *,
        part: SingleWirePart = SK6812_MINI_E,
        pixel_order: str | None = None,
        tolerance_ns: float = 0,
        on_frame: Callable[[Frame], None] | None = None,
    ) -> None:
        if not isinstance(part, SingleWirePart):
            raise TypeError(f"part must be a SingleWirePart, not {part!r}")
        super().__init__(n, part, pixel_order or part.order, tolerance_ns, on_frame)
        #: The whole bytes of the last frame that left the last LED's DOUT.
        self.passed_on = b""
        #: Given to each frame, for drawing.
        self.white_tint: tuple[int, ...] = NEUTRAL
        self._led_bits = 8 * len(self._positions)
        threshold_ns = (part.timing.zero_high_ns[1] + part.timing.one_high_ns[0]) / 2
        #: Reads a bit from a pulse's high and low, in ns. By default the nearer window wins.
        self.is_one: Callable[[float, float], bool] = lambda high_ns, _: high_ns >= threshold_ns
        self._bits = bytearray()
        self._pulse: tuple[float, float] = (0, 0)  # the last one, which may yet grow
        self._known: dict[tuple[float, float], int] = {}

    def feed(self, pulses: Iterable[tuple[float, float]]) -> None:
        """Take ``(high_ns, low_ns)`` pairs. A time of 0 joins its neighbours."""
        last, known, add_bit = self._pulse, self._known, self._bits.append
        try:
            for pulse in pulses:
                if not (pulse[0] and last[1]):
                    last = (last[0] + pulse[0], last[1] + pulse[1])
                    continue
                bit = known.get(last)
                if bit:
                    add_bit(bit)
                    self.time_ns += last[0] + last[1]
                    last = pulse
                else:
                    whole, last = last, pulse
                    self._take(*whole, low_is_whole=True)
        finally:
            self._pulse = last
        if self._is_reset(last[1]):
            self._take_last()

    def check_reset(self, low_ns: float) -> None:
        """Check a low between two frames that was timed by a clock, and not fed as a pulse."""
        self._measure("reset", low_ns, 0)

    def finish(self) -> None:
        """Say that the signal ends here. A frame that no reset followed is a broken rule."""
        self._take_last()
        if self._bits:
            self._report("reset", "no reset follows the frame, so it is not shown", self._led())

    def cut_off(self) -> None:
        self._take_last()
        if len(self._bits) % self._led_bits == 0:
            self._latch()

    def _led(self) -> int:
        return len(self._bits) // self._led_bits

    def _is_reset(self, low_ns: float) -> bool:
        return not self._windows["reset"].excludes(low_ns, self._tolerance_ns)

    def _take_last(self) -> None:
        last, self._pulse = self._pulse, (0, 0)
        self._take(*last, low_is_whole=False)

    def _take(self, high_ns: float, low_ns: float, low_is_whole: bool) -> None:
        is_reset = self._is_reset(low_ns)
        if high_ns:
            bit = "1" if self.is_one(high_ns, low_ns) else "0"
            times_ns = {f"{bit} high": high_ns}
            if low_is_whole and is_reset:
                times_ns["reset"] = low_ns
            elif low_is_whole:
                times_ns.update({f"{bit} low": low_ns, "period": high_ns + low_ns, "pause": low_ns})
            led = self._led()
            verdicts = [self._measure(rule, time_ns, led) for rule, time_ns in times_ns.items()]
            if all(verdicts) and "period" in times_ns and len(self._known) < KNOWN_PULSES:
                self._known[high_ns, low_ns] = ord(bit)
            self._bits.append(ord(bit))
        if is_reset:
            self._latch()
        self.time_ns += high_ns + low_ns

    def _latch(self) -> None:
        leds, spare_bits = divmod(len(self._bits), self._led_bits)
        n = self.n or leds
        if leds > n:
            self._report("reset", f"data for {leds} LEDs came to {n} with no reset", n)
        if spare_bits:
            self._report("partial LED", f"a reset came {spare_bits} bits into an LED", leds)
        data = bytes_of(self._bits[: len(self._bits) // 8 * 8])
        self._bits.clear()
        if leds:
            taken_bytes = min(leds, n) * self._led_bits // 8
            self.passed_on = data[n * self._led_bits // 8 :]
            colors = self._colors_of(data[:taken_bytes]) + self.colors[leds:n]
            self.shown = Frame(colors, white_tint=self.white_tint)
            self._publish()
