"""Value change dumps. pyvcd's tokenizer takes over a second a megabyte, and has no limits."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain

from .capture import END, UNKNOWN, Capture, CaptureError, Change, find_rate_hz, shorten
from .lines import NumberedLines

_LONGEST_TOKEN = 1024
_MOST_HEADER_TOKENS = 500_000
_FEMTOSECONDS = {"s": 10**15, "ms": 10**12, "us": 10**9, "ns": 10**6, "ps": 10**3, "fs": 1}
# VHDL adds the weak levels L and H, and U, W and - for more kinds of unknown.
_LEVELS = {
    **dict.fromkeys("0lL", 0),
    **dict.fromkeys("1hH", 1),
    **dict.fromkeys("xXzZuUwW-", UNKNOWN),
}
_NOT_WIRES = ("event", "real", "realtime", "string")
_RANGE = re.compile(r"(.+?) ?\[(-?\d{1,9}):(-?\d{1,9})\]")
_ONE_BIT = re.compile(r"(.+?) ?\[(-?\d{1,9})\]")


def _declarations(lines: NumberedLines) -> tuple[list[list[str]], NumberedLines]:
    """Each ``$keyword ... $end`` of the header as a list of words, and the lines after it."""
    declarations: list[list[str]] = []
    words: list[str] = []
    tokens_read = 0
    for number, line in lines:
        tokens = line.split()
        tokens_read += len(tokens)
        if tokens_read > _MOST_HEADER_TOKENS:
            break
        for position, token in enumerate(tokens, 1):
            if len(token) > _LONGEST_TOKEN:
                raise CaptureError(f"a token is over {_LONGEST_TOKEN} characters long", number)
            if token == "$end" and words[:1] == ["$enddefinitions"]:
                return declarations, chain([(number, " ".join(tokens[position:]))], lines)
            if token == "$end":
                declarations.append(words)
                words = []
            elif words or token.startswith("$"):
                words.append(token)
    raise CaptureError("the VCD header has no $enddefinitions: export it again")


def _bits_wanted(path: str, width: int, wanted_names: list[str]) -> Iterator[tuple[str, int]]:
    """A variable's signals, with their places from the right. A vector's bits must be named."""
    ranged = _RANGE.fullmatch(path)
    stem, left, right = (
        (ranged[1], int(ranged[2]), int(ranged[3])) if ranged else (path, width - 1, 0)
    )
    if width == 1:
        yield stem, 0
    for match in filter(None, map(_ONE_BIT.fullmatch, wanted_names)):
        bit = int(match[2])
        is_named = f".{stem}".casefold().endswith(f".{match[1]}".casefold())
        if is_named and (ranged or width > 1) and min(left, right) <= bit <= max(left, right):
            yield f"{stem}[{bit}]", abs(bit - right)


def read_vcd(
    lines: NumberedLines, sample_rate_hz: float | None, wanted_names: list[str]
) -> Capture:
    declarations, body = _declarations(lines)
    tick_fs = 0
    scope: list[str] = []
    taps: dict[str, list[tuple[int, int]]] = {}  # by code: each signal's index and place
    paths: dict[tuple[str, int], list[str]] = defaultdict(list)  # by code and place
    for keyword, *words in filter(None, declarations):
        if keyword == "$timescale":
            match = re.fullmatch(r"(\d{1,9})([munpf]?s)", "".join(words).lower())
            tick_fs = int(match[1]) * _FEMTOSECONDS[match[2]] if match else 0
        elif keyword == "$comment":
            sample_rate_hz = sample_rate_hz or find_rate_hz("channels at", " ".join(words))
        elif keyword == "$scope":
            scope += words[-1:]
        elif keyword == "$upscope":
            del scope[-1:]
        elif keyword == "$var" and len(words) >= 4:
            kind, width, code, *name = words
            taps[code] = []
            if kind not in _NOT_WIRES and width.isdecimal():
                whole = ".".join([*scope[-32:], " ".join(name)])
                for path, place in _bits_wanted(whole, int(width), wanted_names):
                    paths[code, place].append(path)
    if not tick_fs:
        raise CaptureError("the VCD header has no $timescale such as '1 ns'")

    for index, (code, place) in enumerate(paths):
        taps[code].append((index, place))
    firsts = [aliases[0] for aliases in paths.values()]
    shorts = [path.rpartition(".")[2] for path in firsts]
    uses = Counter(shorts)
    names = [short if uses[short] == 1 else path for short, path in zip(shorts, firsts)]
    changes = _changes(body, tick_fs, taps)
    all_paths = dict(enumerate(paths.values()))
    return Capture(names, changes, tick_fs / 1e6, sample_rate_hz, all_paths, is_sampled=False)


def _changes(
    lines: NumberedLines, tick_fs: int, taps: dict[str, list[tuple[int, int]]]
) -> Iterator[Change]:
    levels: dict[int, int] = {}
    time_ps = 0
    value = ""  # a vector's, whose code is the next token
    in_comment = False
    for number, line in lines:
        for token in line.split():
            kind, code = token[0], token[1:]
            if in_comment:
                in_comment = token != "$end"
                continue
            if value:
                code = token
            elif kind in _LEVELS:
                value = kind
            elif kind == "#":
                if not code.isdecimal() or len(code) > 24:
                    raise CaptureError(f"{shorten(token)} is not a time", number)
                last_ps, time_ps = time_ps, int(code) * tick_fs // 1000
                if time_ps < last_ps:
                    raise CaptureError(f"the time {token} runs backwards", number)
                continue
            elif kind in "$bBrRsS":
                in_comment = token == "$comment"
                value = "" if kind == "$" else code or "x"
                continue
            else:
                raise CaptureError(f"{shorten(token)} is not a value change", number)
            if code not in taps:
                raise CaptureError(f"{shorten(token)} changes no declared signal", number)
            for index, place in taps[code]:
                # A short value is padded with zeros, or with its first digit if that is unknown.
                digit = value[-1 - place] if place < len(value) else value[0].replace("1", "0")
                level = _LEVELS.get(digit, UNKNOWN)
                if levels.get(index) != level:
                    levels[index] = level
                    yield time_ps, index, level
            value = ""
    yield time_ps, END, 0
