"""Finds the parts that a signal fits."""

from __future__ import annotations

from collections.abc import Hashable

from .._chips.windows import windows_of
from .._hardware.catalog import Part
from .levels import judge_levels
from .pulse_volts import PulseVolts
from .replay import replay
from .trial import Trial


def fit(trials: list[Trial], volts: list[PulseVolts], supply_v: float) -> tuple[Trial, list[Part]]:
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
        levels = judge_levels(volts, trial.part, supply_v)
        return faults_by_wire[wire] + bool(levels and levels.faults)

    return min(trials, key=faults), [trial.part for trial in trials if not faults(trial)]
