"""From samples in volts to level changes."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, islice

from .capture import END, Capture, CaptureError, Change, Swing
from .spool import BLOCK_ROWS, Spool

_BINS_PER_VOLT = 100
_MOST_VOLTS = 100
_NOISE_V = 0.5
# The level changes this far past the threshold, as a share of the swing, so noise makes no edges.
_HYSTERESIS = 0.1


def digitize(
    names: list[str],
    samples: Iterator[list[float]],
    unit_ps: float,
    scales: list[float],
    threshold_v: float | None,
) -> Capture:
    """Each sample is a time in units of ``unit_ps``, then a value that ``scales`` makes volts."""
    spool = Spool("d", 1 + len(names))
    histograms: list[Counter[int]] = [Counter() for _ in names]
    # The whole signal is read first, since a capture may begin with a long rest.
    while block := list(islice(samples, BLOCK_ROWS)):
        spool.extend(block)
        _, *channels = zip(*block)
        for histogram, values, scale in zip(histograms, channels, scales):
            for value, count in Counter(values).items():
                volts = max(-_MOST_VOLTS, min(value * scale, _MOST_VOLTS))
                histogram[round(volts * _BINS_PER_VOLT)] += count

    found = [_swing_of(histogram, threshold_v) for histogram in histograms]
    swings = {index: swing for index, swing in enumerate(found) if swing}
    if not swings:
        lowest_v, highest_v = (end(map(end, histograms)) / _BINS_PER_VOLT for end in (min, max))
        raise CaptureError(
            f"no signal changes between two levels, from {lowest_v:g} to {highest_v:g} V:"
            " check the probe's scale and the trigger, or give another --threshold"
        )
    step_ns = _usual_step(spool) * unit_ps / 1000
    changes = _changes(spool, swings, unit_ps, scales)
    return Capture(names, changes, step_ns, 1e9 / step_ns, swings=swings)


def _usual_step(spool: Spool) -> float:
    """The median step between times that differ. Rounded times may repeat."""
    steps: list[float] = []
    last_time = math.inf
    for time, *_ in spool:
        if time > last_time:
            steps.append(time - last_time)
            if len(steps) == BLOCK_ROWS:
                break
        last_time = time
    if not steps:
        raise CaptureError("every row has the same time")
    return sorted(steps)[len(steps) // 2]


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


def _swing_of(histogram: Counter[int], threshold_v: float | None) -> Swing | None:
    bins = sorted(histogram.items())
    if threshold_v is None:
        split = _best_split(bins)
    else:
        split = sum(level < threshold_v * _BINS_PER_VOLT for level, _ in bins)
    if not 0 < split < len(bins):
        return None
    low_v, high_v = _median_v(bins[:split]), _median_v(bins[split:])
    if threshold_v is not None:
        return Swing(low_v, high_v, threshold_v)
    return Swing(low_v, high_v, (low_v + high_v) / 2) if high_v - low_v >= _NOISE_V else None


def _changes(
    spool: Spool, swings: dict[int, Swing], unit_ps: float, scales: list[float]
) -> Iterator[Change]:
    limits = []
    for index, swing in swings.items():
        room_v = min(swing.threshold_v - swing.low_v, swing.high_v - swing.threshold_v)
        band_v = min(_HYSTERESIS * (swing.high_v - swing.low_v), room_v / 2)
        below, above = ((swing.threshold_v + v) / scales[index] for v in (-band_v, band_v))
        limits.append((index, below, above))
    levels: dict[int, int] = {}
    for row in spool:
        for index, below, above in limits:
            level = int(row[1 + index] > (below if levels.get(index) else above))
            if level != levels.get(index):
                levels[index] = level
                yield round(row[0] * unit_ps), index, level
    yield round(row[0] * unit_ps), END, 0
