"""A text file, however it was saved, as numbered lines in bounded memory."""

from __future__ import annotations

import codecs
import io
from collections.abc import Callable, Iterator
from typing import IO

from .capture import CaptureError

NumberedLines = Iterator[tuple[int, str]]

#: A capture's data starts within this many lines.
PREAMBLE_LINES = 1000
_LONGEST_LINE = 65_536
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding_of(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if start.startswith((b"\x1f\x8b", b"<SALEAE>")):
        raise CaptureError("this is an archive or Saleae's own format: export it as VCD or CSV")
    if b"\0" not in start:
        return "utf-8-sig"
    for encoding, text_bytes, zero_bytes in (
        ("utf-16-le", start[0::2], start[1::2]),
        ("utf-16-be", start[1::2], start[0::2]),
    ):
        if b"\0" not in text_bytes and zero_bytes.count(0) > len(zero_bytes) * 0.9:
            return encoding
    raise CaptureError("this is a binary file: export it as VCD or CSV")


class Lines:
    def __init__(self, file: IO[bytes], on_progress: Callable[[int], None]) -> None:
        self._file = file
        self._on_progress = on_progress
        #: The number of the last line, if it has no line end.
        self.unfinished_line: int | None = None

    def whole(self, lines: NumberedLines) -> NumberedLines:
        """Leave out a last line that may be cut, since half a number is still a number."""
        return (line for line in lines if line[0] != self.unfinished_line)

    def __iter__(self) -> NumberedLines:
        block = self._file.read(_LONGEST_LINE)
        # Only names and comments can hold a character of some other code page.
        decoder = codecs.getincrementaldecoder(_encoding_of(block[:512]))(errors="replace")
        text = io.IncrementalNewlineDecoder(decoder, translate=True)
        number, rest, position = 1, "", 0
        while True:
            *lines, rest = (rest + text.decode(block, final=not block)).split("\n")
            if max(len(rest), len(lines[0]) if lines else 0) > _LONGEST_LINE:
                raise CaptureError(
                    f"over {_LONGEST_LINE:,} characters long: no capture has such lines", number
                )
            yield from enumerate(lines, number)
            number += len(lines)
            if not block:
                break
            position += len(block)
            self._on_progress(position)
            block = self._file.read(_LONGEST_LINE)
        if rest:
            self.unfinished_line = number
            yield number, rest.rstrip("\x1a")  # DOS's end-of-file mark
