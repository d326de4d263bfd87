"""Finds the table in an oscilloscope's CSV file by what its cells hold, whoever made it.

- The columns are those that hold numbers in the last rows seen. Settings may stand beside them.
- A column's labels are the cells above it.
- A column of times is labelled as one, or keeps rising or falling. The others are channels.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from statistics import fmean as mean

from .cells import (
    LEVEL,
    NO_DATA,
    NUMBER,
    OVER_RANGE,
    TIME_HEADING,
    delimiter_of,
    split,
    to_float,
    unit_prefix,
)

_SAMPLED_ROWS = 200
_HEADING_ROWS = 2
_FEWEST_LIT_CELLS = 8
_TIME = re.compile(r"(?i)(?:seconds?|s|t|x|x-axis|(?:[tx]\s*)?[\[(][muµμnp]?s[\])])$")
_INDEX = re.compile(r"(?i)(?:sequence|index|samples?|points?|nr|no\.?|#)$")
_VOLTS = re.compile(r"(?i)volt(?:s|age)?|m?v|.*[\[(]m?v\b.*|CH\dV")
_UNIT = re.compile(r"(?i)volts?|value|[\[(]?m?v[\])]?|#.*|")
_UNIT_ALONE = re.compile(r"(?i)[\[(]?(?:\w?s|\w*sec\w*|\w?hz|\w?sa?/s|\w?sps)[\])]?")
_CHANNEL = re.compile(r"(?i)(?:CH|C|Channel|Math)[ _]?(?:\d+|[A-H]\b)[^:]*")


@dataclass(frozen=True)
class Column:
    place: int
    #: From the top down.
    labels: list[str]
    #: Some of its cells, from the top down.
    cells: list[str]

    @property
    def numbers(self) -> list[float]:
        return [to_float(cell) for cell in self.cells if NUMBER.fullmatch(cell)]

    @property
    def headings(self) -> list[str]:
        return self.labels[-_HEADING_ROWS:]

    @property
    def is_in_volts(self) -> bool:
        return any(map(_VOLTS.fullmatch, self.headings))

    @property
    def counts_rows(self) -> bool:
        if self.prefix("s") is not None:
            return False
        steps = self._steps()
        by_ones = steps.count(1) > max(2, 0.9 * len(steps))
        return by_ones or any(map(_INDEX.match, self.headings))

    @property
    def is_time(self) -> bool:
        if self.counts_rows or self.is_in_volts:
            return False
        if any(TIME_HEADING.match(label) or _TIME.match(label) for label in self.headings):
            return True
        steps = [step for step in self._steps() if step]
        is_one_way = max(sum(s > 0 for s in steps), sum(s < 0 for s in steps)) > 0.95 * len(steps)
        # A clean edge also goes one way, but it stands in no first column.
        return is_one_way and not self.name and (not self.place or len(steps) > len(self.cells) / 2)

    @property
    def is_quiet(self) -> bool:
        """Whether it has hardly left 0, which volts and logic levels both rest at."""
        return len(self._lit_cells()) < _FEWEST_LIT_CELLS

    @property
    def holds_levels(self) -> bool:
        """A few strays are damage. But 0.000 that never becomes 1 is volts at rest."""
        cells = self._lit_cells() or self.cells
        levels = [cell for cell in cells if LEVEL.fullmatch(cell)]
        if self.is_in_volts or not levels or len(levels) < 0.75 * len(cells):
            return False
        return len(levels[0]) == 1 or any(level[0] == "1" for level in levels)

    def _lit_cells(self) -> list[str]:
        return [cell for cell in self.cells if abs(to_float(cell)) > 0]

    @property
    def name(self) -> str | None:
        """The nearest label that names a channel, or else a heading that is no unit."""
        named = [label for label in self.labels if _CHANNEL.fullmatch(label)]
        named = named or [label for label in self.headings if not _UNIT.fullmatch(label)]
        return named[-1] if named else None

    def prefix(self, unit: str) -> str | None:
        return unit_prefix(" ".join(f"({label}) {label}" for label in self.headings), unit)

    def _steps(self) -> list[float]:
        numbers = self.numbers
        return [after - before for before, after in zip(numbers, numbers[1:])]


@dataclass(frozen=True)
class Table:
    delimiter: str
    first_line: int
    #: The rows above the data, and those that hold settings beside it.
    notes: list[list[str]]
    columns: list[Column]

    def setting(self, name: str) -> tuple[float, str] | None:
        """The number after a name, in the same cell, to its right or below it, and its unit.

        The unit may follow the number, stand in the next cell, or be part of the name.
        """
        unit_in_name = r"[\s_]*(?:in\s+|[\[(/]\s*)?([^\s\d:=\])+.-]*)[\s\])]*"
        pattern = rf"(?i)[#;/\s]*(?:{name})(?![a-z]){unit_in_name}[:=]?\s*(.*)"
        for row, below in zip(self.notes, [*self.notes[1:], []]):
            for place, cell in enumerate(row):
                if match := re.fullmatch(pattern, cell):
                    beside = [each for each in row[place + 1 :] if each.strip(":=")]
                    for text, *after in (
                        [match[2], *beside],
                        beside or [""],
                        below[place : place + 1] or [""],
                    ):
                        if number := NUMBER.match(value := text.rpartition(":")[2].strip()):
                            next_cell = (
                                after[0] if after and _UNIT_ALONE.fullmatch(after[0]) else ""
                            )
                            unit = value[number.end() :].strip() or match[1] or next_cell
                            return to_float(number[0]), unit.strip("[]() ").lower()
        return None

    def with_more_cells(self, lines: Iterable[tuple[int, str]], quiet: list[Column]) -> Table:
        """With the later cells of the quiet columns that are not 0, until one of them tells."""
        found: dict[int, list[str]] = {column.place: [] for column in quiet}
        for number, line in lines:
            cells = line.split(self.delimiter) if '"' not in line else split(line, self.delimiter)
            for place, lit in found.items():
                if (
                    number >= self.first_line
                    and place < len(cells)
                    and abs(to_float(cells[place])) > 0
                ):
                    lit.append(cells[place].strip())
            if any(len(lit) >= _FEWEST_LIT_CELLS for lit in found.values()):
                break
        columns = [
            replace(each, cells=each.cells + found.get(each.place, [])) for each in self.columns
        ]
        return replace(self, columns=columns)


def _is_value(row: list[str], place: int) -> bool:
    return place < len(row) and bool(
        NUMBER.fullmatch(row[place]) or OVER_RANGE.fullmatch(row[place])
    )


def _is_damaged(rows: list[list[str]], places: list[int]) -> bool:
    """Whether the last of these rows is data with a bad cell, and not a heading."""
    *above, row = rows
    follows_heading = bool(above) and any(map(TIME_HEADING.match, above[-1]))
    has_value = _is_value(row, places[0]) or (follows_heading and _is_value(row, places[-1]))
    return has_value and len(places) > 1


def _places_of_values(rows: list[list[str]]) -> list[int]:
    last = rows[len(rows) // 2 :][-_SAMPLED_ROWS:]
    places = range(max(map(len, last)))
    return [each for each in places if 2 * sum(_is_value(row, each) for row in last) > len(last)]


def _first_row_of_data(rows: list[list[str]], places: list[int]) -> int | None:
    # A setting may be a number too, but the rows of data follow one another.
    are_data = [all(_is_value(row, place) for place in places) for row in rows]
    begins = [is_data and mean(are_data[k : k + 5]) > 0.5 for k, is_data in enumerate(are_data)]
    if not (places and any(begins)):
        return None
    first = begins.index(True)
    while first and _is_damaged(rows[:first], places):
        first -= 1
    return first


def _with_times(places: list[int], headings: list[str], row: list[str]) -> list[int]:
    """Times that are no plain numbers are still the times."""
    pairs = enumerate(zip(headings, row[: places[-1]]))
    return sorted(
        {*places, *(k for k, (label, cell) in pairs if cell and TIME_HEADING.match(label))}
    )


def _columns(places: list[int], above: list[list[str]], data: list[list[str]]) -> list[Column]:
    labelling = [row for row in above if len(row) > places[-1] and any(row)]
    whole = data[:-1] or data  # the last row may be cut
    return [
        Column(k, [row[k] for row in labelling], [row[k] for row in whole if k < len(row)])
        for k in places
    ]


def find_table(head: list[tuple[int, str]]) -> Table | None:
    lines = {number: line for number, line in head if not NO_DATA.match(line)}
    if not lines:
        return None
    marks = [delimiter_of(line) for line in list(lines.values())[-5:]]
    delimiter = max(marks, key=marks.count)
    rows = [split(line, delimiter) for line in lines.values()]
    places = _places_of_values(rows)
    first = _first_row_of_data(rows, places)
    if first is None:
        return None
    if first:
        places = _with_times(places, rows[first - 1], rows[-1])
    first_line, data = list(lines)[first], rows[first:]
    above = [
        split(line, delimiter) for number, line in head if number < first_line and line.strip()
    ]
    beside = [row[: places[0]] for row in data if any(row[: places[0]])]
    return Table(delimiter, first_line, above + beside, _columns(places, above, data))
