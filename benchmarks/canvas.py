"""The canvas on CPython."""

import itertools
import random
import timeit

from PIL import Image

from ledchain import LC8822
from ledchain_canvas import FIRE, RAINBOW, Canvas, Noise, Picture, grid
from tests.scripts.effects import EFFECTS
from tests.scripts.stand_in_pins.wire import Wire

SIDE = 64


def operations():
    """Milliseconds for one operation on 64 x 64 pixels, at best."""
    import displayio  # it starts a thread, whose time would count in every later benchmark

    count = SIDE * SIDE
    pixels = LC8822(Wire(), count)
    canvas, other = Canvas(pixels, grid(SIDE, SIDE, zigzag=True)), Picture(SIDE, SIDE)
    leds = random.Random(1).sample(range(count), count)
    shuffled = Canvas(pixels, [leds[start : start + SIDE] for start in range(0, count, SIDE)])
    noise, steps, values = Noise(SIDE, SIDE), itertools.count(), bytes(count)
    image, listed = Image.new("RGB", (SIDE, SIDE)), list(values)
    bitmaps = {depth: displayio.Bitmap(SIDE, SIDE, depth) for depth in (16, 256, 65536)}
    yield "Operation", "ms"
    for name, operation in {
        "fill": lambda: canvas.fill(0x102030),
        "dim": lambda: canvas.dim(0.5),
        "scroll": lambda: canvas.scroll(1, 1, wrap=True),
        "blur": canvas.blur,
        "paint bytes": lambda: canvas.paint(values, RAINBOW, 5),
        "paint a list": lambda: canvas.paint(listed, FIRE),
        "draw a picture": lambda: canvas.draw(other, opacity=0.5),
        "draw an image": lambda: canvas.draw(image),
        "draw a bitmap of 4 bits": lambda: canvas.draw(bitmaps[16], palette=FIRE),
        "draw a bitmap of 8 bits": lambda: canvas.draw(bitmaps[256], palette=FIRE),
        "draw RGB565": lambda: canvas.draw(bitmaps[65536]),
        "Noise, a new pattern": lambda: noise.at(next(steps)),
        "show a grid": canvas.show,
        "show any layout": shuffled.show,
    }.items():
        yield name, f"{1000 * min(timeit.repeat(operation, number=5, repeat=9)) / 5:.2f}"


def formulas():
    """Milliseconds to plan an effect for 128 x 128 pixels, and to draw a frame of it, at best."""
    yield "Effect", "Planning", "Drawing"
    for effect in EFFECTS:
        draw, frames = effect(Picture(128, 128)), itertools.count()
        planning_s, *drawing_s = timeit.repeat(lambda: draw(next(frames)), number=1, repeat=9)  # noqa: B023
        yield effect.__name__, f"{1000 * planning_s:.0f}", f"{1000 * min(drawing_s):.2f}"
