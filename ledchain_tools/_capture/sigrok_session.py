"""The .sr files of PulseView and sigrok: a zip of raw samples."""

from __future__ import annotations

import re
import zlib
from collections.abc import Callable, Iterator
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from .capture import END, Capture, CaptureError, Change, find_rate_hz

# A zip can expand a thousandfold, so its own size limits nothing.
_MOST_SAMPLE_BYTES = 1 << 30
_MOST_CHANGES = 50_000_000
_MOST_METADATA_BYTES = 65_536
_BLOCK_SAMPLES = 1 << 16
_ZIP_ERRORS = (BadZipFile, EOFError, NotImplementedError, RuntimeError, ValueError, zlib.error)
_SET_BITS = [[bit for bit in range(8) if byte >> bit & 1] for byte in range(256)]


def read_session(
    file: IO[bytes], sample_rate_hz: float | None, on_progress: Callable[[int], None]
) -> Capture:
    try:
        archive = ZipFile(file)
        # Python's other decompressors put no bound on one read.
        if any(info.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for info in archive.filelist):
            raise KeyError
        with archive.open("metadata") as member:
            metadata = member.read(_MOST_METADATA_BYTES).decode(errors="replace")
    except (KeyError, *_ZIP_ERRORS):
        raise CaptureError("this zip is no sigrok session: export it as VCD or CSV") from None

    settings = dict(re.findall(r"(?m)^(\w[\w ]*?) *= *(.*?)\r?$", metadata))
    width = settings.get("unitsize", "")
    stem = re.escape(settings.get("capturefile", "logic-1"))
    members = {
        int(match[1] or 0): info
        for info in archive.filelist
        if (match := re.fullmatch(stem + r"(?:-(\d{1,9}))?", info.filename))
    }
    if not members or not re.fullmatch(r"[1-9]\d?", width):
        raise CaptureError("this session has no logic channels: export analogue ones as CSV")
    size = sum(info.file_size for info in members.values())
    if size > _MOST_SAMPLE_BYTES:
        raise CaptureError(
            f"this session expands to {size:,} bytes, and the limit is {_MOST_SAMPLE_BYTES:,}:"
            " save a shorter range"
        )
    rate_hz = sample_rate_hz or find_rate_hz("samplerate *=", metadata)
    if not rate_hz:
        raise CaptureError("this session names no sample rate: give --sample-rate")

    bits = [bit for bit in range(8 * int(width)) if f"probe{bit + 1}" in settings]
    ordered = [members[number] for number in sorted(members)]
    blocks = _blocks(archive, ordered, int(width), lambda: on_progress(file.tell()))
    names = [settings[f"probe{bit + 1}"] for bit in bits]
    return Capture(names, _changes(blocks, int(width), bits, 1e12 / rate_hz), 0.001, rate_hz)


def _blocks(
    archive: ZipFile, members: list[ZipInfo], width: int, on_block: Callable[[], None]
) -> Iterator[bytes]:
    """Whole samples, of ``width`` bytes each."""
    rest = b""
    try:
        for info in members:
            with archive.open(info) as member:
                while data := member.read(_BLOCK_SAMPLES * width):
                    data = rest + data
                    end = len(data) - len(data) % width
                    rest = data[end:]
                    on_block()
                    if end:
                        yield data[:end]
    except _ZIP_ERRORS:
        raise CaptureError("this session is damaged: save it again") from None


def _changes(
    blocks: Iterator[bytes], width: int, bits: list[int], sample_ps: float
) -> Iterator[Change]:
    indices = {bit: index for index, bit in enumerate(bits)}
    last, start, count = b"", 0, 0
    for block in blocks:
        # Before the first sample stands its opposite, so that every starting level is given.
        before = (last or bytes(byte ^ 255 for byte in block[:width])) + block[:-width]
        if block != before:
            flips = int.from_bytes(block, "big") ^ int.from_bytes(before, "big")
            for match in re.finditer(rb"[^\0]", flips.to_bytes(len(block), "big")):
                sample, byte = divmod(match.start(), width)
                for bit in _SET_BITS[match[0][0]]:
                    count += 1
                    if 8 * byte + bit in indices:
                        level = block[match.start()] >> bit & 1
                        yield round((start + sample) * sample_ps), indices[8 * byte + bit], level
        if count > _MOST_CHANGES:
            raise CaptureError(
                f"this session is over the limit of {_MOST_CHANGES:,} edges: save a shorter range"
            )
        last, start = block[-width:], start + len(block) // width
    yield round(start * sample_ps), END, 0
