"""Options that several commands have."""

from __future__ import annotations

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from typing import Any

from .._drawing.layout import LAYOUTS, Layout
from .._drawing.terminal import UsageError
from .._hardware.catalog import Part, advice_for_unknown, find_part


def part(name: str) -> Part:
    found = find_part(name)
    if found is None:
        raise ArgumentTypeError(f"there is no part {name!r}: {advice_for_unknown(name)}")
    return found


def whole_number(highest: int, lowest: int = 1) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and len(text) < 20 and lowest <= int(text) <= highest):
            raise ArgumentTypeError(f"{text!r} is not a whole number from {lowest} to {highest:,}")
        return int(text)

    return parse


def number(lowest: float, highest: float, wanted: str) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not lowest <= value <= highest:
            raise ArgumentTypeError(f"{text!r} is not {wanted}")
        return value

    return parse


positive_number = number(0.001, 1e12, "a positive number such as 3.3")


def order(text: str) -> str:
    if sorted(text.upper()) not in (sorted("RGB"), sorted("RGBW")):
        raise ArgumentTypeError(f"{text!r} is not a colour order such as GRB or GRBW")
    return text.upper()


def _grid_size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([1-9]\d{0,2})[xX]([1-9]\d{0,2})", text)
    if not match:
        raise ArgumentTypeError(f"{text!r} is not a size such as 16x16")
    return int(match[1]), int(match[2])


def add_part(
    parser: ArgumentParser, remark: str, default: Part | None = None, required: bool = False
) -> None:
    parser.add_argument(
        "--part",
        type=part,
        default=default,
        required=required,
        metavar="P",
        help=f"the kind of LED, such as WS2812B, SK6812_RGBW or APA102 ({remark})",
    )


def add_order(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--order",
        type=order,
        metavar="GRBW",
        help="the colour order on the wire; a W means RGBW LEDs (default: the part's own)",
    )


def add_n(parser: ArgumentParser, default: int | None, remark: str = "", **options: Any) -> None:
    parser.add_argument(
        "-n",
        type=whole_number(65535),
        default=default,
        help=f"the number of LEDs ({remark or f'default: {default}'})",
        **options,
    )


def add_frames(parser: ArgumentParser, remark: str) -> None:
    parser.add_argument(
        "--frames", type=whole_number(10**9), metavar="K", help=f"end after K frames ({remark})"
    )


def add_colors(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--colors",
        action="store_true",
        help="print only the frames as text: one line per frame, one #rrggbb colour per LED",
    )


def add_layout(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--grid", type=_grid_size, metavar="WxH", help="show a matrix, such as 16x16"
    )
    parser.add_argument(
        "--layout",
        type=lambda name: name.replace("zigzag", "serpentine"),  # which is the canvas's word
        choices=LAYOUTS,
        default="serpentine",
        metavar="L",
        help="how the chain runs: serpentine or zigzag (the default, where every second row of the"
        " grid runs backwards), rows, columns, columns-serpentine, or ring",
    )


def refuse_white_with_clock(order: str | None, is_clocked: bool) -> None:
    if is_clocked and "W" in (order or ""):
        raise UsageError(f"a two-wire LED has no white channel: leave the W out of {order}")


def layout_of(args: Namespace) -> Layout:
    if args.layout == "ring" and args.grid:
        raise UsageError("a ring has no grid: leave --grid out")
    if args.layout.startswith("columns") and not args.grid:
        raise UsageError(f"--layout {args.layout} needs the matrix's size, such as --grid 32x8")
    return Layout(args.layout, args.grid)
