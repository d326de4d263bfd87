"""A model of LC8822 chains, from the clock and data on CKI and SDI."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterable

from ledchain.parts import APA102, LC8822_2020, ClockedPart

from .chain import KNOWN_PULSES, Frame, VirtualChain, bytes_of

_WORD_BITS = 32
_ZEROS = b"0" * _WORD_BITS
_ONES = b"1" * _WORD_BITS


def _leds_reached(clocks: int) -> int:
    """How many LEDs a bit has reached, so many clocks after it: each delays it by half a clock."""
    return max(0, 2 * clocks + 1)


class ClockedChain(VirtualChain):
    """Checks each clock and gives each LED its word, as an APA102 or SK9822 does.

    Each LED delays the data by half a clock. An APA102 shows its word at once, and any other part
    only after the next 32 zero bits.
    The arguments are those of :class:`SingleWireChain`. With ``n=None``, a last word of 32 ones
    is taken for the end frame.
    """

    part: ClockedPart

    def __init__(
        self,
        n: int | None = None,
        *,
        part: ClockedPart = LC8822_2020,
        pixel_order: str | None = None,
        tolerance_ns: float = 0,
        on_frame: Callable[[Frame], None] | None = None,
    ) -> None:
        if not isinstance(part, ClockedPart):
            raise TypeError(f"part must be a ClockedPart, not {part!r}")
        super().__init__(n, part, pixel_order or part.order, tolerance_ns, on_frame)
        self.shown = Frame(self.colors, [0] * (n or 0))
        self._known: set[tuple[float, float, float, int]] = set()
        self._needs_zeros = part.name != APA102.name
        self._clocks = 0
        self._bits = bytearray()  # those not yet parsed
        self._started = False
        self._words = bytearray()  # the bits of the frame that is arriving
        # Frames whose 32 zeros are on their way down the chain, with the clock that ended those.
        self._latching: deque[tuple[Frame, int]] = deque()

    @property
    def levels(self) -> list[int]:
        """Each LED's current level now, 0 to 31."""
        return self.shown.levels or []

    def feed(self, clocks: Iterable[tuple[float, float, float, int]]) -> None:
        """Take ``(low_ns, high_ns, setup_ns, bit)`` for each rising edge. NaN is unknown."""
        for clock in clocks:
            low_ns, high_ns, _, bit = clock
            if clock in self._known:
                self.time_ns += low_ns + high_ns
            else:
                self._judge(clock)
            self._bits.append(b"01"[bit])
            self._clocks += 1
            if not self._clocks % _WORD_BITS:
                self._parse()
        self._parse()

    def finish(self) -> None:
        """Say that the clock stops here. A frame that is not yet shown is a broken rule."""
        if self._latching:
            frame, zeros_end = self._latching[-1]
            leds = len(frame.colors)
            if self._needs_zeros:
                led = _leds_reached(self._clocks - zeros_end)
                self._report("latch", f"the 32 zeros reach {led} of {leds} LEDs", led)
                return
            spare_clocks = self._clocks - zeros_end + _WORD_BITS
        elif self._words:
            leds = len(self._frame_of(self._words).colors)
            spare_clocks = len(self._words) + len(self._bits) - leds * _WORD_BITS
        else:
            return
        if _leds_reached(spare_clocks) < leds:
            message = f"{leds} LEDs need {leds // 2} more clocks, not {spare_clocks}"
            self._report("end frame", message, leds - 1)
        if self._needs_zeros:
            self._report("latch", "no 32 zeros follow the frame, so it is not shown", 0)
        elif leds >= (self.n or 0):
            self.cut_off()
            self._started = False

    def cut_off(self) -> None:
        self._end_frame()
        self._show_latched(math.inf)

    def _judge(self, clock: tuple[float, float, float, int]) -> None:
        led = len(self._words) // _WORD_BITS
        verdicts = [
            not math.isnan(time_ns) and self._measure(rule, time_ns, led)
            for rule, time_ns in zip(("clock low", "clock high", "setup"), clock)
        ]
        if all(verdicts) and len(self._known) < KNOWN_PULSES:
            self._known.add(clock)
        self.time_ns += sum(time_ns for time_ns in clock[:2] if not math.isnan(time_ns))

    def _parse(self) -> None:
        bits = self._bits
        while True:
            if not self._started:
                start = bits.find(_ZEROS)
                self._started = start >= 0
                del bits[: start + _WORD_BITS if self._started else 1 - _WORD_BITS]
                if not self._started:
                    break
                self._end_frame()
            if not self._words:
                del bits[: len(bits) - len(bits.lstrip(b"0"))]
            if len(bits) < _WORD_BITS:
                break
            if bits.startswith(b"111"):
                self._words += bits[:_WORD_BITS]
                del bits[:_WORD_BITS]
                continue
            self._started = False
            if not bits.startswith(_ZEROS):
                # After a short end frame of ones, the zeros began inside the last word.
                last = self._words[-_WORD_BITS:]
                bits[:0] = last[len(last.rstrip(b"0")) :]
                if not bits.startswith(_ZEROS):
                    led = len(self._words) // _WORD_BITS
                    self._report("header", "an LED's word does not start with 111", led)
                elif self.n is None:
                    del self._words[-_WORD_BITS:]
        self._show_latched(self._clocks)

    def _frame_of(self, words: bytearray) -> Frame:
        if self.n is not None:
            words = words[: self.n * _WORD_BITS]
        elif words.endswith(_ONES):
            words = words[:-_WORD_BITS]
        data = bytes_of(words)
        return Frame(self._colors_of(data, skip=1), [header & 31 for header in data[::4]])

    def _end_frame(self) -> None:
        frame = self._frame_of(self._words)
        self._words = bytearray()
        if frame.colors:
            self._latching.append((frame, self._clocks - len(self._bits)))

    def _show_latched(self, clocks: float) -> None:
        while self._latching:
            frame, zeros_end = self._latching[0]
            total = len(frame.colors)
            leds = min(total, _leds_reached(int(min(clocks - zeros_end, total))))
            kept = slice(leds, self.n or total)
            self.shown = Frame(
                frame.colors[:leds] + self.colors[kept],
                (frame.levels or [])[:leds] + self.levels[kept],
            )
            if leds < total:
                return
            self._latching.popleft()
            self._publish()
