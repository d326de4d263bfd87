"""The options that say which LEDs a command drives: --output, and its short forms."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import dataclass, field
from typing import Any

from ledchain.parts import ClockedPart

from .._drawing.terminal import UsageError
from . import options

SPI = "SPI"
_MOST_LEDS = 65535


@dataclass(frozen=True, eq=False)
class Wanted:
    """One output. With no place, it is only drawn."""

    place: str | None
    n: int
    #: Arguments for ``Output``.
    wiring: dict[str, Any] = field(default_factory=dict)


def any_are_real(wanted: list[Wanted]) -> bool:
    return any(each.place is not None for each in wanted)


def _output(text: str) -> Wanted:
    first, *words = (word.strip() for word in text.split(","))
    match = re.fullmatch(r"(?:(?:board\.)?(\w+):)?(\d+)", first)
    if not match:
        raise ArgumentTypeError(f"{text!r} is not like spi:300 or D16:150,reverse")
    n = options.whole_number(_MOST_LEDS)(match[2])
    readers = {
        "skip": options.whole_number(n - 1, lowest=0),
        "group": options.whole_number(_MOST_LEDS),
        "zigzag": options.whole_number(_MOST_LEDS),
    }
    wiring: dict[str, Any] = {}
    for word in words:
        name, _, value = word.lower().partition("=")
        if name in wiring:
            raise ArgumentTypeError(f"{text!r} gives {name} twice")
        if word.lower() != "reverse" and name not in readers:
            raise ArgumentTypeError(f"{word!r} is none of reverse, skip=K, group=K and zigzag=K")
        try:
            wiring[name] = name == "reverse" or readers[name](value)
        except ArgumentTypeError as error:
            raise ArgumentTypeError(f"{name} in {text!r}: {error}") from None
    return Wanted(match[1] and match[1].upper(), n, wiring)


def add_arguments(parser: ArgumentParser, n_remark: str) -> None:
    options.add_n(parser, None, n_remark)
    places = parser.add_mutually_exclusive_group()
    places.add_argument("--spi", action="store_true", help="drive real LEDs on board.SPI()")
    places.add_argument("--pin", metavar="D18", help="drive real LEDs on this pin of board")
    places.add_argument(
        "--output",
        type=_output,
        action="append",
        metavar="[PLACE:]N[,WIRING]",
        help="N LEDs on spi or on a pin, such as D16:150,reverse; with no place they are only"
        " drawn. The wiring is any of reverse, skip=K, group=K and zigzag=K. May be repeated",
    )
    parser.add_argument(
        "--max-milliamps",
        type=options.positive_number,
        metavar="MA",
        help="dim any frame that would draw more than this on all outputs (default: no limit)",
    )


def wanted_by(args: Namespace, default_n: int = 0) -> list[Wanted]:
    if args.output and args.n:
        raise UsageError("each --output has its own number of LEDs: leave -n out")
    if not (args.output or args.n or default_n):
        raise UsageError("say how many LEDs there are, with -n 300 or --output spi:300")
    place = SPI if args.spi else None if args.pin is None else args.pin.upper()
    wanted: list[Wanted] = args.output or [Wanted(place, args.n or default_n)]
    places = [each.place for each in wanted if each.place is not None]
    for place in places:
        if places.count(place) > 1:
            raise UsageError(f"two outputs are on {place}: give each a place of its own")
        if place != SPI and isinstance(args.part, ClockedPart):
            raise UsageError(f"the {args.part.name} needs a clock as well as data: use --spi")
    return wanted
