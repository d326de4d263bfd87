"""Be a pixel controller for xLights, FPP, LedFx or QLC+.

It receives DDP, E1.31 (sACN) and Art-Net at once. With --spi or --pin it drives real LEDs, and
otherwise it draws the chain in the terminal. Ctrl-C or SIGTERM blanks the LEDs and ends it.
"""

from __future__ import annotations

import sys
import time
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack, suppress
from typing import Any

from rich.console import Console

from ledchain import parts

from .._chips.chain import Frame
from .._chips.ports import VirtualSPI
from .._drawing.terminal import UsageError
from .._drawing.view import live_view
from .._hardware.platforms import spi_driver, virtual_chain
from .._network.ports import EVERY_ADDRESS
from .._network.receiver import DEFAULT_TIMEOUT_S, Receiver
from .._virtual_board.wiring import sleep_until
from . import options, real_leds
from .serve_status import StatusLog, StatusPanel

_STATUS_EVERY_S = 0.25


def add_arguments(parser: ArgumentParser) -> None:
    options.add_n(parser, None, "required", required=True)
    options.add_part(parser, "default: SK6812MINI-E", parts.SK6812_MINI_E)
    options.add_order(parser)
    real_leds.add_arguments(parser)
    options.add_colors(parser)
    options.add_frames(parser, "default: on Ctrl-C")
    options.add_layout(parser)

    light = parser.add_argument_group("light and power")
    light.add_argument(
        "--brightness",
        type=options.number(0, 1, "a brightness from 0 to 1"),
        default=1.0,
        metavar="B",
        help="from 0 to 1 (default: 1)",
    )
    light.add_argument(
        "--gamma",
        type=options.positive_number,
        metavar="G",
        help="such as 2.2, if the sender applies none (default: off)",
    )
    light.add_argument(
        "--max-milliamps",
        type=options.positive_number,
        metavar="MA",
        help="dim any frame that would draw more than this (default: no limit)",
    )
    light.add_argument(
        "--dither",
        type=options.whole_number(4, lowest=0),
        default=0,
        metavar="BITS",
        help="0 to 4 extra bits for dim colours; the LEDs are then refreshed between packets",
    )

    network = parser.add_argument_group("the network")
    network.add_argument(
        "--universe",
        type=options.whole_number(63999, lowest=0),
        metavar="U",
        help="the first universe (default: 1 for E1.31, 0 for Art-Net)",
    )
    network.add_argument(
        "--universe-size",
        type=options.whole_number(512),
        metavar="CHANNELS",
        help="the channels used in each universe (default: 510, or 512 for RGBW)",
    )
    network.add_argument(
        "--offset",
        type=options.whole_number(2**32 - 1, lowest=0),
        default=0,
        metavar="CHANNELS",
        help="the chain's first channel, counted from 0 (default: 0)",
    )
    network.add_argument(
        "--bind",
        default=EVERY_ADDRESS,
        metavar="ADDRESS",
        help="listen on this one address, where no broadcast or multicast arrives (default: all)",
    )
    network.add_argument(
        "--allow",
        action="extend",
        type=lambda text: text.split(","),
        metavar="NETWORK",
        help="accept only these senders, such as 192.168.1.0/24; may be repeated"
        " (default: loopback, private and link-local addresses)",
    )
    network.add_argument(
        "--timeout",
        type=options.number(0, 1e9, "a number of seconds, such as 2.5 or 0"),
        default=DEFAULT_TIMEOUT_S,
        metavar="SECONDS",
        help="blank the LEDs after this much silence; 0 holds the picture (default: %(default)s)",
    )


class _PacedSPI(VirtualSPI):
    """A write takes as long as on the wire, so a preview has the frame rate of real LEDs."""

    def write(self, buffer: Any, *, start: int = 0, end: int | None = None) -> None:
        start_s = time.monotonic()
        super().write(buffer, start=start, end=end)
        sleep_until(start_s + 8 * len(self.last_write) / self.real_rate_hz)


class _Serve:
    def __init__(self, args: Namespace, console: Console) -> None:
        self._args = args
        self._console = console
        self._layout = options.layout_of(args)
        self._frames = 0
        self._settings = {
            "auto_write": False,
            "pixel_order": args.order,
            "brightness": args.brightness,
            "gamma": args.gamma,
            "max_milliamps": args.max_milliamps,
            "dither": args.dither,
        }
        self._chain = virtual_chain(
            args.part, args.n, pixel_order=args.order, on_frame=self._print_colors
        )
        bus = (VirtualSPI if real_leds.are_wanted(args) else _PacedSPI)(self._chain)
        try:
            self._virtual = spi_driver(args.part, bus, args.n, **self._settings)
        except ValueError as error:
            raise UsageError(str(error)) from error

    def run(self) -> None:
        args = self._args
        with ExitStack() as stack:
            pixels = self._virtual
            if real_leds.are_wanted(args):
                if args.colors:
                    stack.enter_context(self._virtual)
                pixels = stack.enter_context(real_leds.opened(args, **self._settings))
                pixels.show()  # so that a missing permission shows now, not in the first show
            receiver = stack.enter_context(self._receiver(pixels))
            report = self._reporter(stack, is_virtual=pixels is self._virtual)
            report.start(receiver, args.bind)
            with suppress(KeyboardInterrupt):
                self._receive(receiver, pixels, report)
            report.update(receiver.status)

    def _receiver(self, pixels: Any) -> Receiver:
        names = ("universe", "universe_size", "offset", "bind", "allow", "timeout")
        try:
            return Receiver(pixels, **{name: getattr(self._args, name) for name in names})
        except (RuntimeError, ValueError) as error:
            raise UsageError(str(error)) from error

    def _reporter(self, stack: ExitStack, is_virtual: bool) -> StatusLog | StatusPanel:
        if self._args.colors:
            return StatusLog(sys.stderr)
        panel = StatusPanel()
        chains = {"Virtual chain": self._chain} if is_virtual else {}
        stack.enter_context(live_view(self._console, chains, self._layout, footer=panel.draw))
        return panel if self._console.is_terminal else StatusLog(self._console.file)

    def _receive(self, receiver: Receiver, pixels: Any, report: StatusLog | StatusPanel) -> None:
        report_at_s = 0.0
        while self._frames != self._args.frames:
            if receiver.poll(_STATUS_EVERY_S):
                if self._args.colors and pixels is not self._virtual:
                    self._virtual[:] = pixels[:]
                    self._virtual.show()
                self._frames += 1
            if time.monotonic() >= report_at_s:
                report.update(receiver.status)
                report_at_s = time.monotonic() + _STATUS_EVERY_S

    def _print_colors(self, frame: Frame) -> None:
        if self._args.colors and self._frames != self._args.frames:
            print(frame, file=self._console.file, flush=True)


def main(args: Namespace, console: Console) -> int:
    with suppress(KeyboardInterrupt):
        _Serve(args, console).run()
    return 0
