"""Feeds a captured data line to a single-wire chain."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from ledchain.parts import SingleWirePart, Timing

from .._capture.capture import END, UNKNOWN, CaptureError, Change
from .._chips.chain import Frame
from .._chips.single_wire import SingleWireChain
from .._chips.windows import windows_of
from .coarse_bits import tune_to_sampling
from .framing import Burst, Framing
from .trial import Replay, Trial

_MOST_FRAME_BITS = 65_535 * 32
# One byte's worth of pulses at any speed that such LEDs have ever had.
_FEWEST_PULSES, _SHORTEST_PERIOD_NS, _LONGEST_PERIOD_NS = 8, 600, 5000
# Some parts allow a pause this long, so a capture's end may fall into one.
_LONGEST_PAUSE_NS = 20_000


class Pulses:
    """``(rise_ps, high_ns, low_ns)`` for each whole high. An unknown level counts as low."""

    def __init__(self, changes: Iterable[Change], timing: Timing) -> None:
        self._changes = changes
        self._timing = timing
        #: How long the line is seen at rest before the first pulse.
        self.lead_ns = 0.0
        self.unknown_at_ns: float | None = None

    def __iter__(self) -> Iterator[tuple[int, float, float]]:
        changes = iter(self._changes)
        low_since_ps, _, first_level = next(changes)
        is_high, is_first = first_level == 1, True
        rise_ps = unknown_ps = None
        for time_ps, role, level in changes:
            if unknown_ps is not None:
                self._judge_unknown(unknown_ps, time_ps, -math.inf if is_first else low_since_ps)
            unknown_ps = time_ps if level == UNKNOWN else None
            if role == END and is_high and rise_ps is not None:
                # The end cuts an ordinary pulse short. But a line stuck high allows no reset.
                is_stuck = time_ps - rise_ps > 1000 * self._timing.max_low_ns
                if is_stuck and rise_ps - low_since_ps < 1e6 * self._timing.reset_us:
                    yield rise_ps, (time_ps - rise_ps) / 1000, 0
            elif level == 1 or role == END:
                if rise_ps is not None and not is_high:
                    yield rise_ps, (low_since_ps - rise_ps) / 1000, (time_ps - low_since_ps) / 1000
                if is_first and not is_high:
                    self.lead_ns, is_first = (time_ps - low_since_ps) / 1000, False
                rise_ps, is_high = time_ps, True
            elif is_high:
                low_since_ps, is_high = time_ps, False

    def _judge_unknown(self, start_ps: int, end_ps: int, last_fall_ps: float) -> None:
        """Only a long one, after a whole reset, is a line at rest."""
        is_short = end_ps - start_ps < 1000 * self._timing.max_low_ns
        is_in_frame = start_ps - last_fall_ps < 1e6 * self._timing.reset_us
        if self.unknown_at_ns is None and end_ps > start_ps and (is_short or is_in_frame):
            self.unknown_at_ns = start_ps / 1000


def _flaw(bits: int, led_bits: int) -> str:
    extra, lost = bits % led_bits, -bits % led_bits
    if not extra:
        return ""
    amount = min(extra, lost)
    what = f"{amount} {'extra' if extra < lost else 'lost'} bit{'s' if amount > 1 else ''}"
    return f"has {bits} bits, and each LED takes {led_bits}: {what}"


def replay_single_wire(trial: Trial, part: SingleWirePart) -> Replay:
    shown: list[Frame] = []
    tolerance_ns = trial.sampling.tolerance_ns
    chain = SingleWireChain(
        part=part, pixel_order=trial.order, tolerance_ns=tolerance_ns, on_frame=shown.append
    )
    highs_ns = (high_ns for _, high_ns, _ in Pulses(trial.changes, part.timing))
    doubtful = tune_to_sampling(chain, highs_ns, trial.sampling)
    framing = Framing(trial.n, trial.on_frame)
    source = Pulses(trial.changes, part.timing)
    pulses = iter(source)
    reset, rest_ns = windows_of(part)["reset"], part.timing.max_low_ns
    led_pulses = too_quick_pulses = 0

    def until_reset(
        burst: Burst, pulse: tuple[int, float, float] | None
    ) -> Iterator[tuple[float, float]]:
        nonlocal led_pulses, too_quick_pulses
        while pulse:
            rise_ps, high_ns, low_ns = pulse
            burst.bits += 1
            too_quick_pulses += high_ns + low_ns < _SHORTEST_PERIOD_NS
            led_pulses += _SHORTEST_PERIOD_NS <= high_ns + low_ns < _LONGEST_PERIOD_NS
            yield high_ns, low_ns
            if low_ns > rest_ns and not reset.excludes(low_ns, tolerance_ns):
                break
            if burst.bits > _MOST_FRAME_BITS:
                raise CaptureError(f"no LED signal was found: {burst.bits:,} pulses have no reset")
            pulse = next(pulses, None)
        burst.end_ns, burst.gap_ns = rise_ps / 1000 + high_ns, low_ns

    burst = None
    for number, first in enumerate(pulses):
        if burst:
            chain.check_reset(burst.gap_ns)
        last_leds = burst.leds if burst else 0
        burst = Burst(first[0] / 1000)
        chain.time_ns = burst.start_ns
        chain.feed(until_reset(burst, first))
        chain.cut_off()
        burst.frame = shown.pop() if shown else None
        burst.flaw = _flaw(burst.bits, trial.led_bits)
        burst.leds = burst.bits // trial.led_bits
        # With no reset after it, a frame that lacks whole LEDs may yet go on.
        lacks_leds = burst.leds + 1 < (trial.n or last_leds)
        is_open = reset.excludes(burst.gap_ns, tolerance_ns)
        ends_early = is_open and (burst.gap_ns < _LONGEST_PAUSE_NS or lacks_leds)
        burst.may_be_cut = ends_early or (not number and source.lead_ns < rest_ns)
        framing.add(burst)
    framing.close()
    has_signal = led_pulses >= max(_FEWEST_PULSES, too_quick_pulses)
    return Replay(chain, framing, has_signal, source.unknown_at_ns, doubtful)
