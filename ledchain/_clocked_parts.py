"""The parts with a clock wire. Programs get them from ``parts``."""

from collections import namedtuple

from ._default_part import KNOWN_PARTS as _KNOWN_PARTS

ClockedPart = namedtuple(
    "ClockedPart", ("name", "order", "channel_ma", "idle_ma", "clock_pulse_ns", "setup_ns")
)
"""A part with the LC8822's frame. The clock's high and low each last over ``clock_pulse_ns``, and
data is steady for over ``setup_ns`` before the rising edge."""

# 19 mA is typical; budgets use the sheet's maximum.
LC8822_2020 = ClockedPart("LC8822-2020-6", "BGR", 20, 0.0005, 30, 10)
"""The LC8822 of 2 x 2 mm, with a clock wire: 20 mA per colour."""
APA102 = ClockedPart("APA102", "BGR", 26.5, 1, 30, 10)
"""The APA102, and DotStars, with a clock wire: 26.5 mA per colour."""
SK9822 = ClockedPart("SK9822", "BGR", 20, 1, 30, 10)
"""The APA102's common clone, with a clock wire: 20 mA per colour."""
_KNOWN_PARTS.extend((LC8822_2020, APA102, SK9822))
