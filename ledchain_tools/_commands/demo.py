"""Show a rainbow, on a virtual chain or on real LEDs.

The colours go through the real driver, and a model of the chip decodes them from the wire.
With --spi or --pin, real LEDs get the rainbow too, dimly, and are blanked at the end.
"""

from __future__ import annotations

import colorsys
import math
import time
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack, suppress

from rich.console import Console
from rich.text import Text

from ledchain import parts

from .._chips.chain import Frame
from .._chips.ports import VirtualSPI
from .._drawing.view import live_view
from .._hardware.platforms import spi_driver, spi_frame, virtual_chain
from . import options, real_leds

_SECONDS = 4
_SCREEN_FPS = 30
_FRAMES_PER_TURN = 90
_REAL_BRIGHTNESS = 0.1


def add_arguments(parser: ArgumentParser) -> None:
    options.add_part(parser, "default: SK6812_MINI_E", parts.SK6812_MINI_E)
    options.add_n(parser, 32)
    options.add_frames(parser, f"default: about {_SECONDS} seconds")
    options.add_colors(parser)
    real_leds.add_arguments(parser)


def _rainbow(n: int, step: int) -> list[tuple[float, ...]]:
    hues = [(led / n + step / _FRAMES_PER_TURN) % 1 for led in range(n)]
    return [colorsys.hsv_to_rgb(hue, 1, 255) for hue in hues]


def main(args: Namespace, console: Console) -> int:
    def on_frame(frame: Frame) -> None:
        if args.colors:
            print(frame, file=console.file, flush=True)

    is_real = real_leds.are_wanted(args)
    wire_fps = spi_frame(args.part, args.n).fps
    fps = min(wire_fps, _SCREEN_FPS)
    chain = virtual_chain(args.part, args.n, on_frame=on_frame)
    brightness = _REAL_BRIGHTNESS if is_real else 1
    drivers = [spi_driver(args.part, VirtualSPI(chain), args.n, brightness=brightness)]

    with suppress(KeyboardInterrupt), ExitStack() as stack:
        if is_real:
            drivers.insert(0, stack.enter_context(real_leds.opened(args, brightness=brightness)))
        if not args.colors:
            note = Text(f"The wire allows {wire_fps:,.1f} frames per second.", "dim")
            stack.enter_context(live_view(console, {"Virtual chain": chain}, footer=lambda: note))
        is_watched = is_real or (console.is_terminal and not args.colors)
        start_s = time.monotonic()
        for step in range(args.frames or math.ceil(_SECONDS * fps)):
            colors = _rainbow(args.n, step)
            for driver in drivers:
                driver[:] = colors
            if is_watched:
                time.sleep(max(0, start_s + (step + 1) / fps - time.monotonic()))
    return 0
