"""From samples in volts to level changes."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from heapq import merge
from itertools import accumulate, chain, count, islice
from typing import NamedTuple

from .capture import END, Capture, CaptureError, Change, Swing
from .spool import BLOCK_ROWS, Spool

_BINS_PER_VOLT = 100
_MOST_VOLTS = 1000
_NOISE_V = 0.5
_USUAL_HIGH_V = 5
# The level changes this far past the threshold, as a share of the swing, so noise makes no edges.
_HYSTERESIS = 0.1
# Rounding of the first and last times may change the step by this share.
_MOST_STEP_ERROR = 0.02


class Times(NamedTuple):
    #: What the last digit of a time is worth.
    rounding_ps: float
    #: The time between rows, where something other than the times gives it.
    interval_ps: float | None


def digitize(
    names: list[str],
    samples: Iterator[list[float]],
    scales: list[float],
    threshold_v: float | None,
    describe_times: Callable[[], Times],
    damage: dict[int, CaptureError],
) -> Capture:
    """Each sample is a time in picoseconds, then values that ``scales`` make volts."""
    spool = Spool("d", 1 + len(names))
    histograms: list[Counter[int]] = [Counter() for _ in names]
    # The whole signal is read first, since a capture may begin with a long rest.
    while block := list(islice(samples, BLOCK_ROWS // len(names) + 1)):
        spool.extend(block)
        _, *channels = zip(*block)
        for histogram, values, scale in zip(histograms, channels, scales):
            for value, times in Counter(values).items():
                histogram[_bin_of(value * scale)] += times
    if not histograms[0]:
        raise CaptureError("found no whole rows of volts")

    levels = {index: _levels_of(each, threshold_v) for index, each in enumerate(histograms)}
    if not any(levels.values()):
        for error in damage.values():
            raise error
        lowest_v, highest_v = (end(map(end, histograms)) / _BINS_PER_VOLT for end in (min, max))
        raise CaptureError(
            f"no signal changes between two levels, from {lowest_v:g} to {highest_v:g} V:"
            " check the probe's scale and the trigger, or give another --threshold"
        )
    times_ps, step_ps = _times_of(spool, describe_times())
    swings = {
        index: Swing(*found, partial(_samples, times_ps, spool, index, scales[index], *found))
        for index, found in levels.items()
        if found
    }

    def ending() -> Iterator[Change]:
        yield max(times_ps()), END, 0

    changes = chain(merge(*map(_changes, swings, swings.values())), ending())
    return Capture(names, changes, step_ps / 1000, 1e12 / step_ps, swings=swings, damage=damage)


def _bin_of(volts: float) -> int:
    if math.isinf(volts):  # off the screen, where we know only which of the two levels it is
        volts = _USUAL_HIGH_V if volts > 0 else 0
    return round(max(-_MOST_VOLTS, min(volts, _MOST_VOLTS)) * _BINS_PER_VOLT)


def _times_of(spool: Spool, times: Times) -> tuple[Callable[[], Iterator[int]], float]:
    """Each row's time, and the usual step. Rows are evenly spaced, if their times allow it."""
    first_ps, last_ps = next(spool.column(0)), max(spool.column(0))
    rows = sum(1 for _ in spool.column(0))
    step_ps = (last_ps - first_ps) / max(1, rows - 1)
    if times.rounding_ps > max(step_ps, _MOST_STEP_ERROR * (last_ps - first_ps)) or not step_ps:
        if not times.interval_ps:
            raise CaptureError("the times have too few digits to tell apart: give --sample-rate")
        step_ps = times.interval_ps

    def even_ps() -> Iterator[int]:
        return map(round, islice(count(first_ps, step_ps), rows))

    slack_ps = times.rounding_ps + step_ps / 2
    if all(abs(given - even) <= slack_ps for given, even in zip(spool.column(0), even_ps())):
        return even_ps, step_ps
    some_ps = sorted(set(islice(spool.column(0), BLOCK_ROWS)))
    steps_ps = sorted(after - before for before, after in zip(some_ps, some_ps[1:])) or [step_ps]
    return lambda: map(round, spool.column(0)), steps_ps[len(steps_ps) // 2]


def _median_v(bins: list[tuple[int, int]]) -> float:
    totals = list(accumulate(count for _, count in bins))
    return (
        next(b for (b, _), total in zip(bins, totals) if 2 * total >= totals[-1]) / _BINS_PER_VOLT
    )


def _best_split(bins: list[tuple[int, int]]) -> int:
    """Otsu's method. The root of each count is used, so that a long rest does not outweigh all."""
    weights = list(accumulate(math.sqrt(count) for _, count in bins))
    sums = list(accumulate(level * math.sqrt(count) for level, count in bins))

    def spread(split: int) -> float:
        below, above = weights[split - 1], weights[-1] - weights[split - 1]
        return below * above * ((sums[-1] - sums[split - 1]) / above - sums[split - 1] / below) ** 2

    return max(range(1, len(bins)), key=spread, default=0)


def _levels_of(
    histogram: Counter[int], threshold_v: float | None
) -> tuple[float, float, float] | None:
    """The low, the high and the threshold, if there are two levels."""
    bins = sorted(histogram.items())
    if threshold_v is None:
        split = _best_split(bins)
    else:
        split = sum(level < threshold_v * _BINS_PER_VOLT for level, _ in bins)
    if not 0 < split < len(bins):
        return None
    low_v, high_v = _median_v(bins[:split]), _median_v(bins[split:])
    if threshold_v is not None:
        return low_v, high_v, threshold_v
    return (low_v, high_v, (low_v + high_v) / 2) if high_v - low_v >= _NOISE_V else None


def _samples(
    times_ps: Callable[[], Iterator[int]],
    spool: Spool,
    index: int,
    scale: float,
    low_v: float,
    high_v: float,
    threshold_v: float,
) -> Iterator[tuple[int, float, int]]:
    room_v = min(threshold_v - low_v, high_v - threshold_v)
    band_v = min(_HYSTERESIS * (high_v - low_v), room_v / 2)
    limits_v, level = (threshold_v + band_v, threshold_v - band_v), 0
    for time_ps, value in zip(times_ps(), spool.column(1 + index)):
        volts = value * scale
        level = 1 if volts > limits_v[level] else 0
        yield time_ps, volts, level


def _changes(index: int, swing: Swing) -> Iterator[Change]:
    last_level = None
    for time_ps, _, level in swing.samples():
        if level != last_level:
            last_level = level
            yield time_ps, index, level
