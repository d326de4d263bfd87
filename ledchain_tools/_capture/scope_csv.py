"""Oscilloscopes' CSV files, which hold volts."""

from __future__ import annotations

import math
import re
from collections import deque
from collections.abc import Iterable, Iterator

from .capture import Capture, CaptureError, shorten, spellings_of
from .cells import (
    NO_DATA,
    NUMBER,
    OVER_RANGE,
    PICOSECONDS,
    last_digit_of,
    number_in,
    split,
)
from .lines import NumberedLines
from .table import Column, Table
from .volts import Times, digitize

_INTERVAL = (
    r"(?:(?:x|t|time|horizontal|sampl\w*?)[\s_.-]*)?(?:interval|increment|incr?|spacing)"
    r"|(?:x|time|horizontal|sampl\w*?)[\s_.-]*(?:step|delta|resolution)"
    r"|sampl\w*?[\s_.-]*(?:period|time)|(?:time|seconds)[\s_]*(?:per|/)[\s_]*(?:sample|point)"
    r"|delta[\s_.-]*(?:time|t|x)|dt|δt"
)
_RATE = r"(?:horizontal[\s_]*)?sampl\w*?[\s_.-]*(?:rate|frequency)"
_TIME_UNIT = re.compile(r"(|[muµμnp]|milli|micro|nano|pico)(?:s|secs?|seconds?)?")
_RATE_UNIT = re.compile(r"([kmg]?)(?:(?:s|sa|samples)(?:/s|ps)?|hz)?")
_HERTZ = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}  # by prefix, in lower case


def _channels_of(table: Table) -> list[Column]:
    return [column for column in table.columns if not (column.is_time or column.counts_rows)]


def deciding_channels(table: Table, wanted_names: list[str]) -> list[Column]:
    """Those that are asked for, or else all."""
    channels = _channels_of(table)
    wanted = {spellings_of(name)[-1] for name in wanted_names}
    return [each for each in channels if spellings_of(each.name or "")[-1] in wanted] or channels


def holds_volts(channels: list[Column]) -> bool:
    """Beside logic levels, volts are an analyser's extra. A channel at rest tells nothing."""
    telling = [column for column in channels if not column.is_quiet] or channels
    return bool(channels) and not any(column.holds_levels for column in telling)


def _interval_ps(table: Table) -> float | None:
    """The time between rows, if the file's settings give it."""
    number, unit = table.setting(_INTERVAL) or (0, "")
    if number > 0 and (match := _TIME_UNIT.fullmatch(unit)):
        return number * PICOSECONDS[match[1]]
    number, unit = table.setting(_RATE) or (0, "")
    if number > 0 and (match := _RATE_UNIT.fullmatch(unit)):
        return 1e12 / (number * _HERTZ[match[1]])
    return None


def read_scope_csv(
    table: Table, lines: NumberedLines, sample_rate_hz: float | None, threshold_v: float | None
) -> Capture:
    channels = _channels_of(table)
    if not channels:
        raise CaptureError("no column holds volts", table.first_line)
    counter = next((column for column in table.columns if column.counts_rows), None)
    clock = next((column for column in table.columns if column.is_time), None)
    interval_ps = 1e12 / sample_rate_hz if sample_rate_hz else _interval_ps(table)
    if clock:
        # Times may count down to the trigger. The rows' own numbers show that nothing sorted them.
        is_falling = bool(counter) and clock.numbers[-1:] < clock.numbers[:1]
        unit_ps = PICOSECONDS[clock.prefix("s") or ""] * (-1 if is_falling else 1)
    elif interval_ps:
        unit_ps = interval_ps
    else:
        raise CaptureError(
            "no column holds times, and no setting gives the sample rate: give --sample-rate"
        )
    # Numbers of our own could be taken for the scope's, so they serve only if it gave no names.
    prefix = "column " if any(column.name for column in channels) else "CH"
    names = [column.name or f"{prefix}{number}" for number, column in enumerate(channels, 1)]
    scales = [1e-3 if column.prefix("v") == "m" else 1.0 for column in channels]
    rows = _Rows(table, clock or counter, channels, unit_ps)
    samples = rows.samples(line for line in lines if line[0] >= table.first_line)
    return digitize(
        names, samples, scales, threshold_v, lambda: rows.times(interval_ps), rows.damage
    )


class _Rows:
    def __init__(
        self, table: Table, clock: Column | None, channels: list[Column], unit_ps: float
    ) -> None:
        #: The first bad cell of each channel. It matters only if that channel is checked.
        self.damage: dict[int, CaptureError] = {}
        self._table = table
        self._clock = clock
        self._places = [column.place for column in channels]
        self._unit_ps = unit_ps
        self._last_lines: deque[str] = deque(maxlen=10)

    def samples(self, lines: Iterable[tuple[int, str]]) -> Iterator[list[float]]:
        """Each row's time in picoseconds, and then its values."""
        delimiter = self._table.delimiter
        places = [self._clock.place, *self._places] if self._clock else self._places
        last, count = [-math.inf] + [0.0] * len(self._places), 0
        for number, line in lines:
            try:
                cells = line.split(delimiter)
                values = [float(cells[place]) for place in places]
                is_plain = abs(sum(values)) < 1e24
            except (IndexError, ValueError):
                is_plain = False
            if not is_plain:
                cells = split(line, delimiter)
                if NO_DATA.match(line) or cells in self._table.notes:
                    continue
                values = self._read_with_care(cells, line, number, last)
            if not self._clock:
                values.insert(0, count)
            values[0] *= self._unit_ps
            if values[0] < last[0]:
                raise CaptureError("the time runs backwards: did a spreadsheet sort it?", number)
            last, count = values, count + 1
            self._last_lines.append(line)
            yield values

    def times(self, interval_ps: float | None) -> Times:
        """How far the times may have been rounded. Call it after ``samples``."""
        if not self._clock or self._clock.counts_rows:
            return Times(0, interval_ps)
        ending = [
            split(line, self._table.delimiter)[self._clock.place] for line in self._last_lines
        ]
        beginning = [cell for cell in self._clock.cells[:10] if NUMBER.fullmatch(cell)]
        # A number may have lost its last zeros, so the longest of a few counts.
        digit = max(min(map(last_digit_of, cells), default=0) for cells in (beginning, ending))
        return Times(digit * abs(self._unit_ps), interval_ps)

    def _read_with_care(
        self, cells: list[str], line: str, number: int, last: list[float]
    ) -> list[float]:
        values = []
        if self._clock:
            if len(cells) <= self._clock.place:
                raise CaptureError(f"{shorten(line)} is no row of volts", number)
            values.append(number_in(cells[self._clock.place], number))
        for channel, place in enumerate(self._places):
            cell = cells[place] if place < len(cells) else ""
            try:
                if OVER_RANGE.fullmatch(cell):
                    values.append(-math.inf if cell[0] in "-\u2212" else math.inf)
                else:
                    values.append(number_in(cell, number))
            except CaptureError as error:
                self.damage.setdefault(channel, error)
                values.append(last[1 + channel])
        return values
