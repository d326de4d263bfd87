"""Feeds a captured clock and data line to a clocked chain."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from math import nan
from operator import itemgetter

from ledchain.parts import ClockedPart

from .._capture.capture import END, UNKNOWN, Change
from .._capture.signals import CLOCK
from .._chips.chain import Frame
from .._chips.clocked import ClockedChain
from .framing import Burst, Framing, at
from .trial import Replay, Trial

_WORD_BITS = 32
# A clock that rests for this many of its own highs has stopped.
_RESTING_HIGHS = 50

Clock = tuple[float, float, float, int]


class Clocks:
    """For each rising edge: the number of its frame, its time, and what a chain is fed.

    A frame starts with the first one after 32 zeros. Frame 0 is what comes before the first.
    """

    def __init__(self, changes: Iterable[Change]) -> None:
        self._changes = changes
        self.unknown_at_ns: float | None = None
        #: Whether the clock is seen at rest before its first edge, and after its last.
        self.rests_first = self.rests_last = False
        #: Known at the end: the last frame's number, and whether 32 zeros closed it.
        self.last_number: int | None = None
        self.ends_with_zeros = False

    def __iter__(self) -> Iterator[tuple[int, int, Clock]]:
        number = zeros = 0
        for rise_ps, clock in self._edges():
            number += clock[3] and zeros >= _WORD_BITS
            zeros = 0 if clock[3] else zeros + 1
            yield number, rise_ps, clock
        self.last_number, self.ends_with_zeros = number, zeros >= _WORD_BITS

    def _edges(self) -> Iterator[tuple[int, Clock]]:
        rise_ps = start_ps = None
        fall_ps = change_ps = low_ns = setup_ns = high_ns = nan
        bit = sampled = level_of_clock = UNKNOWN
        has_started = False
        for time_ps, role, level in self._changes:
            if role == CLOCK and start_ps is None:
                start_ps, level_of_clock = time_ps, level
            elif role == CLOCK:
                if level == UNKNOWN:
                    self._note_unknown(time_ps)
                if level == 1:
                    rise_ps, low_ns = time_ps, (time_ps - fall_ps) / 1000
                elif level_of_clock == 1:
                    if rise_ps is not None:
                        high_ns = (time_ps - rise_ps) / 1000
                        if not has_started:
                            self.rests_first = (
                                rise_ps - (start_ps or 0) > 1000 * _RESTING_HIGHS * high_ns
                            )
                            has_started = True
                        yield rise_ps, (low_ns, high_ns, setup_ns, self._known(sampled, rise_ps))
                    rise_ps, fall_ps = None, time_ps
                level_of_clock = level
            elif role != END:
                bit, change_ps = level, time_ps if start_ps not in (None, time_ps) else nan
            # Data that changes in the sample of the rising edge is taken to have come first.
            if time_ps == rise_ps:
                sampled, setup_ns = bit, (time_ps - change_ps) / 1000
                setup_ns = low_ns if setup_ns > low_ns else setup_ns  # older data is as good
        self.rests_last = time_ps - (rise_ps or fall_ps) > 1000 * _RESTING_HIGHS * high_ns
        if rise_ps is not None:
            yield rise_ps, (low_ns, nan, setup_ns, self._known(sampled, rise_ps))

    def _known(self, bit: int, time_ps: int) -> int:
        if bit == UNKNOWN:
            self._note_unknown(time_ps)
        return int(bit == 1)

    def _note_unknown(self, time_ps: int) -> None:
        if self.unknown_at_ns is None:
            self.unknown_at_ns = time_ps / 1000


def _without_end_frame(frame: Frame, n: int | None) -> Frame:
    """A long end frame of ones reads as more LEDs, at full white."""
    levels = frame.levels or []
    if n and set(zip(frame.colors[n:], levels[n:])) == {((255, 255, 255), 31)}:
        return Frame(frame.colors[:n], levels[:n])
    return frame


def replay_clocked(trial: Trial, part: ClockedPart) -> Replay:
    shown: list[Frame] = []
    tolerance_ns = trial.sampling.tolerance_ns
    chain = ClockedChain(
        part=part, pixel_order=trial.order, tolerance_ns=tolerance_ns, on_frame=shown.append
    )
    framing = Framing(trial.n, trial.on_frame)
    clocks = Clocks(trial.changes)
    spare_clocks = Counter([0])  # whole bytes are usual, until two frames say otherwise
    first_with_spare: dict[int, float] = {}
    has_signal, ones = False, 0

    def counted(burst: Burst, edges: Iterator[tuple[int, int, Clock]]) -> Iterator[Clock]:
        nonlocal ones
        for _, rise_ps, clock in edges:
            if not burst.bits:
                burst.start_ns = rise_ps / 1000
                chain.time_ns = burst.start_ns - (clock[0] if clock[0] > 0 else 0)
            burst.bits += 1
            ones += clock[3]
            yield clock

    for number, edges in groupby(clocks, itemgetter(0)):
        burst, bad_headers = Burst(0), chain.violation_counts["header"]
        chain.feed(counted(burst, edges))
        chain.cut_off()
        has_signal |= burst.bits >= _WORD_BITS
        if not number:
            if ones and clocks.rests_first:
                framing.add_fault(f"the data {at(burst.start_ns)} has no start frame of 32 zeros")
            elif ones:
                framing.dropped += 1
            continue
        if chain.violation_counts["header"] > bad_headers:
            burst.flaw = "has an LED that does not start with 111: a bit is lost, extra or wrong"
        if shown:
            burst.frame = _without_end_frame(shown.pop(), trial.n)
            burst.leds = len(burst.frame.colors)
        runs_on = number == clocks.last_number and not clocks.rests_last
        burst.may_be_cut = runs_on and not clocks.ends_with_zeros
        if not burst.flaw and not runs_on:
            spare_clocks[burst.bits % 8] += 1
            first_with_spare.setdefault(burst.bits % 8, burst.start_ns)
        framing.add(burst)
    framing.close()

    # SPI sends whole bytes. A sender that does not, such as an FPGA, is at least regular.
    usual = max(range(8), key=lambda spare: spare_clocks[spare])
    for spare, start_ns in first_with_spare.items():
        if spare != usual:
            framing.add_fault(f"the frame {at(start_ns)} is not whole bytes: a lost or extra bit")
    return Replay(chain, framing, has_signal, clocks.unknown_at_ns)
