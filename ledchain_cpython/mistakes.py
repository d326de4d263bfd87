"""Helps with statements that seldom mean what they do, or name what is not there."""

import difflib
import dis
import inspect
import warnings
from collections.abc import Iterable
from numbers import Real
from types import FrameType
from typing import Any, Protocol
from weakref import WeakSet

_LIBRARY = {"ledchain", "ledchain_cpython", "adafruit_pixelbuf"}

BRIGHTNESS_OUT_OF_255 = (
    "brightness runs from 0 to 1, so this is full power."
    " Divide a percentage by 100, and a value out of 255 by 255"
)
COLOR_FOR_A_SLICE = (
    "a slice takes one colour per LED, so these numbers are separate packed colours (shades of"
    " blue). To give every LED of the slice one colour, write [color] * count, or use fill()"
)
FRACTIONS_AS_CHANNELS = (
    "a colour's channels run from 0 to 255, so this is nearly black. Multiply fractions by 255"
)
ALPHA_AS_WHITE = (
    "the fourth values look like an image's alpha, and light every white LED fully."
    " Drop them with image.convert('RGB') or array[..., :3]"
)

_OTHER_WORDS = {"dithering": "dither", "max_ma": "max_milliamps", "max_current": "max_milliamps"}
_WENT_BLACK: "WeakSet[object]" = WeakSet()


class Limit(Protocol):
    idle_ma: float
    budget_ma: "float | None"


def looks_like_alpha(values: object, channels: "bytes | bytearray") -> bool:
    """Whether RGBW colours that came as an image are opaque, but for some that are clear."""
    if isinstance(values, (bytes, bytearray, memoryview)) or getattr(values, "ndim", 2) < 2:
        return False
    whites = channels[3::4]
    full = whites.count(255)
    if not full or full + whites.count(0) < 0.9 * len(whites):
        return False
    colors = {bytes(channels[i : i + 3]) for i in range(0, len(channels), 4) if channels[i + 3]}
    # A program's own list may well have a colour or two with full white.
    return len(colors - {b"\0\0\0", b"\xff\xff\xff"}) > (2 if type(values) in (list, tuple) else 0)


def warn_if_black(limit: Limit, frame: Iterable[int]) -> None:
    """Call this when the limit has dimmed a frame."""
    if limit not in _WENT_BLACK and not any(frame):
        _WENT_BLACK.add(limit)
        warn(
            f"max_milliamps={limit.budget_ma} has turned this frame black: the chain draws"
            f" {limit.idle_ma:g} mA even when dark, and the rest is too little for so many lit"
            " LEDs. Allow more, or light fewer"
        )


def looks_like_fractions(color: "Any") -> bool:
    """The end of a fade is as dark, but its brightest channel is seldom a round number."""
    if not isinstance(color, (tuple, list)) and getattr(color, "ndim", 0) != 1:
        return False
    brightest = max(color)
    is_round = 0 < brightest <= 1 and abs(brightest - round(float(brightest), 2)) < 1e-7
    return bool(is_round) and not all(hasattr(channel, "__index__") for channel in color)


def looks_like_one_color(values: "Any", count: int, bpp: int) -> bool:
    """Whether a slice of three or four LEDs was given one colour's channels."""
    return (
        count in (3, bpp)
        and type(values) in (tuple, list)
        and len(values) == count
        and all(isinstance(value, Real) and value < 256 for value in values)
        and any(values)
    )


def warn_of_a_near_miss(name: str, settings: "list[str]") -> None:
    """Call this for a new attribute."""
    meant = _OTHER_WORDS.get(name) or next(
        iter(difflib.get_close_matches(name.lower(), settings, 1, 0.85)), None
    )
    if meant:
        warn(f"a chain has no setting {name!r}, so this changes nothing. Did you mean {meant}?")


def _caller() -> "tuple[FrameType | None, int]":
    """The frame that called into the library, and how many calls further out it is."""
    frame, depth = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _LIBRARY:
        frame, depth = frame.f_back, depth + 1
    return frame, depth


def warn(message: str) -> None:
    """Warn about the line of the program that called into the library."""
    warnings.warn(message, stacklevel=_caller()[1])


def for_import_statement(error: AttributeError) -> Exception:
    """``from ledchain import x`` replaces an AttributeError's text, and keeps an ImportError's."""
    caller, _ = _caller()
    is_import = caller and dis.opname[caller.f_code.co_code[caller.f_lasti]] == "IMPORT_FROM"
    return ImportError(str(error), name="ledchain") if is_import else error
