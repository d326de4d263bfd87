"""Effects as formulas: say what each pixel's value is, once, and ``paint`` works it out in C.

This is a small compiler. Each stage has a file:

``_formula``
    What a program writes. Its operators build a weighted sum of parts.
``_sums``
    Those sums and parts, with their bounds and what they vary by.
``_calculator``
    Works out a sum for one pixel or one moment, in Python.
``_planner``
    Splits a sum into what it can work out once, and the steps that each frame needs.
``_steps``
    Those steps, which work on all pixels at once, and the numbers that they work in.
``_plans``
    Keeps the plans of the formulas that are in use.

The pixels' places come from ``_shape`` and ``_points``, in the package above.
"""

from . import _plans  # noqa: F401, loaded now and not at the first paint, in the middle of a show
from ._formula import (
    ANGLE,
    INDEX,
    RADIUS,
    RANDOM,
    TIME,
    Formula,
    Knob,
    X,
    Y,
    Z,
    clamp,
    distance,
    noise,
    wave,
)

__all__ = (
    "ANGLE",
    "INDEX",
    "RADIUS",
    "RANDOM",
    "TIME",
    "Formula",
    "Knob",
    "X",
    "Y",
    "Z",
    "clamp",
    "distance",
    "noise",
    "wave",
)
