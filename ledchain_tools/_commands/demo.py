"""Show a rainbow or a test pattern, on a virtual chain or on real LEDs.

The colours go through the real driver, and a model of the chip decodes them from the wire.
With --spi, --pin or --output, real LEDs get it too, dimly, and are blanked at the end.
It runs along all outputs in turn, so it shows whether they are joined and wired as you say.
"""

from __future__ import annotations

import colorsys
import itertools
import math
import sys
import time
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import ExitStack, suppress

from rich.console import Console
from rich.text import Text

from ledchain import parts

from .._drawing.terminal import UsageError
from .._drawing.view import live_view
from .._hardware.platforms import spi_frame
from .._network.outputs import Installation
from . import options, output_options
from .leds import Leds
from .unattended import Unattended

_DEFAULT_LEDS = 32
_SECONDS = 4
_SCREEN_FPS = 30
_FRAMES_PER_TURN = 90
_REAL_BRIGHTNESS = 0.1
_USB_MA = 400  # of 500, which leaves some for the board
_HOLD_S = {"channels": 1.5, "walk": 0.4}
_CHANNELS = ("red", "green", "blue", "white")

#: What a frame is called on the screen, and its colours.
Step = tuple[str, list[bytes]]


def add_arguments(parser: ArgumentParser) -> None:
    options.add_part(parser, "default: SK6812_MINI_E", parts.SK6812_MINI_E)
    # It was short for --part before there was a --pattern.
    parser.add_argument("--pa", dest="part", type=options.part, default=SUPPRESS, help=SUPPRESS)
    output_options.add_arguments(parser, f"default: {_DEFAULT_LEDS}")
    parser.add_argument(
        "--pattern",
        choices=("rainbow", *_HOLD_S),
        default="rainbow",
        help="channels lights all LEDs red, green, blue and white in turn, and walk lights one LED"
        f" at a time. Unless --max-milliamps is given, both stay under {_USB_MA} mA, for USB power,"
        " if the chain can be lit with that",
    )
    options.add_frames(parser, f"default: about {_SECONDS} seconds, or once through a test pattern")
    options.add_colors(parser)


def _rainbow(n: int, frames: int) -> Iterator[Step]:
    for step in range(frames):
        hues = [(led / n + step / _FRAMES_PER_TURN) % 1 for led in range(n)]
        yield "", [bytes(map(int, colorsys.hsv_to_rgb(hue, 1, 255))) for hue in hues]


def _channels(n: int, bpp: int) -> Iterator[Step]:
    for k, name in enumerate(_CHANNELS[:bpp]):
        yield f"Every LED is {name}.", [bytes(k) + b"\xff"] * n


def _walk(n: int) -> Iterator[Step]:
    for led in range(n):
        colors = [b""] * n
        colors[led] = b"\xff\xff\xff"
        yield f"LED {led + 1} of {n} is lit, which is pixels[{led}].", colors


def _steps(args: Namespace, sizes: list[int], fps: float) -> Iterator[Step]:
    n = len(sizes)
    if args.pattern == "rainbow":
        return _rainbow(n, args.frames or math.ceil(_SECONDS * fps))
    rounds = itertools.count() if args.frames else [0]
    steps = (_walk(n) if args.pattern == "walk" else _channels(n, max(sizes)) for _ in rounds)
    return itertools.islice(itertools.chain.from_iterable(steps), args.frames)


def _usb_limit_ma(wanted: list[output_options.Wanted]) -> float:
    """A chain that is too long for USB still gets enough to be seen."""
    dimmest_ma = sum(
        each.n * (each.part.idle_ma + 2 * each.part.channel_ma / 255) for each in wanted
    )
    return max(_USB_MA, dimmest_ma)


def _play(args: Namespace, leds: Leds, fps: float, terminal: Unattended, note: Text) -> None:
    try:
        installation = Installation(leds.outputs, args.max_milliamps)
    except ValueError as error:
        raise UsageError(str(error)) from error
    is_live = terminal.console.is_terminal and not args.colors
    is_watched = leds.real_chains or is_live
    start_s, last_failure = time.monotonic(), None
    for step, (name, colors) in enumerate(_steps(args, installation.pixel_sizes, fps)):
        failure = installation.show(installation.channels_for(colors), time.monotonic())
        if name and is_live:
            note.plain = name
        elif name:
            print(name, file=sys.stderr if args.colors else terminal.console.file, flush=True)
        if failure and not last_failure:
            print(f"A frame could not be sent to the LEDs: {failure}", file=sys.stderr)
        last_failure = failure
        leds.mirror()
        if args.colors:
            terminal.console.file.write(leds.line() + "\n")
        if terminal.should_end(needs_reader=args.colors):
            return
        if is_watched:
            time.sleep(max(0, start_s + (step + 1) / fps - time.monotonic()))


def main(args: Namespace, console: Console) -> int:
    wanted = output_options.wanted_by(args, _DEFAULT_LEDS)
    is_real = output_options.any_are_real(wanted)
    is_test = args.pattern in _HOLD_S
    if is_test:
        args.max_milliamps = args.max_milliamps or _usb_limit_ma(wanted)
    brightness = _REAL_BRIGHTNESS if is_real or is_test else 1
    leds = Leds(wanted, mirrors=True, is_paced=False, brightness=brightness)
    wire_fps = min(spi_frame(each.part, each.n, pixel_order=each.order).fps for each in wanted)
    fps = 1 / _HOLD_S[args.pattern] if is_test else min(wire_fps, _SCREEN_FPS)
    note = Text(f"The wire allows {wire_fps:,.1f} frames per second.", "" if is_test else "dim")
    terminal = Unattended(console, is_real)
    with suppress(KeyboardInterrupt), terminal.running(), leds.opened(), ExitStack() as stack:
        if not args.colors:
            view = live_view(terminal.console, leds.virtual_chains, footer=lambda: note)
            stack.enter_context(view)
        _play(args, leds, fps, terminal, note)
    return 0
