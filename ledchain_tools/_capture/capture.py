"""What a capture is, whatever its format."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

#: The time in picoseconds, the signal's index, and its level.
#: A signal's first change gives its starting level.
Change = tuple[int, int, int]
#: The index of a change that only says when the capture ends.
END = -1
#: The level that is neither 0 nor 1, such as a simulator's x.
UNKNOWN = 2

ANALYSER_RATES_MHZ = (
    *(1, 2, 2.5, 3, 3.125, 4, 5, 6, 6.25, 8, 10, 12, 12.5, 16, 20, 24, 25, 30, 32, 40, 48, 50),
    *(62.5, 64, 80, 100, 125, 200, 250),
)


class CaptureError(Exception):
    """Why a capture cannot be read."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(f"line {line}: {message}" if line else message)
        self.line = line


@dataclass(frozen=True)
class Swing:
    """The usual two levels of a signal that was measured in volts."""

    low_v: float
    high_v: float
    threshold_v: float
    #: Gives each sample's time in picoseconds, its volts, and its level.
    samples: Callable[[], Iterator[tuple[int, float, int]]]


@dataclass(frozen=True)
class Capture:
    names: list[str]
    changes: Iterator[Change]
    #: The finest step in the file's times.
    resolution_ns: float
    #: The analyser's rate, where it is known.
    sample_rate_hz: float | None
    #: The full paths of each signal. A simulator gives one wire a name in each module.
    paths: dict[int, list[str]] = field(default_factory=dict)
    #: For each signal that was measured in volts.
    swings: dict[int, Swing] = field(default_factory=dict)
    #: Whether an instrument made it. A simulator's times are exact.
    is_sampled: bool = True
    #: The first bad cell of each signal, once ``changes`` has been read.
    damage: dict[int, CaptureError] = field(default_factory=dict)
    #: How many digits each time has, if late times are coarser than early ones.
    time_digits: int | None = None


def spellings_of(name: str) -> list[str]:
    """A name as it stands, then ever more loosely, down to ch2 for ``CH 2 (V)`` or ``2``."""
    loose = name.casefold().replace(" ", "").replace("_", "")
    without_unit = re.sub(r"[\[(]m?v(?:olts?)?[\])]$|(?<=\d)v$", "", loose)
    return [name, loose, re.sub(r"^(?:channel|ch|c|)(?=\d+$)|^channel(?=.$)", "ch", without_unit)]


def shorten(text: str) -> str:
    """A piece of the file, fit for a one-line message."""
    return repr(text if len(text) <= 40 else text[:40] + "...")


def find_rate_hz(before: str, text: str) -> float | None:
    """The rate after a phrase, as in sigrok's ``Samplerate: 24 MHz``."""
    match = re.search(rf"(?i){before}\s*(\d{{1,15}}(?:[.,]\d{{1,15}})?)\s*(?:([kmg]?)hz)?", text)
    if not match:
        return None
    scale = 1000 ** " kmg".index((match[2] or " ").lower())
    return float(match[1].replace(",", ".")) * scale or None
