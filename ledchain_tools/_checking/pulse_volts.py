"""Measures each pulse of a signal that an oscilloscope recorded."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from heapq import heappushpop
from itertools import groupby
from operator import itemgetter, sub
from statistics import median

from .._capture.capture import Swing

# With fewer, one of them on an edge could pass for the pulse's level.
_FEWEST_SAMPLES = 3
# A long rest is measured in pieces. Each outlasts any edge, whatever the sample rate.
_PIECE_PS, _FEWEST_PIECE_SAMPLES = 2_000_000, 20
_SETTLED_SAMPLES = 10
_NOISE_SAMPLES = 20_000
# One or two spikes may be the probe's, so a peak counts when this many pulses reach it.
_PEAKS = 3

#: Volts, and when, in nanoseconds.
Reading = tuple[float, float]


@dataclass
class PulseVolts:
    """A pulse's level is the median of its samples."""

    swing: Swing
    #: The lowest and the highest level among the highs, and among the lows.
    highs: tuple[Reading, Reading]
    lows: tuple[Reading, Reading]
    lowest_peak_v: float
    highest_peak_v: float
    #: The standard deviation of a sample.
    noise_v: float
    #: How much a usual high still rises after its edge, as a share of the swing.
    late_rise: float
    over_range_samples: int


@dataclass(frozen=True)
class _Piece:
    start_ns: float
    level: int
    volts: list[float]
    #: Whether it outlasts any edge.
    is_long: bool


def _cut(level: int, run: Iterable[tuple[int, float, int]]) -> Iterator[_Piece]:
    """What is left at the end of a run joins the piece before it, since it may be all edge."""
    held: _Piece | None = None
    rest: list[float] = []
    start_ps = 0
    for time_ps, volts, _ in run:
        if not rest:
            start_ps = time_ps
        rest.append(volts)
        if time_ps - start_ps >= _PIECE_PS and len(rest) >= _FEWEST_PIECE_SAMPLES:
            if held:
                yield held
            held, rest = _Piece(start_ps / 1000, level, rest, is_long=True), []
    if held:
        yield replace(held, volts=held.volts + rest)
    else:
        yield _Piece(start_ps / 1000, level, rest, is_long=False)


def _pieces(swing: Swing) -> Iterator[tuple[_Piece, bool]]:
    """Each piece, and whether it shows its level.

    The capture's first and last may hold only an edge, unless they are long.
    """
    runs = groupby(swing.samples(), itemgetter(2))
    pieces = (piece for level, run in runs for piece in _cut(level, run))
    piece, is_first = next(pieces, None), True
    while piece:
        following = next(pieces, None)
        yield piece, piece.is_long or (not is_first and following is not None)
        piece, is_first = following, False


def measure(swing: Swing) -> PulseVolts:
    ranges = [[(usual_v, math.nan)] * 2 for usual_v in (swing.low_v, swing.high_v)]
    tops_v, depths_v = [swing.high_v] * _PEAKS, [-swing.low_v] * _PEAKS
    steps_v: list[float] = []
    rise_v, high_count, over_range = 0.0, 0, 0
    for piece, shows_level in _pieces(swing):
        level, samples = piece.level, piece.volts
        volts = list(filter(math.isfinite, samples))
        over_range += len(samples) - len(volts)
        heappushpop(tops_v, max(volts, default=-math.inf))
        heappushpop(depths_v, -min(volts, default=math.inf))
        if not shows_level or len(volts) < max(_FEWEST_SAMPLES, len(samples)):
            continue
        reading = median(volts), piece.start_ns
        ranges[level] = [min(ranges[level][0], reading), max(ranges[level][1], reading)]
        quarter = len(volts) // 4
        if len(steps_v) < _NOISE_SAMPLES and len(volts) > _SETTLED_SAMPLES:
            steps_v += map(abs, map(sub, volts[-quarter:], volts[-quarter - 1 :]))  # it has settled
        if level:
            rise_v += volts[len(volts) // 2] - volts[max(1, len(volts) // 8)]
            high_count += 1
    # Without its largest twentieth, the mean step in Gaussian noise is its standard deviation.
    steps_v = sorted(steps_v)[: len(steps_v) * 19 // 20]
    noise_v = sum(steps_v) / len(steps_v) if steps_v else 0
    late_rise = rise_v / max(1, high_count) / (swing.high_v - swing.low_v)
    lows, highs = ((lowest, highest) for lowest, highest in ranges)
    return PulseVolts(swing, highs, lows, -depths_v[0], tops_v[0], noise_v, late_rise, over_range)
