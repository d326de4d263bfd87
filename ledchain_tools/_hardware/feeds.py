"""How to carry a chain's current to it. The manual's page on the datasheets has the sources."""

from __future__ import annotations

import math
from dataclasses import dataclass

MOST_FEED_A = 3
MOST_LEDS_PER_FEED = 300
LEAD_M = 2
MOST_DROP = 0.05
_COPPER_OHM_MM2_PER_M = 0.0185  # when warm
_FUSE_LOAD = 0.75  # of its rating, which a fuse carries for good
_FUSES_A = (1, 2, 3, 4)


@dataclass(frozen=True)
class Wire:
    awg: int
    #: The metric size that is at least as thick.
    sold_mm2: float
    most_fuse_a: int

    @property
    def mm2(self) -> float:
        return math.pi / 4 * (0.127 * 92 ** ((36 - self.awg) / 39)) ** 2


_WIRES = (
    Wire(22, 0.34, 3),
    Wire(20, 0.75, 5),
    Wire(18, 1, 7),
    Wire(16, 1.5, 10),
    Wire(14, 2.5, 15),
)


@dataclass(frozen=True)
class Feeds:
    count: int
    fuse_a: int
    wire: Wire


def feeds_for(total_a: float, n: int, supply_v: float) -> Feeds:
    count = max(math.ceil(total_a / MOST_FEED_A), math.ceil(n / MOST_LEDS_PER_FEED))
    amps = total_a / count
    fuse_a = next(rating for rating in _FUSES_A if amps <= rating * _FUSE_LOAD)
    least_mm2 = _COPPER_OHM_MM2_PER_M * 2 * LEAD_M * amps / (MOST_DROP * supply_v)
    fitting = (wire for wire in _WIRES if wire.mm2 >= least_mm2 and wire.most_fuse_a >= fuse_a)
    return Feeds(count, fuse_a, next(fitting, _WIRES[-1]))
