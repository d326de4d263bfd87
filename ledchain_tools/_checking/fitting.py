"""Finds the parts that a signal fits."""

from __future__ import annotations

from collections.abc import Hashable

from .._capture.capture import Swing
from .._chips.windows import windows_of
from .._hardware.catalog import Part
from .replay import replay
from .trial import Trial
from .verdict import high_level


def fit(trials: list[Trial], swings: list[Swing], supply_v: float) -> tuple[Trial, list[Part]]:
    """The trial with the fewest faults, and all the parts that have none."""
    faults_by_wire: dict[Hashable, int] = {}  # most parts share their timing

    def faults(trial: Trial) -> int:
        windows = windows_of(trial.part)
        wire = (*windows.values(), len(trial.order))
        if wire not in faults_by_wire:
            result = replay(trial)
            is_unreadable = not result.has_signal or result.unknown_at_ns is not None
            timing_faults = sum(result.chain.violation_counts[rule] for rule in windows)
            faults_by_wire[wire] = timing_faults + result.framing.fault_count + is_unreadable
        level = high_level(swings, trial.part, supply_v)
        return faults_by_wire[wire] + (level is not None and not level.is_ok)

    return min(trials, key=faults), [trial.part for trial in trials if not faults(trial)]
