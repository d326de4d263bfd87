"""Look-up tables for light, as plain loops. ``_cpython/tables.py`` gives the same results."""

if False:
    from typing import Any


def pack_curve(curve: "list[float]") -> "Any":
    """The form in which `rounded_table` takes 256 values from 0 to 255."""
    return curve


def rounded_table(curve: "Any", scale: float) -> bytes:
    """Each value of the curve times a scale from 0 to 1. Halves, or nearly, round up."""
    return bytes([int(value * scale + 0.500000001) for value in curve])


def ratio_table(part: int, whole: int) -> bytes:
    """``v * part // whole`` for every byte, for a ratio from 0 to 1."""
    table = bytearray(256)
    rest = 0
    for value in range(1, 256):  # by adding, since the product may need a long integer
        rest += part
        table[value] = table[value - 1] + rest // whole
        rest %= whole
    return bytes(table)


def translate(colors: bytearray, tables: "list[bytes]") -> None:
    """Look each byte up in place, taking the tables in turn."""
    step = len(tables)
    end = len(colors)
    for i, table in enumerate(tables):
        while i < end:
            colors[i] = table[colors[i]]
            i += step


def load_of(colors: bytearray, levels: "bytearray | None") -> int:
    """The sum of level x PWM over every channel. With no levels, each is 1."""
    if levels is None:
        return sum(colors)
    load = i = 0
    for level in levels:
        load += level * (colors[i] + colors[i + 1] + colors[i + 2])
        i += 3
    return load
