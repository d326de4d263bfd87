"""From the changes of a clock and a data line to clock pulses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import isnan, nan
from typing import NamedTuple

from .._capture.capture import END, UNKNOWN, Change
from .._capture.signals import CLOCK

WORD_BITS = 32
# A clock that rests for this many of its own highs has stopped.
_RESTING_HIGHS = 50


class Clock(NamedTuple):
    """One rising edge, as a clocked chain is fed it. A time that was not seen is NaN."""

    low_ns: float
    high_ns: float
    setup_ns: float
    bit: int


class Clocks:
    """For each rising edge: the number of its frame, its time, and the clock.

    A frame starts with the first one after 32 zeros. Frame 0 is what comes before the first.
    """

    def __init__(self, changes: Iterable[Change]) -> None:
        self._changes = changes
        self._start_ps = self._end_ps = next(iter(changes))[0]
        self.unknown_at_ns: float | None = None
        #: Whether the clock is seen at rest before its first edge, and after its last.
        self.rests_first = self.rests_last = False
        #: Known at the end: the last frame's number, and whether 32 zeros closed it.
        self.last_number: int | None = None
        self.ends_with_zeros = False

    def __iter__(self) -> Iterator[tuple[int, int, Clock]]:
        number = zeros = rise_ps = 0
        rest_ps = nan
        for rise_ps, clock in self._rising_edges():
            if isnan(rest_ps):
                rest_ps = 1000 * _RESTING_HIGHS * clock.high_ns
                self.rests_first = rise_ps - self._start_ps > rest_ps
            number += clock.bit and zeros >= WORD_BITS
            zeros = 0 if clock.bit else zeros + 1
            yield number, rise_ps, clock
        self.rests_last = self._end_ps - rise_ps > rest_ps
        self.last_number, self.ends_with_zeros = number, zeros >= WORD_BITS

    def _rising_edges(self) -> Iterator[tuple[int, Clock]]:
        rise_ps = None
        fall_ps = change_ps = low_ns = setup_ns = nan
        bit = sampled = UNKNOWN
        for time_ps, role, level in self._changes:
            is_edge = time_ps > self._start_ps  # the others are starting levels
            if role == END:
                self._end_ps = time_ps
            elif role != CLOCK:
                bit, change_ps = level, time_ps if is_edge else nan
            elif is_edge and level == 1:
                rise_ps, low_ns = time_ps, (time_ps - fall_ps) / 1000
            elif is_edge:
                self._note_if_unknown(level, time_ps)
                if rise_ps is not None:
                    self._note_if_unknown(sampled, rise_ps)
                    yield (
                        rise_ps,
                        Clock(low_ns, (time_ps - rise_ps) / 1000, setup_ns, int(sampled == 1)),
                    )
                rise_ps, fall_ps = None, time_ps
            # Data that changes in the sample of the rising edge is taken to have come first.
            if time_ps == rise_ps:
                sampled, setup_ns = bit, (time_ps - change_ps) / 1000
                setup_ns = low_ns if setup_ns > low_ns else setup_ns  # older data is as good
        if rise_ps is not None:
            self._note_if_unknown(sampled, rise_ps)
            yield rise_ps, Clock(low_ns, nan, setup_ns, int(sampled == 1))

    def _note_if_unknown(self, level: int, time_ps: int) -> None:
        if level == UNKNOWN and self.unknown_at_ns is None:
            self.unknown_at_ns = time_ps / 1000
