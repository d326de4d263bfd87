"""The options that say which LEDs a command drives: --output, and its short forms."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from ledchain.parts import ClockedPart

from .._drawing.terminal import UsageError
from .._hardware.catalog import Part
from . import options

SPI = "SPI"
_MOST_LEDS = 65535
_WORDS = "reverse, skip=K, group=K, zigzag=K, part=P, order=GRB and max-milliamps=MA"


@dataclass(frozen=True, eq=False)
class Wanted:
    """One output. With no place, it is only drawn."""

    place: str | None
    n: int
    #: Arguments for ``Output``.
    wiring: dict[str, Any] = field(default_factory=dict)
    #: ``wanted_by`` fills these in from --part and --order.
    own_part: Part | None = None
    order: str | None = None

    @property
    def part(self) -> Part:
        assert self.own_part
        return self.own_part

    @property
    def wire_order(self) -> str:
        return self.order or self.part.order

    @property
    def has_white(self) -> bool:
        return "W" in self.wire_order


def any_are_real(wanted: list[Wanted]) -> bool:
    return any(each.place is not None for each in wanted)


def _output(text: str) -> Wanted:
    first, *words = (word.strip() for word in text.split(","))
    match = re.fullmatch(r"(?:(?:board\.)?(\w+):)?(\d+)", first)
    if not match:
        raise ArgumentTypeError(f"{text!r} is not like spi:300 or D16:150,reverse")
    n = options.whole_number(_MOST_LEDS)(match[2])
    readers: dict[str, Callable[[str], object]] = {
        "skip": options.whole_number(n - 1, lowest=0),
        "group": options.whole_number(_MOST_LEDS),
        "zigzag": options.whole_number(_MOST_LEDS),
        "part": options.part,
        "order": options.order,
        "max-milliamps": options.positive_number,
    }
    wiring: dict[str, Any] = {}
    for word in words:
        name, _, value = word.lower().replace("max_", "max-").partition("=")
        if name in wiring:
            raise ArgumentTypeError(f"{text!r} gives {name} twice")
        if word.lower() != "reverse" and name not in readers:
            raise ArgumentTypeError(f"{word!r} is none of {_WORDS}")
        try:
            wiring[name] = name == "reverse" or readers[name](value)
        except ArgumentTypeError as error:
            raise ArgumentTypeError(f"{name} in {text!r}: {error}") from None
    part, order = wiring.pop("part", None), wiring.pop("order", None)
    arguments = {name.replace("-", "_"): value for name, value in wiring.items()}
    return Wanted(match[1] and match[1].upper(), n, arguments, part, order)


def add_arguments(parser: ArgumentParser, n_remark: str) -> None:
    options.add_n(parser, None, n_remark)
    places = parser.add_mutually_exclusive_group()
    places.add_argument("--spi", action="store_true", help="drive real LEDs on board.SPI()")
    places.add_argument("--pin", metavar="D18", help="drive real LEDs on this pin")
    places.add_argument(
        "--output",
        type=_output,
        action="append",
        metavar="[PLACE:]N[,...]",
        help="N LEDs on spi or on a pin, such as D16:150,reverse; with no place they are only"
        f" drawn. Add any of {_WORDS}. May be repeated",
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
    wanted = [
        _filled_in(each, args) for each in args.output or [Wanted(place, args.n or default_n)]
    ]
    places = [each.place for each in wanted if each.place is not None]
    for each in wanted:
        is_clocked = isinstance(each.part, ClockedPart)
        options.refuse_white_with_clock(each.order, is_clocked)
        if places.count(each.place or "") > 1:
            raise UsageError(f"two outputs are on {each.place}: give each a place of its own")
        if each.place not in (None, SPI) and is_clocked:
            raise UsageError(f"the {each.part.name} needs a clock as well as data: use --spi")
    return wanted


def _filled_in(each: Wanted, args: Namespace) -> Wanted:
    order = getattr(args, "order", None)
    if each.own_part and order and len(order) != len(each.own_part.order):
        order = None  # that is for the other outputs
    return replace(each, own_part=each.own_part or args.part, order=each.order or order)
