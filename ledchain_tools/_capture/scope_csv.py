"""Oscilloscopes' CSV files, which hold volts: Rigol, Siglent, Keysight, Tektronix and the like."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from .capture import Capture, CaptureError, shorten
from .cells import (
    LEVEL,
    NO_DATA,
    NUMBER,
    PICOSECONDS,
    TIME_HEADING,
    delimiter_of,
    number_in,
    split,
    trimmed,
    unit_prefix,
)
from .lines import PREAMBLE_LINES, NumberedLines
from .volts import digitize

_SAMPLED_ROWS = 200
# Older Tektronix and Siglent files have their settings in three columns beside the data.
_SETTINGS_COLUMNS = 3
_VOLTS = re.compile(r"(?i)volt(?:s|age)?|.*[\[(]m?v[\])]|CH\dV")
_UNIT = re.compile(r"(?i)volts?|value|[\[(]?m?v[\])]?")
_TIME = re.compile(r"(?i)(?:seconds?|s|t|x|x-axis|[\[(][muµμnp]?s[\])])$")
_INDEX = re.compile(r"(?i)(?:sequence|index|samples?|nr|no\.?)$")
_INCREMENT = re.compile(r"(?i)tInc\s*=\s*(.+)")


@dataclass(frozen=True)
class _Table:
    """Where the rows of numbers start, and what stands above them."""

    delimiter: str
    skipped_columns: int
    headers: list[list[str]]
    rows: list[list[str]]
    first_line: int

    def labels(self, column: int) -> list[str]:
        """A column's name and its unit, which may be on two lines."""
        above = [row for row in self.headers[-2:] if len(row) >= len(self.rows[0])]
        if above and not any(_UNIT.fullmatch(cell) for cell in above[-1]):
            above = above[-1:]
        sources = [row for row in self.headers if row[0].lower() == "source"]
        if len(above) == 2 and (sources or not _is_time(above[0][0])):
            above[:1] = sources[:1]  # the line above the units is only the last setting
        return [row[column] for row in above if column < len(row)]


def _is_time(label: str) -> bool:
    return bool(TIME_HEADING.match(label) or _TIME.match(label))


def _find_table(head: list[tuple[int, str]]) -> _Table | None:
    lines = [(number, line) for number, line in head if not NO_DATA.match(line)]
    if not lines:
        return None
    delimiter = delimiter_of(lines[-1][1])
    rows = [split(line, delimiter) for _, line in lines]
    skipped = _SETTINGS_COLUMNS * (rows[-1][:_SETTINGS_COLUMNS] == [""] * _SETTINGS_COLUMNS)
    rows = [trimmed(row[skipped:]) for row in rows]
    width = max(map(len, rows[-2:]))
    for index, row in enumerate(rows):
        if row and len(row) == width and NUMBER.fullmatch(row[0]):
            headers = [row for row in rows[:index] if row]
            return _Table(delimiter, skipped, headers, rows[index:], lines[index][0])
    return None


def holds_volts(head: list[tuple[int, str]]) -> bool:
    """A file with any column of logic levels is a logic analyser's, and its volts are extra."""
    table = _find_table(head)
    if table is None:
        return False
    has_volts = False
    for column in range(len(table.rows[0])):
        labels = table.labels(column)
        cells = [row[column] for row in table.rows[:_SAMPLED_ROWS] if column < len(row)]
        if any(_is_time(label) or _INDEX.match(label) for label in labels):
            continue
        if _are_levels(cells) and not any(map(_VOLTS.fullmatch, labels)):
            return False
        has_volts |= bool(NUMBER.fullmatch(cells[0]))
    return has_volts


def _are_levels(cells: list[str]) -> bool:
    """A few strays are a logic file's damage. But 0.000 that never becomes 1 is volts at rest."""
    levels = [cell for cell in cells if LEVEL.fullmatch(cell)]
    if len(levels) < 0.9 * len(cells):
        return False
    return len(levels[0]) == 1 or any(level[0] == "1" for level in levels)


def _increment_s(table: _Table) -> float:
    """Rigol numbers its rows, and gives the time between them in the header. 0 for others."""
    for row, below in zip(table.headers, [*table.headers[1:], []]):
        for column, cell in enumerate(row):
            if cell.lower() == "increment" and column < len(below):
                return number_in(below[column], table.first_line - 1)
            if match := _INCREMENT.match(cell):
                return number_in(match[1], table.first_line - 1)
    return 0


def read_scope_csv(
    lines: NumberedLines, sample_rate_hz: float | None, threshold_v: float | None
) -> Capture:
    head = list(islice(lines, PREAMBLE_LINES))
    table = _find_table(head)
    if table is None:
        raise CaptureError("found no rows of volts")
    labels = {
        column: table.labels(column)
        for column, cell in enumerate(table.rows[0])
        if NUMBER.fullmatch(cell)
    }
    indices = [column for column in labels if any(map(_INDEX.match, labels[column]))]
    times = [c for c in labels if c not in indices and any(map(_is_time, labels[c]))]
    if not table.headers and len(labels) > 1:
        times = [0]
    channels = [column for column in labels if column not in indices + times]
    if not channels:
        raise CaptureError("no column holds volts", table.first_line)

    increment_s = _increment_s(table)
    if increment_s > 0:
        unit_ps = increment_s * 1e12
    elif times:
        unit_ps = PICOSECONDS[unit_prefix(" ".join(labels[times[0]]), "s") or ""]
    elif sample_rate_hz:
        unit_ps = 1e12 / sample_rate_hz
    else:
        raise CaptureError("the file has no times and no sample rate: give --sample-rate")
    scales = [1e-3 if unit_prefix(" ".join(labels[c]), "v") == "m" else 1.0 for c in channels]
    names = [
        next((label for label in labels[column] if not _UNIT.fullmatch(label)), f"CH{number}")
        for number, column in enumerate(channels, 1)
    ]
    rows = (line for line in chain(head, lines) if line[0] >= table.first_line)
    time_column = next(iter(times + indices), None)
    samples = _samples(rows, table, time_column, channels)
    return digitize(names, samples, unit_ps, scales, threshold_v)


def _samples(
    rows: Iterable[tuple[int, str]], table: _Table, time_column: int | None, channels: list[int]
) -> Iterator[list[float]]:
    """Each row's time, and then its volts."""
    columns = [table.skipped_columns + c for c in (time_column, *channels) if c is not None]
    last_time, count = -float("inf"), 0
    for number, line in rows:
        try:
            cells = line.split(table.delimiter)
            values = [float(cells[column]) for column in columns]
            is_plain = abs(sum(values)) < 1e24
        except (IndexError, ValueError):
            is_plain = False
        if not is_plain:
            cells = split(line, table.delimiter)
            if NO_DATA.match(line) or cells[table.skipped_columns :] in table.headers:
                continue
            if len(cells) <= max(columns):
                raise CaptureError(f"{shorten(line)} is no row of volts", number)
            values = [number_in(cells[column], number) for column in columns]
        if time_column is None:
            values.insert(0, count)
        if values[0] < last_time:
            raise CaptureError("the time runs backwards: did a spreadsheet sort it?", number)
        last_time, count = values[0], count + 1
        yield values
