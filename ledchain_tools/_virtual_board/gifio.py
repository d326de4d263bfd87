"""A stand-in for gifio, with the firmware's shortcomings."""

from __future__ import annotations

import io
import struct
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from typing import BinaryIO

from .pins import Device

_WIDEST = 320
_EXTENSION, _IMAGE, _TIMING = b"!", b",", b"\xf9"


@dataclass
class _Frame:
    left: int
    top: int
    width: int
    indexes: bytes
    colors: bytes
    clear_index: int | None
    delay_s: float


class OnDiskGif(Device):
    """``bitmap`` is RGB565 with its high byte first, and the frames loop.

    Each frame is drawn over the last, even if the file asks for that to be cleared.
    """

    palette = None

    def __init__(self, file: str | BinaryIO, *, use_palette: bool = False) -> None:
        from displayio import Bitmap, Palette

        if isinstance(file, str):
            # The program's folder is the board's drive.
            path = Path(file) if Path(file).exists() else Path(sys.path[0], file.lstrip("/"))
            file = io.BytesIO(path.read_bytes())
        file.seek(0)
        try:
            signature, self.width, self.height, flags = struct.unpack("<3s3xHHB2x", file.read(13))
            frames = list(_frames_in(file, _colors_in(file, flags))) if signature == b"GIF" else []
        except (struct.error, OSError):
            frames = []
        if not frames:
            raise ValueError("Invalid file")
        if self.width > _WIDEST:
            raise ValueError(f"width must be <= {_WIDEST}")
        self._frames, delays_s = cycle(frames), [frame.delay_s for frame in frames]
        self.frame_count, self.duration = len(frames), sum(delays_s)
        self.min_delay, self.max_delay = min(delays_s), max(delays_s)
        self.bitmap = Bitmap(self.width, self.height, 256 if use_palette else 65536)
        if use_palette:
            self.palette = Palette(256)

    def next_frame(self) -> float:
        frame, values = next(self._frames), {}
        for index in range(256):
            red, green, blue = frame.colors[3 * index : 3 * index + 3].ljust(3, b"\0")
            if self.palette is not None:
                self.palette[index], values[index] = (red, green, blue), index
                self.palette.make_opaque(index)
            elif index != frame.clear_index:
                word = red >> 3 << 11 | green >> 2 << 5 | blue >> 3
                values[index] = (word & 255) << 8 | word >> 8
        if self.palette is not None and frame.clear_index is not None:
            self.palette.make_transparent(frame.clear_index)
        for k, index in enumerate(frame.indexes):
            x, y = frame.left + k % frame.width, frame.top + k // frame.width
            if index in values and x < self.width and y < self.height:
                self.bitmap[x, y] = values[index]
        return frame.delay_s


def _frames_in(file: BinaryIO, shared_colors: bytes) -> Iterator[_Frame]:
    """Pillow would lay each frame over the last, so it is given each as a file of its own."""
    from PIL import Image

    clear_index, delay_s = None, 0.0
    while (kind := file.read(1)) in (_EXTENSION, _IMAGE):
        if kind == _EXTENSION:
            label, blocks = file.read(1), _blocks_in(file)
            if label == _TIMING:
                flags, hundredths, index = struct.unpack_from("<xBHB", blocks)
                clear_index, delay_s = index if flags & 1 else None, hundredths / 100 or 0.1
            continue
        left, top, width, height, flags = struct.unpack("<HHHHB", file.read(9))
        colors = _colors_in(file, flags) or shared_colors
        size, interlacing = (width, height), flags & 0x40
        header = struct.pack("<6sHH3xc4xHHB", b"GIF89a", *size, _IMAGE, *size, interlacing)
        with Image.open(io.BytesIO(header + file.read(1) + _blocks_in(file))) as image:
            yield _Frame(left, top, width, image.tobytes(), colors, clear_index, delay_s)


def _colors_in(file: BinaryIO, flags: int) -> bytes:
    return file.read(6 << (flags & 7)) if flags & 0x80 else b""


def _blocks_in(file: BinaryIO) -> bytes:
    """Each starts with its length, and one of no length ends them."""
    blocks = []
    while any(length := file.read(1)):
        blocks.append(length + file.read(length[0]))
    return b"".join(blocks) + b"\0"
