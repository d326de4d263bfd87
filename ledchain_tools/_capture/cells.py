"""The cells of a CSV file, however an instrument or a spreadsheet wrote them."""

from __future__ import annotations

import csv
import re
from datetime import datetime
from functools import lru_cache

from .capture import CaptureError, shorten

#: Comments and empty rows. A spreadsheet's #N/A or #REF! is no comment.
NO_DATA = re.compile(r"""[\s"']*(?:;(?!;;[-+\d])|#(?!N/A|[A-Z/0]+[!?])|//|META |sep=|[\s,;|"]*$)""")
_UNSIGNED = r"[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?"
NUMBER = re.compile(rf"[-+\u2212]?{_UNSIGNED}")
#: What a scope writes where the signal left its screen.
OVER_RANGE = re.compile(r"(?i)[-+\u2212]?(?:∞|inf(?:inity)?|9[.,]9\d*e\+?0*37)")
#: A negative number as accountants write it: 1.5- or (1.5).
_ODD_MINUS = re.compile(rf"{_UNSIGNED}\s?[-\u2212]|\(\s*{_UNSIGNED}\s*\)")
_FEWEST_ODD_ROWS = 3
LEVEL = re.compile(r"[01](?:[.,]0*)?|[xX]")
TIME_HEADING = re.compile(r"(?i)(?:time(?:stamp)?|samples?|\w*seconds)\b")
ISO_TIME = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d+))?(?:Z|([-+]\d\d:?\d\d))?")
#: A second with each prefix, as a letter and as a word.
PICOSECONDS = {"": 1e12, "m": 1e9, "u": 1e6, "µ": 1e6, "μ": 1e6, "n": 1e3, "p": 1.0}
PICOSECONDS |= {"milli": 1e9, "micro": 1e6, "nano": 1e3, "pico": 1.0}


def delimiter_of(line: str) -> str:
    return next((mark for mark in "\t;|" if mark in line), ",")


def split(line: str, delimiter: str) -> list[str]:
    text = line.replace("\0", "?")  # an older csv module raises on NUL
    cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def trimmed(cells: list[str]) -> list[str]:
    """A spreadsheet pads each row to the widest."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def to_float(cell: str) -> float:
    try:
        return float(cell.replace(",", ".").replace("\u2212", "-"))
    except ValueError:
        return float("nan")


def number_in(cell: str, line: int) -> float:
    number = to_float(cell)
    if _ODD_MINUS.fullmatch(cell):
        raise _odd_minus(cell, line)
    if not abs(number) < 1e24:
        problem = f"{shorten(cell)} is not a plain number" if cell else "a cell is empty"
        raise CaptureError(problem, line)
    return number


def refuse_odd_minus(lines: list[tuple[int, str]]) -> None:
    """Such numbers hide their whole column, which would be reported as missing."""
    cells = ((cell, number) for number, line in lines for cell in split(line, delimiter_of(line)))
    odd = [(cell, number) for cell, number in cells if _ODD_MINUS.fullmatch(cell)]
    if len({number for _, number in odd}) >= _FEWEST_ODD_ROWS:
        raise _odd_minus(*odd[0])


def _odd_minus(cell: str, line: int) -> CaptureError:
    form = "is in brackets" if cell[0] == "(" else "has its minus sign behind it"
    return CaptureError(
        f"the negative number {shorten(cell)} {form}. Give the cells a plain number format,"
        " with the minus sign in front, and save the file again",
        line,
    )


def last_digit_of(cell: str) -> float:
    """What a step in a number's last digit is worth."""
    digits, _, exponent = cell.lower().replace("\u2212", "-").partition("e")
    decimals = len(re.split("[.,]", digits + ".")[1])
    return float(f"1e{int(exponent[:5] or 0) - decimals}")


def unit_prefix(heading: str, unit: str) -> str | None:
    """The ``m`` of a heading such as ``Time [ms]``."""
    match = re.search(
        rf"[\[(]\s*([muµμnp]?){unit}(?:ec(?:onds?)?|olts?)?\s*[\])/]", heading.lower()
    )
    return match[1] if match else None


@lru_cache(4)
def _epoch_s(whole_seconds: str, zone: str | None) -> int:
    offset = f"{zone[:3]}:{zone[-2:]}" if zone else "+00:00"
    return round(datetime.fromisoformat(whole_seconds + offset).timestamp())


def iso_time_ps(cell: str, line: int) -> int:
    """``datetime`` stops at microseconds, so the fraction is read apart."""
    match = ISO_TIME.fullmatch(cell)
    try:
        if match:
            return _epoch_s(match[1], match[3]) * 10**12 + int((match[2] or "").ljust(12, "0")[:12])
    except ValueError:
        pass
    raise CaptureError(f"{shorten(cell)} is not a date and time", line)
