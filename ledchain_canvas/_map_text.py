"""Reads a map's file as people save it, a little at a time, so that a board has room for it.

A board's ``json`` refuses comments and byte order marks, and it has no ``csv``.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

_CHUNK_BYTES = const(128)  # an even number, for UTF-16
_MOST_LETTERS = const(2000)  # in a line of a table, or in a word
_CLOSERS = {"[": "]", "(": ")", "{": "}"}


def letters_of(path: str) -> "Iterator[str]":
    """Its ASCII, with ? for all else, and a plain newline at the end of each line."""
    with open(path, "rb") as file:
        start = file.read(3)
        # A byte order mark tells where the text starts, and which bytes hold its ASCII.
        first, step = {b"\xff\xfe": (2, 2), b"\xfe\xff": (3, 2)}.get(start[:2], (0, 1))
        file.seek(3 if start == b"\xef\xbb\xbf" else first)
        last = 0
        while chunk := file.read(_CHUNK_BYTES):
            for i in range(0, len(chunk), step):
                byte = chunk[i]
                if not (last == 13 and byte == 10):  # CR LF is one newline
                    yield "\n" if byte == 13 else chr(byte) if byte < 128 else "?"
                last = byte
    yield "\n"


def number_in(text: "Any") -> "float | None":
    """The number that a cell or a word holds, if it holds one. It may have a decimal comma."""
    if not isinstance(text, str):
        return text if isinstance(text, (int, float)) else None
    text = text.strip().lstrip("'").replace("???", "-" if text.startswith("???") else "?")  # U+2212
    if text.rfind(",") > text.rfind("."):
        text = text.replace(".", "").replace(",", ".")
    whole, point, fraction = text.replace(",", "").partition(".")
    if fraction.isdigit():
        # Past four decimals, a board's floats and a computer's would differ.
        zeros = 0 if whole.strip("+-0") else len(fraction) - len(fraction.lstrip("0"))
        fraction = fraction[: zeros + 4]
    try:
        return float(whole + point + fraction) if whole or fraction else None
    except ValueError:
        return None


def lines_of(letters: "Iterable[str]") -> "Iterator[str]":
    line: "list[str]" = []
    for letter in letters:
        if letter == "\n":
            yield "".join(line).strip(" ")
            line = []
        elif len(line) < _MOST_LETTERS:
            line.append(letter)


def cells_of(line: str) -> "list[str]":
    """Split at tabs or semicolons if there are any, and else at commas or spaces."""
    outside_quotes = "".join(line.split('"')[::2])
    words = outside_quotes.split()
    separators = [each for each in "\t;|," if each in outside_quotes] + [" "]
    # In "0,5 1,25" the commas are decimal, and in "0, 5" and "0,5,1" they are not.
    has_decimal_commas = len(words) > 1 and all(
        word.count(",") < 2 and word == word.strip(",") and number_in(word) is not None
        for word in words
    )
    separator = " " if separators[0] == "," and has_decimal_commas else separators[0]
    cells = [""]
    for k, piece in enumerate(line.split('"')):
        first, *others = [piece] if k % 2 else piece.split(separator)
        cells[-1] += first
        cells += others
    return [cell.strip() for cell in cells if cell or separator != " "]


def values_of(letters: "Iterable[str]") -> "list[Any]":
    """The values of a file like JSON. Commas do not count, and keys are in lower case."""
    values: "list[Any]" = []
    inside: "Any" = values
    outside: "list[tuple[Any, str]]" = []  # with the bracket that leads back to each
    key, last_word = None, ""
    for kind, word in _tokens_of(letters):
        if kind == ":":
            key = last_word.lower()
            if isinstance(inside, dict) and key.isdigit() and key in inside:
                raise ValueError(f"LED {key} has two places. Take one of them out")
        elif kind in "])}":
            if not outside or outside[-1][1] != kind:
                raise ValueError(f"it has a {kind} that closes nothing")
            inside, key = outside.pop()[0], None
        else:
            last_word, value = word, _value_of(kind, word)
            if isinstance(inside, list):
                inside.append(value)
            elif key is not None:
                inside[key], key = value, None
            if kind in _CLOSERS:
                outside.append((inside, _CLOSERS[kind]))
                inside = value
    if outside:
        raise ValueError(f"it ends before its last {outside[-1][1]}, so it may have been cut short")
    return values


def _value_of(kind: str, word: str) -> object:
    if kind in _CLOSERS:
        return {} if kind == "{" else []
    if word in ("null", "None"):
        return None
    number = number_in(word)
    return word if number is None else number


def _tokens_of(letters: "Iterable[str]") -> "Iterator[tuple[str, str]]":
    """Each bracket and colon as its own kind, and each word or quoted text as the kind "word"."""
    word = end = ""  # within a text or a comment, `end` is what ends it
    for letter in letters:
        if end in ('"', "'"):
            if letter == end and not word.endswith("\\"):
                yield "word", word
                word = end = ""
            else:
                word = word[-_MOST_LETTERS:] + letter
        elif end:
            word = word[-1:] + letter
            if word.endswith(end):
                word = end = ""
        elif letter == "#" or (letter in "/*" and word.endswith("/")):
            if word.rstrip("/"):
                yield "word", word.rstrip("/")
            word, end = "", "*/" if letter == "*" else "\n"
        elif letter in "\"'" and not word:
            end = letter
        elif letter in " \t\n,;:[](){}":
            if word:
                yield "word", word
                word = ""
            if letter in ":[](){}":
                yield letter, ""
        else:
            word = word[-_MOST_LETTERS:] + letter
