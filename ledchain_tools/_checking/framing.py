"""Sorts the bursts of a signal into whole, cut and broken frames."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from .._chips.chain import Frame

_KEPT_OF_A_KIND = 5


def at(time_ns: float) -> str:
    return f"at {time_ns / 1e6:.6f} ms"


@dataclass
class Burst:
    """The bits between two resets, or between two start frames."""

    start_ns: float
    bits: int = 0
    leds: int = 0
    #: What the LEDs made of it. It is let go once it has been passed on.
    frame: Frame | None = None
    #: Why it is no whole frame, as the end of a sentence.
    flaw: str = ""
    #: Whether the capture's start or end is too near to tell that this is all of it.
    may_be_cut: bool = False
    #: Where its last pulse ends, the rest after that, and the size of the next burst.
    end_ns: float = math.nan
    gap_ns: float = math.nan
    next_bits: int = 0


class Framing:
    """A burst that may be cut is whole if it has ``n`` LEDs, or no fewer than its neighbour."""

    def __init__(self, n: int | None, on_frame: Callable[[Frame], None]) -> None:
        #: How many frames of each length were passed on.
        self.lengths: Counter[int] = Counter()
        #: The first few bursts of each number of bits, apart from cut ones.
        self.examples: dict[int, list[Burst]] = defaultdict(list)
        #: The first few broken frames, each as a sentence.
        self.faults: list[str] = []
        self.fault_count = 0
        self.dropped = 0
        #: Whether the only frame was taken on trust.
        self.is_unproven = False
        self._n = n
        self._on_frame = on_frame
        self._held: Burst | None = None
        self._last: Burst | None = None

    @property
    def count(self) -> int:
        return sum(self.lengths.values())

    def add(self, burst: Burst) -> None:
        held, self._held = self._held, None
        if held:
            self._settle(held, burst)
        if burst.may_be_cut and self._last is None:
            self._held = burst
        else:
            self._settle(burst, self._last)

    def close(self) -> None:
        if self._held:
            self._settle(self._held, None)

    def add_fault(self, sentence: str) -> None:
        self.fault_count += 1
        if len(self.faults) < _KEPT_OF_A_KIND:
            self.faults.append(sentence)

    def _settle(self, burst: Burst, neighbour: Burst | None) -> None:
        if burst.may_be_cut and not self._is_whole(burst, neighbour):
            self.dropped += 1
            return
        if self._last:
            self._last.next_bits = burst.bits
        self._last = burst
        if len(self.examples[burst.bits]) < _KEPT_OF_A_KIND:
            self.examples[burst.bits].append(burst)
        if burst.flaw:
            self.add_fault(f"the frame {at(burst.start_ns)} {burst.flaw}")
        elif self._n and burst.leds != self._n:
            self.add_fault(f"the frame {at(burst.start_ns)} has {burst.leds} LEDs, not {self._n}")
        if burst.frame:
            self.lengths[burst.leds] += 1
            self._on_frame(burst.frame)
            burst.frame = None

    def _is_whole(self, burst: Burst, neighbour: Burst | None) -> bool:
        if self._n:
            return burst.leds > self._n or (burst.leds == self._n and not burst.flaw)
        if burst.flaw or not burst.frame:
            return False
        if neighbour is None or (neighbour.may_be_cut and neighbour.leds < burst.leds):
            self.is_unproven = True
            return True
        return burst.leds >= neighbour.leds
