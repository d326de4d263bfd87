"""Tells a file's format from its content, and hands it to that reader."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import IO

from .capture import Capture, CaptureError, Change
from .lines import PREAMBLE_LINES, Lines
from .logic_csv import read_logic_csv
from .scope_csv import holds_volts, read_scope_csv
from .sigrok_session import read_session
from .vcd import read_vcd

# Enough for a preamble and then some rows.
_HEAD_LINES = PREAMBLE_LINES + 200


def read_capture(
    file: IO[bytes],
    wanted_names: list[str],
    sample_rate_hz: float | None,
    threshold_v: float | None,
    on_progress: Callable[[int], None],
) -> Capture:
    """``file`` must be seekable. A given sample rate stands in for the file's own."""
    is_zip = file.read(4) == b"PK\3\4"
    file.seek(0)
    if is_zip:
        _refuse_threshold(threshold_v)
        return read_session(file, sample_rate_hz, on_progress)

    source = Lines(file, on_progress)
    rest = iter(source)
    head = list(islice(rest, _HEAD_LINES))
    lines = chain(head, rest)
    if not any(line.strip() for _, line in head):
        raise CaptureError("the file is empty")
    if any(line.lstrip().startswith("$") for _, line in head):
        _refuse_threshold(threshold_v)
        capture = read_vcd(lines, sample_rate_hz, wanted_names)
    elif threshold_v is not None or holds_volts(head):
        return read_scope_csv(source.whole(lines), sample_rate_hz, threshold_v)
    else:
        capture = read_logic_csv(lines, sample_rate_hz)

    def changes() -> Iterator[Change]:
        try:
            yield from capture.changes
        except CaptureError as error:
            # A capture that was cut off may end in half a line.
            if error.line is None or error.line != source.unfinished_line:
                raise

    return replace(capture, changes=changes())


def _refuse_threshold(threshold_v: float | None) -> None:
    if threshold_v is not None:
        raise CaptureError("this file holds logic levels, not volts: leave --threshold out")
