"""How finely a capture was sampled."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import islice

from .capture import ANALYSER_RATES_MHZ, END, Change
from .signals import Signals

_SAMPLED_EDGES = 20_000
# sigrok claims such a rate for a capture that it converted from a VCD.
_IMPLAUSIBLE_HZ = 1e9


@dataclass(frozen=True)
class Sampling:
    sample_ns: float
    #: How that is known.
    source: str
    #: How far a measured time may be from the true one.
    tolerance_ns: float
    #: A rate that the times allow, though nothing proves it.
    possible_mhz: float | None = None


def sampling_of(signals: Signals) -> Sampling:
    capture = signals.capture
    late_rounding_ns = 0.0
    if capture.time_digits:
        latest_ns = max(abs(time_ps) for time_ps, _, _ in signals) / 1000
        late_rounding_ns = 10.0 ** (
            math.floor(math.log10(latest_ns or 1)) + 1 - capture.time_digits
        )
        capture = replace(capture, resolution_ns=max(capture.resolution_ns, late_rounding_ns))

    def sampled(sample_ns: float, source: str) -> Sampling:
        # The file's own rounding of each time comes on top of the sample.
        rounding_ns = capture.resolution_ns if capture.resolution_ns * 4 < sample_ns else 0
        return Sampling(sample_ns, source, sample_ns + max(rounding_ns, late_rounding_ns))

    if capture.sample_rate_hz and (capture.sample_rate_hz < _IMPLAUSIBLE_HZ or capture.swings):
        return sampled(1e9 / capture.sample_rate_hz, f"{capture.sample_rate_hz / 1e6:.4g} MHz")
    spans_ns = _spans_ns([edge for edge in islice(signals, _SAMPLED_EDGES) if edge[1] != END])
    every_span_ns = set().union(*spans_ns)
    possible_mhz = None
    for rate_mhz in ANALYSER_RATES_MHZ:
        period_ns = 1000 / rate_mhz
        rounding_ns = min(capture.resolution_ns + 1e-6, period_ns / 4)
        if period_ns <= capture.resolution_ns or any(
            abs(math.remainder(span_ns, period_ns)) > rounding_ns for span_ns in every_span_ns
        ):
            continue
        # A clean wave lies on many grids. A sampled one also has pulses one sample apart.
        for spans in spans_ns:
            samples = {round(span_ns / period_ns) for span_ns in spans}
            if any(count + 1 in samples for count in samples):
                return sampled(period_ns, f"{rate_mhz:g} MHz, judged from the edges")
        if capture.is_sampled:
            possible_mhz = possible_mhz or rate_mhz
    resolution_ns = capture.resolution_ns
    return Sampling(resolution_ns, "the file's resolution", resolution_ns, possible_mhz)


def _spans_ns(edges: list[Change]) -> list[set[float]]:
    """The distinct lengths of each signal's highs, and of its lows."""
    spans_ns: dict[tuple[int, int], set[float]] = defaultdict(set)
    last_ps: dict[int, int | None] = {}
    for time_ps, signal, level in edges:
        edge_ps = last_ps.get(signal)
        if edge_ps is not None:
            spans_ns[signal, level].add((time_ps - edge_ps) / 1000)
        last_ps[signal] = time_ps if signal in last_ps else None  # a starting level is no edge
    return list(spans_ns.values())
