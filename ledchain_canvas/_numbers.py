"""Reads the numbers that a program gives, or says what is wrong with them."""

from micropython import const

from ._lazy import errors

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_MOST_PIXELS = const(4096 * 4096)


class PerPixel:
    """The base of a formula, by which ``paint`` can tell one without loading their code."""


def is_number(value: object) -> bool:
    if isinstance(value, (int, float)):
        return True
    is_many = isinstance(value, PerPixel) or bool(getattr(value, "shape", None))
    return hasattr(value, "__float__") and not is_many


def floor(name: str, value: "Any") -> int:
    if isinstance(value, int):
        return value
    if not (is_number(value) and value - value == 0):
        raise errors.not_finite(name, value, is_number(value))
    return int(value // 1)


def at_least(name: str, value: "Any", lowest: int) -> int:
    whole = floor(name, value)
    if whole < lowest:
        raise errors.too_small(name, value, lowest)
    return whole


def check_size(what: str, width: int, height: int, most: int = _MOST_PIXELS) -> None:
    if width * height > most:
        raise errors.too_large(what, width, height, most)


def byte(name: str, value: "Any") -> int:
    whole = floor(name, value)
    if not (value > -1 and whole <= 255):
        raise errors.not_a_byte(name, value)
    return max(0, whole)


def in_256ths(name: str, fraction: "Any") -> int:
    if not (is_number(fraction) and 0 <= fraction <= 1):
        raise errors.not_a_fraction(name, fraction, is_number(fraction))
    return int(fraction * 256)


def stir(state: int, number: int) -> int:
    """A hash of 16 bits. Its products stay within a board's small integers."""
    state = (state + 40503 ^ number) & 0xFFFF
    for factor in 11035, 7477, 13933:
        state = (state ^ state >> 8) * factor & 0xFFFF
    return state ^ state >> 8
