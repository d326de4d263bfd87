"""Feeds a capture to a virtual chain."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain as concatenate
from itertools import islice
from math import nan

from ledchain.parts import ClockedPart

from .._chips.chain import Frame, VirtualChain
from .._chips.clocked import ClockedChain
from .._chips.windows import windows_of
from .._hardware.catalog import Part
from .._hardware.platforms import virtual_chain
from .capture import END, Capture, Change
from .sampling import sample_period
from .signals import CLOCK, DATA, Selection

_SAMPLED_EDGES = 20_000


@dataclass(frozen=True)
class Replay:
    chain: VirtualChain
    names: list[str]
    sample_ns: float
    sample_source: str
    frame_count: int
    frame_lengths: set[int]

    @property
    def failed(self) -> bool:
        """Whether a time is outside its window by more than one sample."""
        return any(self.chain.violation_counts[rule] for rule in windows_of(self.chain.part))


def _pulses(edges: Iterable[Change]) -> Iterator[tuple[float, float]]:
    """Whole highs only: one that the capture's start or end cuts says nothing."""
    rise_ps = fall_ps = None
    for time_ps, role, level in edges:
        if level or role == END:
            if rise_ps is not None and fall_ps is not None:
                yield (fall_ps - rise_ps) / 1000, (time_ps - fall_ps) / 1000
            rise_ps, fall_ps = time_ps, None
        else:
            fall_ps = time_ps
    if rise_ps is not None and fall_ps is not None:
        yield (fall_ps - rise_ps) / 1000, 0


def _clocks(edges: Iterable[Change], bit: int) -> Iterator[tuple[float, float, float, int]]:
    """One entry for each rising edge. ``bit`` is the data's level at the start."""
    rise_ps = None
    fall_ps = change_ps = low_ns = setup_ns = nan
    sampled = bit
    for time_ps, role, level in edges:
        if role == CLOCK and level:
            rise_ps, low_ns = time_ps, (time_ps - fall_ps) / 1000
        elif role == CLOCK:
            if rise_ps is not None:
                yield low_ns, (time_ps - rise_ps) / 1000, setup_ns, sampled
            rise_ps, fall_ps = None, time_ps
        elif role != END:
            bit, change_ps = level, time_ps
        # Data that changes in the sample of the rising edge is taken to have come first.
        if time_ps == rise_ps:
            sampled, setup_ns = bit, (time_ps - change_ps) / 1000
            setup_ns = low_ns if setup_ns > low_ns else setup_ns  # older data is as good
    if rise_ps is not None:
        yield low_ns, nan, setup_ns, sampled


class _WholeFrames:
    """Drops a frame that the capture's start or end may have cut.

    Such a frame counts as whole when it is as long as its neighbour, or has none.
    """

    def __init__(self, on_frame: Callable[[Frame], None]) -> None:
        self.count = 0
        self.lengths: set[int] = set()
        self.next_may_be_cut = False
        self._on_frame = on_frame
        self._held: Frame | None = None
        self._last_length: int | None = None

    def add(self, frame: Frame) -> None:
        held, self._held = self._held, None
        if held and (len(held.colors) == len(frame.colors) or self.next_may_be_cut):
            self._keep(held)
        if not self.next_may_be_cut or len(frame.colors) == self._last_length:
            self._keep(frame)
        elif self._last_length is None:
            self._held = frame
        self.next_may_be_cut = False

    def close(self) -> None:
        if self._held:
            self._keep(self._held)

    def _keep(self, frame: Frame) -> None:
        self.count += 1
        self._last_length = len(frame.colors)
        self.lengths.add(self._last_length)
        self._on_frame(frame)


def replay(
    capture: Capture,
    part: Part,
    signal: str | None,
    clock: str | None,
    on_frame: Callable[[Frame], None],
) -> Replay:
    selection = Selection(capture, [signal, clock] if isinstance(part, ClockedPart) else [signal])
    rest = iter(selection)
    head = list(islice(rest, _SAMPLED_EDGES))
    edges = concatenate(head, rest)
    sample_ns, source = sample_period(capture, [edge for edge in head if edge[1] != END])
    # The file's own rounding of each time comes on top of the sample.
    rounding_ns = capture.resolution_ns if capture.resolution_ns * 4 < sample_ns else 0
    frames = _WholeFrames(on_frame)
    chain = virtual_chain(part, None, tolerance_ns=sample_ns + rounding_ns, on_frame=frames.add)
    if isinstance(chain, ClockedChain):
        chain.time_ns = next((time_ps for time_ps, role, _ in head if role == CLOCK), 0) / 1000
        chain.feed(_clocks(edges, next((1 - level for _, role, level in head if role == DATA), 0)))
    else:
        pulses = _pulses(edges)
        rise = next((i for i, (_, _, level) in enumerate(head) if level), 0)
        chain.time_ns = head[rise][0] / 1000
        first_low_ps = head[rise][0] - (head[rise - 1][0] if rise else selection.start_ps)
        if first_low_ps < 1000 * chain.part.timing.max_low_ns:
            frames.next_may_be_cut = True
            chain.feed_cut_frame(pulses)
            frames.next_may_be_cut = False
        chain.feed(pulses)
    frames.next_may_be_cut = True
    chain.cut_off()
    frames.close()
    return Replay(chain, selection.names, sample_ns, source, frames.count, frames.lengths)
