"""The --spi and --pin options, and the driver that they open."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import ledchain
from ledchain import parts

from .._drawing.terminal import UsageError
from .._hardware.platforms import spi_driver


def add_arguments(parser: ArgumentParser) -> None:
    hardware = parser.add_mutually_exclusive_group()
    hardware.add_argument("--spi", action="store_true", help="drive real LEDs on board.SPI()")
    hardware.add_argument("--pin", metavar="D18", help="drive real LEDs on this pin of board")


def are_wanted(args: Namespace) -> bool:
    return bool(args.spi or args.pin is not None)


@contextmanager
def opened(args: Namespace, **options: Any) -> Iterator[Any]:
    """The driver, which is blanked at the end. What the platform refuses becomes one line."""
    if args.pin is not None and isinstance(args.part, parts.ClockedPart):
        raise UsageError(f"the {args.part.name} needs a clock as well as data: use --spi")
    try:
        import board

        name = "SPI" if args.spi else args.pin.upper()
        if not hasattr(board, name):
            raise UsageError(f"this board has no {name}: run 'ledchain doctor'")
        if args.spi:
            pixels = spi_driver(args.part, board.SPI(), args.n, **options)
        else:
            pixels = ledchain.SK6812(getattr(board, name), args.n, part=args.part, **options)
        with pixels:
            yield pixels
    except BrokenPipeError:
        raise
    except (ImportError, OSError, RuntimeError, TypeError, ValueError) as error:
        raise UsageError(f"{error}. 'ledchain doctor' says more") from error
