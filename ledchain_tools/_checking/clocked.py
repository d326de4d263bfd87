"""Feeds a captured clock and data line to a clocked chain."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from ledchain.parts import ClockedPart

from .._chips.chain import Frame
from .._chips.clocked import ClockedChain
from .clocks import WORD_BITS, Clock, Clocks
from .framing import Burst, Framing, at
from .trial import Replay, Trial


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
                chain.time_ns = burst.start_ns - (clock.low_ns if clock.low_ns > 0 else 0)
            burst.bits += 1
            ones += clock.bit
            yield clock

    for number, edges in groupby(clocks, itemgetter(0)):
        burst, bad_headers = Burst(0), chain.violation_counts["header"]
        chain.feed(counted(burst, edges))
        chain.cut_off()
        has_signal |= burst.bits >= WORD_BITS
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
