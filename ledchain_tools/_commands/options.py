"""Options that several commands have."""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable

from .._hardware.catalog import PARTS, Part, find_part


def _part(name: str) -> Part:
    part = find_part(name)
    if part is None:
        raise ArgumentTypeError(f"there is no part {name!r}: choose from {', '.join(PARTS)}")
    return part


def whole_number(highest: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and len(text) < 20 and 1 <= int(text) <= highest):
            raise ArgumentTypeError(f"{text!r} is not a whole number from 1 to {highest:,}")
        return int(text)

    return parse


def positive_number(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0.001 <= number <= 1e12:
        raise ArgumentTypeError(f"{text!r} is not a positive number such as 3.3")
    return number


def add_part(
    parser: ArgumentParser, remark: str, default: Part | None = None, required: bool = False
) -> None:
    parser.add_argument(
        "--part",
        type=_part,
        default=default,
        required=required,
        metavar="P",
        help=f"the LED, such as sk6812-mini-e or lc8822-2020 ({remark})",
    )


def add_n(parser: ArgumentParser, default: int) -> None:
    parser.add_argument(
        "-n", type=whole_number(65535), default=default, help="how many LEDs (default: %(default)s)"
    )


def add_frames(parser: ArgumentParser, remark: str) -> None:
    parser.add_argument(
        "--frames", type=whole_number(10**9), metavar="K", help=f"end after K frames ({remark})"
    )


def add_colors(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--colors",
        action="store_true",
        help="print only one line a frame, one #rrggbb an LED (LC8822: #rrggbb/level)",
    )
