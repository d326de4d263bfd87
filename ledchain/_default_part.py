"""The default part and its types, apart from ``parts`` so that a board need not load the rest."""

from collections import namedtuple

# The smallest boards' namedtuple takes no string of fields.
Timing = namedtuple(
    "Timing",
    (
        "period_ns",
        "zero_high_ns",
        "zero_low_ns",
        "one_high_ns",
        "one_low_ns",
        "max_low_ns",
        "reset_us",
    ),
)
"""A single-wire part's limits. A high is ``(shortest, longest)``; the period and the two lows are
minimums. A low inside a frame is under ``max_low_ns``, and a reset is over ``reset_us``."""
SingleWirePart = namedtuple("SingleWirePart", ("name", "order", "channel_ma", "idle_ma", "timing"))
"""A part with one data wire. ``order`` is like ``"GRB"``. ``channel_ma`` is the draw of one colour
at full, and ``idle_ma`` that of one dark LED."""

# The sheet tests its 12 mA version at 13 mA, so budgets use 13.
SK6812_MINI_E = SingleWirePart(
    "SK6812MINI-E", "GRB", 13, 1, Timing(1200, (200, 400), 800, (580, 1000), 200, 20_000, 80)
)
"""The SK6812MINI-E, as on keyboards: 13 mA per colour. It is the default part."""

#: The parts that need no checking. ``parts`` adds its own.
KNOWN_PARTS: "list[object]" = [SK6812_MINI_E]
