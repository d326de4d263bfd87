"""The CSV exports of logic analysers: sigrok, PulseView, DSView and Saleae Logic."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from .capture import (
    ANALYSER_RATES_MHZ,
    END,
    UNKNOWN,
    Capture,
    CaptureError,
    Change,
    find_rate_hz,
    shorten,
)
from .cells import (
    ISO_TIME,
    LEVEL,
    NO_DATA,
    NUMBER,
    PICOSECONDS,
    TIME_HEADING,
    delimiter_of,
    iso_time_ps,
    last_digit_of,
    number_in,
    split,
    trimmed,
    unit_prefix,
)
from .lines import PREAMBLE_LINES, NumberedLines

_LONGEST_CELL = 256
_TIME_UNIT = re.compile(r"(?i)[\[(]?(?:[muµμnp]?s(?:ec(?:onds?)?)?|[-\u2013]|)[\])]?")


@dataclass(frozen=True)
class _Table:
    delimiter: str
    columns: int
    time_column: int | None
    signal_columns: list[int]
    #: A row's time, from its time cell, its line's number and its number among the rows.
    time_ps: Callable[[str, int, int], int]


def _preamble(lines: NumberedLines) -> tuple[str, str, str, NumberedLines]:
    """The comments, the heading, the delimiter, and the lines from the first row on."""
    comments = heading = last = ""
    has_times = False
    for number, line in islice(lines, PREAMBLE_LINES):
        if NO_DATA.match(line):
            comments += line + "\n"
            continue
        delimiter = delimiter_of(line)
        cells = split(line, delimiter)
        if max(map(len, cells)) > _LONGEST_CELL:
            raise CaptureError(f"a cell is over {_LONGEST_CELL} characters long", number)
        if has_times and _are_units(cells, split(heading, delimiter)):
            heading = _with_time_unit(heading, cells, delimiter)
            continue
        is_heading = len(cells) > 1 and any(map(TIME_HEADING.match, cells))
        if NUMBER.fullmatch(cells[0]) or (has_times and not is_heading):
            return comments, heading, delimiter, chain([(number, line)], lines)
        has_times = is_heading
        heading, last = line, f" (line {number} is {shorten(line)})"
    raise CaptureError(f"found no VCD header and no CSV rows of numbers{last}")


def _are_units(cells: list[str], names: list[str]) -> bool:
    """Only the time's unit matters, so the other columns may have any words."""
    times = [cell for cell, name in zip(cells, names) if TIME_HEADING.match(name)]
    return all(map(_TIME_UNIT.fullmatch, times)) and not any(map(NUMBER.fullmatch, cells))


def _with_time_unit(heading: str, units: list[str], delimiter: str) -> str:
    """The heading, with the unit that a row below it gives for the times."""
    names = split(heading, delimiter)
    for place, (name, unit) in enumerate(zip(names, units)):
        in_brackets = f"[{unit.strip('[]() ')}]"
        is_new = unit_prefix(name, "s") is None and unit_prefix(in_brackets, "s") is not None
        if TIME_HEADING.match(name) and is_new:
            names[place] = f"{name} {in_brackets}"
    return delimiter.join(f'"{name}"' if delimiter in name else name for name in names)


def _unit_ps(heading: str, rate_hz: float | None, times: list[float]) -> float:
    """What 1 means in the time column."""
    heading = heading.lower()
    word = re.match(r"(|milli|micro|nano|pico)seconds", heading)
    prefix = unit_prefix(heading, "s")
    if prefix is not None:
        return PICOSECONDS[prefix]
    if not word and heading.startswith("time") and any(time % 1 for time in times):
        return 1e12
    if rate_hz is None:
        if word:
            return PICOSECONDS[word[1]]
        raise CaptureError(
            "the file has no times in seconds and no sample rate: give --sample-rate"
        )
    sample_ps = 1e12 / rate_hz
    if heading.startswith("sample") or not times:
        return sample_ps
    # sigrok counts in the largest unit that is no longer than a sample. Version 0.5 also rounds
    # the sample down to whole units and adds that up: 41 ns per sample at 24 MHz.
    unit_ps = next((unit for unit in PICOSECONDS.values() if unit <= sample_ps), 1.0)
    unit_ps = PICOSECONDS[word[1]] if word else unit_ps
    step = sample_ps // unit_ps
    return sample_ps / step if step and all(time % step == 0 for time in times) else unit_ps


