"""Draws effects and random formulas on several shapes. Prints a checksum for each frame."""

import sys
from binascii import crc32

import effects
import random_formulas
from wire import Wire

from ledchain import SK6812
from ledchain_canvas import FIRE, RAINBOW, Canvas, Picture, formulas, grid, points, rings
from ledchain_canvas.formulas import TIME, X, Y, wave

DAY_MS = 86_400_000
TIMES_MS = (1234, (1 << 29) + 77, 400 * DAY_MS + 5)  # the second is past the wrap of ticks_ms
COUNT = 60


def cone():
    return points(
        (i * 37 % 23 / 10, i * 11 % 17 * 0.125, i * 0.07) if i != 5 else None for i in range(40)
    )


pixels = SK6812(Wire(lambda frame: print(crc32(frame))), 40)
LAYOUTS = (grid(7, 5, zigzag=True), rings(14, 7, 1), cone())


def a_wall():
    TIME.milliseconds = TIMES_MS[0]
    wall = Picture(41, 31)  # a board does it in two bands
    wall.paint(wave(X * 3 + TIME) * Y, RAINBOW)
    canvas = Canvas(pixels, LAYOUTS[0])
    canvas.stretch(wall.view(3, 20, 30, 11), abs(X - 0.5) * 2, 1 - Y)
    canvas.show()
    print([round(100 * each) for each in canvas.place_of(7)])


def an_effect(k):
    canvas = Canvas(pixels, LAYOUTS[0 if k < 3 else k % 3])
    draw = effects.EFFECTS[k](canvas)
    for frame, TIME.milliseconds in enumerate(TIMES_MS):
        draw(frame)
        canvas.show()


def random_ones():
    names = {"fraction": lambda value: value % 1, "knob": formulas.Knob(0.37)}
    names.update({name: getattr(formulas, name) for name in formulas.__all__})
    for k in range(COUNT):
        if k % 10 == 0:
            canvas = Canvas(pixels, LAYOUTS[k % 3])
        values, light = [eval(random_formulas.formula(1 + k % 3), names) for _ in range(2)]
        for TIME.milliseconds in TIMES_MS[k % 2 : k % 2 + 2]:
            picture = canvas.view(1, 0, 5, 4) if k % 7 == 0 else canvas
            picture.paint(
                values,
                (RAINBOW, FIRE)[k % 2],
                k % 4 * 30,
                brightness=light,
                mode="add" if k % 5 == 0 else "copy",
            )
            canvas.show()
        canvas.show()  # so that it is not taken for a formula that changes in each frame


def the_deepest():
    canvas, deepest = Canvas(pixels, LAYOUTS[2]), X + TIME
    for _ in range(12):
        deepest = wave(deepest + Y)
    canvas.paint(deepest, FIRE)
    canvas.show()


def is_wanted(part):
    """An nRF52 has no room for all parts, so it is asked for one at a time."""
    return "one part" not in sys.argv or part in sys.argv


if is_wanted("extremes"):
    a_wall()  # first, while a board's heap is in one piece
    the_deepest()
for k in range(len(effects.EFFECTS)):
    if is_wanted(f"effects {k // 6}"):
        an_effect(k)
if is_wanted("random"):
    random_ones()
