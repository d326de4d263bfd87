"""Show a rainbow, on a virtual chain or on real LEDs.

The colours go through the real driver, and a model of the chip decodes them from the wire.
With --spi, --pin or --output, real LEDs get the rainbow too, dimly, and are blanked at the end.
It runs along all outputs in turn, so it shows whether they are joined and wired as you say.
"""

from __future__ import annotations

import colorsys
import math
import sys
import time
from argparse import ArgumentParser, Namespace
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


def add_arguments(parser: ArgumentParser) -> None:
    options.add_part(parser, "default: SK6812_MINI_E", parts.SK6812_MINI_E)
    output_options.add_arguments(parser, f"default: {_DEFAULT_LEDS}")
    options.add_frames(parser, f"default: about {_SECONDS} seconds")
    options.add_colors(parser)


def _rainbow(n: int, bpp: int, step: int) -> bytes:
    hues = [(led / n + step / _FRAMES_PER_TURN) % 1 for led in range(n)]
    colors = [bytes(map(int, colorsys.hsv_to_rgb(hue, 1, 255))) for hue in hues]
    return b"".join(color.ljust(bpp, b"\0") for color in colors)


def _play(args: Namespace, leds: Leds, fps: float, terminal: Unattended) -> None:
    try:
        installation = Installation(leds.outputs, args.max_milliamps)
    except ValueError as error:
        raise UsageError(str(error)) from error
    is_watched = leds.real_chains or (terminal.console.is_terminal and not args.colors)
    start_s, last_failure = time.monotonic(), None
    for step in range(args.frames or math.ceil(_SECONDS * fps)):
        channels = _rainbow(installation.pixel_count, len(args.part.order), step)
        failure = installation.show(channels, time.monotonic())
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
    brightness = _REAL_BRIGHTNESS if is_real else 1
    leds = Leds(wanted, args.part, mirrors=True, is_paced=False, brightness=brightness)
    wire_fps = spi_frame(args.part, max(each.n for each in wanted)).fps
    terminal = Unattended(console, is_real)
    with suppress(KeyboardInterrupt), terminal.running(), leds.opened(), ExitStack() as stack:
        if not args.colors:
            note = Text(f"The wire allows {wire_fps:,.1f} frames per second.", "dim")
            view = live_view(terminal.console, leds.virtual_chains, footer=lambda: note)
            stack.enter_context(view)
        _play(args, leds, min(wire_fps, _SCREEN_FPS), terminal)
    return 0
