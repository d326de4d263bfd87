"""Reads bits at a few MHz, where one measured length can fit both a 0 and a 1."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from .._capture.sampling import Sampling
from .._chips.single_wire import SingleWireChain

# A time is less than one sample off, and hardly ever nearly so.
_LIKELY_ERROR_SAMPLES = 0.9
# With shorter samples, a usual 0 of about 310 ns is never measured at the doubtful length.
_LONG_SAMPLE_NS = 190


def tune_to_sampling(
    chain: SingleWireChain, highs_ns: Iterable[float], sampling: Sampling
) -> tuple[float, int] | None:
    """Tell the chain how to read that length. Return it and its count, if it stays in doubt.

    A sender's ones are all alike, so they are measured at most one sample apart. So are its zeros.
    """
    timing, sample_ns = chain.part.timing, sampling.sample_ns
    error_ns = _LIKELY_ERROR_SAMPLES * sample_ns
    samples = int((timing.one_high_ns[0] - error_ns) // sample_ns) + 1
    if samples * sample_ns >= timing.zero_high_ns[1] + error_ns:
        return None
    longest_ns = timing.one_high_ns[1] + sample_ns
    seen = Counter(round(high_ns / sample_ns) for high_ns in highs_ns if high_ns < longest_ns)
    if not seen[samples]:
        return None

    may_be_zero, may_be_one = min(seen) >= samples - 1, max(seen) <= samples + 1
    is_doubtful = may_be_zero == may_be_one
    is_likely_one = sample_ns < _LONG_SAMPLE_NS and samples + 1 in seen
    reads_as_one = is_likely_one if is_doubtful else may_be_one

    def is_one(high_ns: float, low_ns: float) -> bool:
        measured = round(high_ns / sample_ns)
        if measured != samples:
            return measured > samples
        is_too_quick_for_zero = 0 < low_ns < timing.zero_low_ns - sampling.tolerance_ns
        return reads_as_one or (is_doubtful and is_too_quick_for_zero)

    chain.is_one = is_one
    return (samples * sample_ns, seen[samples]) if is_doubtful else None
