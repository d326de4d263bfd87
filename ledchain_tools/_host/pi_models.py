"""What differs among the Pis before the Pi 5."""

from __future__ import annotations

import re
from typing import NamedTuple


class PiModel(NamedTuple):
    #: The sections of ``config.txt`` that apply to it.
    sections: set[str]
    lowest_core_mhz: int
    highest_core_mhz: int


# By a pattern in Blinka's board name.
_OLDER_PIS = (
    ("CM4", {"pi4", "cm4"}, 200, 500),
    ("PI_400", {"pi4", "pi400"}, 200, 500),
    ("PI_4", {"pi4"}, 200, 500),
    ("ZERO_2", {"pi0", "pi0w", "pi02"}, 250, 400),
    ("ZERO_W", {"pi0", "pi0w"}, 250, 400),
    ("ZERO", {"pi0"}, 250, 400),
    ("3._PLUS", {"pi3", "pi3+"}, 250, 400),
    ("PI_3|CM3", {"pi3"}, 250, 400),
    ("PI_2", {"pi2"}, 250, 250),
    ("", {"pi1"}, 250, 250),
)


def older_pi(board_name: str) -> PiModel:
    return next(PiModel(*row[1:]) for row in _OLDER_PIS if re.search(row[0], board_name))
