"""What the findings add up to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from ledchain.parts import SingleWirePart

from .._capture.signals import CLOCK, DATA
from .._chips.windows import format_ns, windows_of
from .._drawing.terminal import count
from .._hardware.catalog import Part
from .causes import likely_causes, split_frame
from .framing import at
from .levels import Levels
from .trial import Replay, Trial

# Above this, a 0's whole pulse can fall between two samples.
_COARSEST_SAMPLE_NS = 260
_SAMPLED_EDGES = 20_000
_SHARE_OF_GLITCHES = 0.1
# A sender's pulses for one bit differ by less than this.
_JITTER_NS = 80


@dataclass(frozen=True)
class Verdict:
    """The exit status, the last line, and the lines before it."""

    status: int
    text: str
    causes: Sequence[str] = ()
    #: Whether the last line holds a warning, though nothing failed.
    has_doubts: bool = False


def is_coarse(trial: Trial, result: Replay) -> bool:
    """Whether the sampling leaves any time open."""
    windows, chain = windows_of(trial.part), result.chain
    is_on_an_edge = any(
        not chain.violation_counts[rule] and any(map(windows[rule].excludes, times_ns))
        for rule, times_ns in chain.measured_ns.items()
    )
    return is_on_an_edge or 2 * trial.sampling.sample_ns > finest_ns(trial.part)


def finest_ns(part: Part) -> float:
    """The narrowest window, or the shortest time that one allows."""
    return min(min(w.high_ns - w.low_ns, abs(w.low_ns)) for w in windows_of(part).values())


def _misses_pulses(trial: Trial) -> bool:
    """Whether a clock's period, or a bit of data, often lasts two samples or less."""
    last_ps: dict[int, int] = {}
    are_short: dict[int, list[bool]] = {DATA: [], CLOCK: []}
    for time_ps, role, level in islice(trial.changes, _SAMPLED_EDGES):
        if role == DATA or (role == CLOCK and level == 1):
            if role in last_ps:
                are_short[role].append(time_ps - last_ps[role] < 2500 * trial.sampling.sample_ns)
            last_ps[role] = time_ps
    return any(sum(each) > _SHARE_OF_GLITCHES * len(each) for each in are_short.values())


def judge(trial: Trial, result: Replay, levels: Levels | None) -> Verdict:
    timing, broken = _timing_sentences(trial, result), _broken_sentences(trial, result)
    sample = f"one sample is {format_ns(trial.sampling.sample_ns)}"
    if isinstance(trial.part, SingleWirePart):
        if trial.sampling.sample_ns > _COARSEST_SAMPLE_NS and result.has_signal:
            text = f"Cannot tell a 0 from a 1: {sample}, so whole pulses can be missed."
            return Verdict(2, f"{text} Capture at 10 MHz or more.")
    elif not result.is_clean and _misses_pulses(trial):
        text = f"The sampling is too slow for this clock: {sample}, so pulses can be missed."
        return Verdict(2, f"{text} Capture at four times the clock's rate, or lower the baudrate.")

    causes = likely_causes(trial, result) if timing or broken or not result.framing.count else []
    if not result.has_signal:
        text = "No LED signal was found. Check the probe, the trigger and --signal."
        return Verdict(2, text, causes)
    if levels and (levels.faults or (levels.has_slow_edges and (timing or broken))):
        # Slow edges explain the times as well.
        causes = levels.causes if levels.has_slow_edges else levels.causes + causes

    if levels and levels.faults:
        also = " Some pulse times are out of spec too." if timing else ""
        timing = [f"Out of spec: {'; '.join(levels.faults)}.{also}"]
    failures = [*timing, *broken]
    doubts = ", and ".join(_doubts(trial, result, levels))
    if failures and (result.doubtful or _two_widths(trial, result)):
        failures.append(f"Also, {doubts}.")
    if failures:
        return Verdict(1, " ".join(failures), causes)
    if causes:
        return Verdict(1, "Broken: no whole frame can be read.", causes)
    if doubts:
        return Verdict(0, f"No fault was found, but {doubts}.", has_doubts=True)
    if is_coarse(trial, result):
        return Verdict(0, "No pulse is shown to be out of spec.")
    return Verdict(0, "In spec.")


def _timing_sentences(trial: Trial, result: Replay) -> list[str]:
    if not result.timing_violations:
        return []
    rate_mhz = trial.sampling.possible_mhz
    if rate_mhz:
        windows = windows_of(trial.part)
        tolerance_ns = 1000 / rate_mhz + trial.sampling.tolerance_ns
        if not any(
            windows[rule].excludes(time_ns, tolerance_ns)
            for rule, times_ns in result.chain.measured_ns.items()
            for time_ns in times_ns
        ):
            return [
                "Out of spec only if the file's times are exact. They would also fit a capture at"
                f" {rate_mhz:g} MHz: give the real rate with --sample-rate."
            ]
    return ["Out of spec."]


def _broken_sentences(trial: Trial, result: Replay) -> list[str]:
    """An unknown level or a gap is named first, since it causes the other faults."""
    framing, split = result.framing, split_frame(trial, result)
    if result.unknown_at_ns is not None:
        fault = f"the level is unknown (x or z) inside a frame, {at(result.unknown_at_ns)}"
    elif split:
        fault = f"a gap of {format_ns(split.gap_ns)} {at(split.end_ns)} splits a frame"
    elif framing.faults:
        fault = framing.faults[0]
    else:
        return []
    if framing.fault_count > 1:
        return [f"Broken: {fault}.", f"In all, {framing.fault_count:,} frames are broken."]
    return [f"Broken: {fault}."]


def _two_widths(trial: Trial, result: Replay) -> list[str]:
    """A sender that means two bits, to LEDs that see only one."""
    highs_ns = {bit: result.chain.measured_ns.get(f"{bit} high") for bit in "01"}
    seen = {bit: range_ns for bit, range_ns in highs_ns.items() if range_ns}
    return [
        f"there are two widths of pulse, {format_ns(shortest_ns)} and {format_ns(longest_ns)},"
        f" and the LEDs read both as {bit}"
        for bit, (shortest_ns, longest_ns) in seen.items()
        if len(seen) == 1 and longest_ns - shortest_ns > _JITTER_NS + trial.sampling.tolerance_ns
    ]


def _doubts(trial: Trial, result: Replay, levels: Levels | None) -> list[str]:
    framing, doubts = result.framing, []
    if result.doubtful:
        high_ns, guesses = result.doubtful
        doubts.append(
            f"the sampling is too coarse to tell a 0 from a 1 ({guesses:,} pulses of"
            f" {format_ns(high_ns)} were guessed; capture at 10 MHz or more)"
        )
    doubts += _two_widths(trial, result)
    if levels and levels.over_range_samples:
        doubts.append(
            f"the signal left the scope's range in {count(levels.over_range_samples, 'sample')},"
            " where its voltage cannot be judged"
        )
    if framing.dropped:
        what = "1 frame was" if framing.dropped == 1 else f"{framing.dropped} frames were"
        doubts.append(f"{what} dropped as cut by the capture's start or end")
    if not framing.count:
        doubts.append("the capture holds no whole frame")
    if len(framing.lengths) > 1 and not trial.n:
        doubts.append("the frames differ in length (give -n to check it)")
    return doubts
