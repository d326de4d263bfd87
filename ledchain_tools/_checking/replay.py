"""One pass of a signal through the model of its part."""

from __future__ import annotations

from ledchain.parts import ClockedPart

from .clocked import replay_clocked
from .single_wire import replay_single_wire
from .trial import Replay, Trial


def replay(trial: Trial) -> Replay:
    if isinstance(trial.part, ClockedPart):
        return replay_clocked(trial, trial.part)
    return replay_single_wire(trial, trial.part)