def _rate_from_steps(times_ns: list[float]) -> float | None:
    """sigrok's rate when its header was left out, from the whole nanoseconds of one sample."""
    step_ns = math.gcd(*map(round, times_ns))
    rates_mhz = [rate for rate in ANALYSER_RATES_MHZ if 1000 // rate == step_ns]
    if len(rates_mhz) > 1:
        choices = " or ".join(f"{rate:g}e6" for rate in rates_mhz)
        raise CaptureError(f"sigrok rounded these times: give --sample-rate, probably {choices}")
    return rates_mhz[0] * 1e6 if rates_mhz else None


def _headings(given: list[str], comments: str, columns: int, line: int) -> list[str]:
    """Each column's name. sigrok names the channels in a comment, and may head them 'logic'."""
    listed = re.search(r"Channels \(\d+/\d+\):(.*)", comments)
    channels = trimmed(re.split(r'["\s]*[,;\t]["\s]*', listed[1].strip(' "'))) if listed else []
    if not given and not channels:
        raise CaptureError("no heading names the columns: export with the header", line)
    headings = given or ["time"] * (columns - len(channels)) + channels
    if len(headings) < columns:
        problem = f"{columns} values under {len(headings)} headings"
        raise CaptureError(f"{problem}: with decimal commas, separate by semicolons", line)
    if "logic" not in headings:
        return headings
    start = 1 if TIME_HEADING.match(headings[0]) else 0
    unnamed = [f"D{i}" for i in range(len(channels), columns)]
    return (headings[:start] + channels + unnamed)[: len(headings)]


def read_logic_csv(lines: NumberedLines, sample_rate_hz: float | None) -> Capture:
    comments, heading, delimiter, rows = _preamble(lines)
    head = list(islice(rows, 200))
    sample = [
        (number, trimmed(split(line, delimiter)))
        for number, line in head[:-1] or head  # the last one may be cut off
        if not NO_DATA.match(line) and line != heading
    ]
    first_line, first = sample[0]
    headings = _headings(trimmed(split(heading, delimiter)), comments, len(first), first_line)
    time_column = next(
        (i for i, name in enumerate(headings[: len(first)]) if TIME_HEADING.match(name)), None
    )
    # Any other column is analogue, or a remark.
    levels = Counter(i for _, row in sample for i, cell in enumerate(row) if LEVEL.fullmatch(cell))
    signal_columns = [
        i
        for i, cell in enumerate(first)
        if i != time_column and (LEVEL.fullmatch(cell) or 4 * levels[i] >= 3 * len(sample))
    ]
    if not signal_columns:
        raise CaptureError("no column holds logic levels (0 or 1) or volts", first_line)

    rate_hz = sample_rate_hz or find_rate_hz(r"sample ?rate:", comments)
    sample = [(number, cells) for number, cells in sample if len(cells) >= len(first)]
    time_ps, resolution_ns, rate_hz = _clock(sample, headings, time_column, rate_hz)
    layout = _Table(delimiter, len(headings), time_column, signal_columns, time_ps)
    damage: dict[int, CaptureError] = {}
    changes = _changes(chain(head, rows), layout, heading, damage)
    names = [headings[i] for i in signal_columns]
    digits = None if time_column is None else _digits_of([row[time_column] for _, row in sample])
    return Capture(names, changes, resolution_ns, rate_hz, damage=damage, time_digits=digits)


def _digits_of(times: list[str]) -> int | None:
    """The digits of times such as 9.9501e-03."""
    matches = [re.fullmatch(r"[-+]?\d[.,](\d+)[eE][-+]?\d+", time) for time in times]
    lengths = {match and 1 + len(match[1]) for match in matches}
    return lengths.pop() if len(lengths) == 1 else None


def _clock(
    sample: list[tuple[int, list[str]]],
    headings: list[str],
    column: int | None,
    rate_hz: float | None,
) -> tuple[Callable[[str, int, int], int], float, float | None]:
    """From the first rows: how to read a time, its resolution in ns, and the sample rate."""
    time_cells = [(cells[column], line) for line, cells in sample] if column is not None else []
    if time_cells and ISO_TIME.fullmatch(time_cells[0][0]):
        start_ps = iso_time_ps(*time_cells[0])
        decimals = max(len(re.findall(r"[.,](\d*)", cell + ".")[0]) for cell, _ in time_cells)
        resolution_ns = max(1.0, 10.0 ** (9 - decimals))
        return lambda cell, line, _: iso_time_ps(cell, line) - start_ps, resolution_ns, rate_hz

    times = [number_in(*cell) for cell in time_cells]
    if len(times) > 2 and not any(times):
        # sigrok 0.5 writes no times when it converts a file. Rows that repeat are still samples.
        if 2 * sum(a[1] == b[1] for a, b in zip(sample, sample[1:])) < len(sample):
            raise CaptureError("every time is 0: export as VCD, or as CSV without dedup")
        times = []
    if column is None or not times:
        sample_ps = _unit_ps("", rate_hz, [])
        return lambda _, __, row: round(row * sample_ps), 1.0, rate_hz

    if rate_hz is None and headings[column] == "nanoseconds":
        rate_hz = _rate_from_steps(times)
    unit_ps = _unit_ps(headings[column], rate_hz, times)
    resolution_ns = max(1.0, min(last_digit_of(cell) for cell, _ in time_cells) * unit_ps / 1000)
    return lambda cell, line, _: round(number_in(cell, line) * unit_ps), resolution_ns, rate_hz


def _levels(
    cells: list[str], layout: _Table, line: int, damage: dict[int, CaptureError]
) -> tuple[int | None, ...]:
    """A row's levels, with none for a bad cell. Saleae writes X for a gap in the capture."""
    if len(cells) <= (layout.time_column or 0) or any(cells[layout.columns :]):
        raise CaptureError(f"{shorten(' '.join(cells))} is no row of {layout.columns} values", line)
    levels: list[int | None] = []
    for index, column in enumerate(layout.signal_columns):
        cell = cells[column] if column < len(cells) else ""
        if LEVEL.fullmatch(cell):
            levels.append(UNKNOWN if cell in "xX" else int(cell[0]))
        else:
            problem = f"{shorten(cell)} is not a logic level, 0 or 1" if cell else "a cell is empty"
            damage.setdefault(index, CaptureError(problem, line))
            levels.append(None)
    return tuple(levels)


def _changes(
    rows: NumberedLines, layout: _Table, heading: str, damage: dict[int, CaptureError]
) -> Iterator[Change]:
    delimiter, time_column = layout.delimiter, layout.time_column
    levels: list[int | None] = [None] * len(layout.signal_columns)
    parsed: dict[str, tuple[int | None, ...]] = {}  # by the text of a row without its time
    last_text, time_text, time_line = None, "", 0
    row, last_ps = -1, None

    for number, line in rows:
        first_cell, text, is_plain = "", line, True
        if time_column is not None:
            first_cell, _, text = line.partition(delimiter)
            is_plain = first_cell[-1:].isdigit() and first_cell[0] not in "#;"
        # Nearly every row is a time and then levels that were seen before.
        new = parsed.get(text) if is_plain else None
        if new is None:
            if NO_DATA.match(line) or line == heading:
                continue
            cells = split(line, delimiter)
            new = _levels(cells, layout, number, damage)
            if time_column is not None:
                first_cell = cells[time_column]
            if not time_column and '"' not in line and len(parsed) < 1024 and len(text) < 1024:
                parsed[text] = new
            last_text = None
        row, time_text, time_line = row + 1, first_cell, number
        if text == last_text:
            continue
        last_text = text
        changed = [
            (i, level) for i, level in enumerate(new) if level is not None and level != levels[i]
        ]
        if changed:
            time_ps = layout.time_ps(time_text, number, row)
            if last_ps is not None and time_ps <= last_ps:
                problem = f"the time {shorten(time_text)} is not after the last change"
                raise CaptureError(f"{problem}: did a spreadsheet round or sort it?", number)
            last_ps = time_ps
            for index, level in changed:
                levels[index] = level
                yield time_ps, index, level
    yield layout.time_ps(time_text, time_line, row), END, 0
