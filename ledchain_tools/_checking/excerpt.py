"""Cuts out the few edges around the first fault, for drawing."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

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


class _Fault(NamedTuple):
    time_ns: float
    #: The levels to mark, one after the other: the clock's if there is one, else the data's.
    levels: tuple[int, ...]
    remark: str


def _levels_of(rule: str) -> tuple[int, ...]:
    if rule == "period":
        return 1, 0
    return (0,) if rule.endswith(("low", "pause", "setup")) else (1,)


def _earliest_fault(trial: Trial, result: Replay) -> _Fault | None:
    faults = []
    if result.unknown_at_ns is not None:
        # Unknown data matters where the clock rises. What it causes is no fault of its own.
        level = 1 if isinstance(trial.part, ClockedPart) else UNKNOWN
        faults.append(_Fault(result.unknown_at_ns, (level,), "unknown level"))
    elif result.timing_violations:
        violation = result.timing_violations[0]
        remark = violation.message.partition(",")[0]
        faults.append(_Fault(violation.time_ns, _levels_of(violation.rule), remark))
    if split := split_frame(trial, result):
        faults.append(_Fault(split.end_ns, (0,), f"gap of {format_ns(split.gap_ns)}"))
    return min(faults, default=None)


def first_fault(trial: Trial, result: Replay) -> Excerpt | None:
    fault = _earliest_fault(trial, result)
    if fault is None:
        return None
    time_ns, levels, remark = fault
    is_clocked = isinstance(trial.part, ClockedPart)
    role = CLOCK if is_clocked else DATA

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
