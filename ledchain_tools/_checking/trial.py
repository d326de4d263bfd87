"""What a check is asked, and what one pass over the signal finds."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from .._capture.capture import Change
from .._capture.sampling import Sampling
from .._chips.chain import Frame, Violation, VirtualChain
from .._chips.windows import windows_of
from .._hardware.catalog import Part
from .framing import Framing


@dataclass(frozen=True)
class Trial:
    #: They can be read any number of times.
    changes: Iterable[Change]
    sampling: Sampling
    part: Part
    order: str
    n: int | None
    on_frame: Callable[[Frame], None] = lambda _: None

    @property
    def led_bits(self) -> int:
        """The bits of colour that one LED takes."""
        return 8 * len(self.order)


@dataclass(frozen=True)
class Replay:
    chain: VirtualChain
    framing: Framing
    #: Whether anything looks like LED data at all.
    has_signal: bool
    #: When the level is first unknown inside a frame.
    unknown_at_ns: float | None
    #: The length and number of the pulses that could be a 0 as well as a 1.
    doubtful: tuple[float, int] | None = None

    @property
    def timing_violations(self) -> list[Violation]:
        rules = windows_of(self.chain.part)
        return [violation for violation in self.chain.violations if violation.rule in rules]

    @property
    def is_clean(self) -> bool:
        is_broken = self.framing.faults or self.unknown_at_ns is not None
        return bool(self.framing.count) and not is_broken and not self.timing_violations
