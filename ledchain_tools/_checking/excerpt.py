"""Cuts out the few edges around the first fault, for drawing."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass

from ledchain.parts import ClockedPart

from .._capture.capture import END, UNKNOWN
from .._capture.signals import CLOCK, DATA
from .._chips.windows import format_ns
from .causes import split_frame
from .trial import Replay, Trial

_EDGES_BEFORE, _EDGES_AFTER = 4, 6
_ROUNDING_PS = 1000


@dataclass(frozen=True)
class Excerpt:
    times_ps: list[int]
    #: For the data, and the clock if there is one: the level from each time to the next.
    levels: list[list[int]]
    #: The spans that are at fault, and why.
    marked: range
    remark: str


def first_fault(trial: Trial, result: Replay) -> Excerpt | None:
    is_clocked = isinstance(trial.part, ClockedPart)
    role = CLOCK if is_clocked else DATA
    faults: list[tuple[float, tuple[int, ...], str]] = []  # when, at which levels in turn, and why
    for violation in result.timing_violations[:1]:
        is_low = violation.rule.endswith(("low", "pause", "setup"))
        levels: tuple[int, ...] = (1, 0) if violation.rule == "period" else (0,) if is_low else (1,)
        faults.append((violation.time_ns, levels, violation.message.partition(",")[0]))
    if result.unknown_at_ns is not None:
        # Unknown data matters where the clock rises. What it causes is no fault of its own.
        faults = [(result.unknown_at_ns, (1 if is_clocked else UNKNOWN,), "unknown level")]
    split = not is_clocked and split_frame(trial, result)
    if split:
        faults.append((split.end_ns, (0,), f"gap of {format_ns(split.gap_ns)}"))
    if not faults:
        return None
    time_ns, levels, remark = min(faults)

    state = [UNKNOWN] * (1 + is_clocked)
    before: deque[tuple[int, list[int]]] = deque(maxlen=_EDGES_BEFORE)
    after: list[tuple[int, list[int]]] = []
    for time_ps, signal, level in trial.changes:
        if signal != END:
            state[signal] = level
        has_begun = after or (time_ps >= 1000 * time_ns - _ROUNDING_PS and state[role] == levels[0])
        side = after if has_begun else before
        if side and side[-1][0] == time_ps:
            side.pop()
        side.append((time_ps, state[:]))
        if len(after) > _EDGES_AFTER:
            break
    if len(after) < 2:
        return None
    rows = [row for row in before if row[0] < after[0][0]]
    start = len(rows)
    changes = [i for i in range(1, len(after)) if after[i][1][role] != after[i - 1][1][role]]
    length = changes[len(levels) - 1] if len(changes) >= len(levels) else len(after) - 1
    rows += after
    signals = [[row[1][signal] for row in rows[:-1]] for signal in range(len(state))]
    return Excerpt([row[0] for row in rows], signals, range(start, start + length), remark)
