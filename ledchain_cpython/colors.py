"""Turns what a program assigns into R, G, B(, W) bytes, or says why it cannot."""

from __future__ import annotations

import re
import struct
from collections.abc import Mapping, Set
from itertools import islice, starmap
from typing import Any

PACKERS = {bpp: struct.Struct("B" * bpp).pack for bpp in (3, 4)}
_FOURTH_VALUE = (
    ". If the fourth value is an image's alpha, drop it with image.convert('RGB') or"
    " array[..., :3]. If it is white, give an RGBW part and no white_from_rgb."
    " If it is a DotStar's brightness, give that to an LC8822's set_current, from 0 to 31"
)


def _truncate(name: str, value: Any, limit: int) -> int:
    if not hasattr(value, "__float__") or getattr(value, "ndim", False):
        raise TypeError(f"a {name} must be a number, not {value!r:.80}")
    if not -1 < value < limit + 1:
        raise ValueError(f"a {name} must be from 0 to {limit}, not {value}")
    return int(value)


def _channel_bytes(values: Any) -> bytes:
    try:
        return bytes(iter(values))
    except (TypeError, ValueError):  # floats, or a mistake that needs naming
        return bytes([_truncate("channel", value, 255) for value in values])


def _is_iterable(value: object) -> bool:
    if hasattr(value, "ndim"):  # a numpy scalar has __getitem__ too
        return bool(value.ndim)
    return hasattr(value, "__iter__") or hasattr(value, "__getitem__")


def _refuse_lookalike(color: Any) -> None:
    """Raise for what other libraries take as a colour, and say what to write."""
    if isinstance(color, str):
        match = re.fullmatch(r"(?:#|0x)?([0-9a-fA-F]{6})", color)
        digits = match[1].upper() if match else "FF8000"
        raise TypeError(
            f"a colour cannot be the text {color!r:.80}. Write a number such as 0x{digits},"
            f" or a tuple such as {tuple(bytes.fromhex(digits))}"
        )
    if hasattr(color, "pack"):
        raise TypeError(f"a FancyLED colour must be packed first: write color.pack(), not {color}")
    if isinstance(color, (Mapping, Set)):
        raise TypeError(f"a colour needs its values in order, as in (r, g, b), not {color!r:.80}")


def _unpack(color: Any, bpp: int) -> bytes:
    if isinstance(color, int) and 0xFFFFFF < color <= 0xFFFFFFFF:
        white, red, green, blue = color.to_bytes(4, "big")
        way_out = f"Write {red, green, blue, white}" if bpp == 4 else f"Write {red, green, blue}"
        raise ValueError(
            f"a packed colour is 0xRRGGBB and has no white, so 0x{color:08X} is too large."
            f" {way_out}{'' if bpp == 4 else ', or give bpp=4 for RGBW LEDs'}"
        )
    return _truncate("packed colour", color, 0xFFFFFF).to_bytes(3, "big")


def color_bytes(color: Any, bpp: int) -> bytes:
    """One colour. On RGBW, a grey given without a white goes to the white LED."""
    if type(color) is int and 0 <= color <= 0xFFFFFF:
        channels = color.to_bytes(3, "big")
    elif _is_iterable(color):
        if type(color) not in (tuple, list):
            _refuse_lookalike(color)
            color = tuple(islice(color, 5))  # an endless iterator must not hang
        if len(color) not in (3, bpp):
            wanted = "(r, g, b)" if bpp == 3 else "(r, g, b) or (r, g, b, w)"
            advice = _FOURTH_VALUE if len(color) == 4 else ""
            raise ValueError(f"a colour on this chain is {wanted}, not {color!r:.80}{advice}")
        channels = _channel_bytes(color)
    else:
        channels = _unpack(color, bpp)
    return channels if len(channels) == bpp else _with_white(channels)


def _with_white(channels: bytes) -> bytes:
    if channels[0] == channels[1] == channels[2]:
        return b"\0\0\0" + channels[:1]
    return channels + b"\0"


def slice_bytes(values: Any, count: int, bpp: int) -> bytes | bytearray:
    """One colour for each of ``count`` pixels, or their channels in one flat run."""
    size = count * bpp
    if isinstance(values, (bytes, bytearray)) and len(values) == size:
        return values
    if isinstance(values, memoryview) and (values.format, values.shape) == ("B", (size,)):
        return values.tobytes()
    if hasattr(values, "astype"):
        return _array_bytes(values, count, bpp)
    return _list_bytes(values if type(values) is list else _as_list(values, count, bpp), count, bpp)


def _array_bytes(array: Any, count: int, bpp: int) -> bytes:
    if array.ndim == 3 and array.shape[2] in (3, 4):
        array = array.reshape(-1, array.shape[2])  # an image, row by row
    if array.shape == (count, 3) and bpp == 4:
        rgb = _array_bytes(array, count, 3)
        return b"".join([_with_white(rgb[i : i + 3]) for i in range(0, len(rgb), 3)])
    if array.shape in ((count * bpp,), (count, bpp)) and _holds_only_bytes(array):
        return bytes(array.astype("B").tobytes())
    return _list_bytes(_as_list(array, count, bpp), count, bpp)  # which names the mistake


def _holds_only_bytes(array: Any) -> bool:
    if array.dtype.char == "B":
        return True
    # argmin and argmax take half the time of min and max, and find a NaN too.
    is_numeric = array.size and array.dtype.kind in "iuf"
    return bool(is_numeric and array.item(array.argmin()) > -1 and array.item(array.argmax()) < 256)


def _as_list(values: Any, count: int, bpp: int) -> list[Any]:
    if hasattr(values, "pack"):
        _refuse_lookalike(values)
    if type(values) is str or not (hasattr(values, "__iter__") or hasattr(values, "__len__")):
        raise TypeError(_mismatch(values, count, bpp))
    return list(islice(values, count * bpp + 1))  # an endless iterator must not hang


def _list_bytes(values: list[Any], count: int, bpp: int) -> bytes:
    if len(values) == count * bpp:
        return _channel_bytes(values)
    if len(values) != count:
        raise ValueError(_mismatch(len(values), count, bpp))
    try:
        if set(map(type, values)) <= {tuple, list}:
            return b"".join(starmap(PACKERS[bpp], values))
    except struct.error:
        pass  # floats, or a mistake that the way below will name
    return b"".join([color_bytes(color, bpp) for color in values])


def _mismatch(given: object, count: int, bpp: int) -> str:
    return (
        f"this slice takes {count} colours or {count * bpp} flat values, not {given!r:.80}."
        " To give every LED one colour, use fill()"
    )
