"""Turns what a program assigns into R, G, B(, W) bytes, or says why it cannot."""

import struct
from collections.abc import Sequence
from itertools import islice, starmap

if False:
    from typing import Any

PACKERS = {bpp: struct.Struct("B" * bpp).pack for bpp in (3, 4)}


def _truncate(name: str, value: "Any", limit: int) -> int:
    if not hasattr(value, "__float__") or getattr(value, "ndim", False):
        raise TypeError(f"a {name} must be a number, not {value!r}")
    if not -1 < value < limit + 1:
        raise ValueError(f"a {name} must be from 0 to {limit}, not {value}")
    return int(value)


def _channel_bytes(values: "Any") -> bytes:
    try:
        return bytes(iter(values))
    except (TypeError, ValueError):  # floats, or a mistake that needs naming
        return bytes([_truncate("channel", value, 255) for value in values])


def color_bytes(color: "Any", bpp: int) -> bytes:
    """One colour. On RGBW, a grey given without a white goes to the white LED."""
    if type(color) is int and 0 <= color <= 0xFFFFFF:
        channels = color.to_bytes(3, "big")
    elif getattr(color, "ndim", 0) or (isinstance(color, Sequence) and type(color) is not str):
        if len(color) not in (3, bpp):
            raise ValueError(f"a colour has {bpp} values, not {len(color)}: {color!r}")
        channels = _channel_bytes(color)
    else:
        channels = _truncate("packed colour", color, 0xFFFFFF).to_bytes(3, "big")
    if len(channels) == bpp:
        return channels
    if channels[0] == channels[1] == channels[2]:
        return b"\0\0\0" + channels[:1]
    return channels + b"\0"


def slice_bytes(values: "Any", count: int, bpp: int) -> "bytes | bytearray":
    """One colour for each of ``count`` pixels, or their channels in one flat run."""
    size = count * bpp
    if isinstance(values, (bytes, bytearray)) and len(values) == size:
        return values
    if hasattr(values, "astype") and values.shape in ((size,), (count, bpp)):
        dtype = values.dtype
        # argmin and argmax take half the time of min and max, and find a NaN too.
        if dtype.char == "B" or (
            size
            and dtype.kind in "iuf"
            and values.item(values.argmin()) > -1
            and values.item(values.argmax()) < 256
        ):
            return values.astype("B").tobytes()

    def mismatch(given: object) -> str:
        return (
            f"this slice takes {count} colours or {size} flat values, not {given!r}."
            " To give every LED one colour, use fill()"
        )

    if type(values) is not list:
        if type(values) is str or not (hasattr(values, "__iter__") or hasattr(values, "__len__")):
            raise TypeError(mismatch(values))
        values = list(islice(values, size + 1))  # an endless iterator must not hang
    if len(values) == size:
        return _channel_bytes(values)
    if len(values) != count:
        raise ValueError(mismatch(len(values)))
    try:
        if set(map(type, values)) <= {tuple, list}:
            return b"".join(starmap(PACKERS[bpp], values))
    except struct.error:
        pass  # floats, or a mistake that the way below will name
    return b"".join([color_bytes(color, bpp) for color in values])
