"""Runs on the emulated board. ``firmware.py`` adds a line that calls one of these."""

import gc

import board

from ledchain import SK6812_PIO
from ledchain_canvas import Canvas, grid


def on_a_panel(width, height, **light):
    pixels = SK6812_PIO(board.GP0, width * height, **light)
    return Canvas(pixels, grid(width, height, zigzag=True))


def panel():
    return on_a_panel(16, 16, gamma=2.2, max_milliamps=1500)


def wall():
    """SK6812_PIO's two more frames would leave no room for the canvas's fast look-up."""
    from ledchain import SK6812

    return Canvas(SK6812(board.GP0, 2400), grid(50, 48, zigzag=True))


def keyboard():
    return on_a_panel(9, 6, gamma=2.2, max_milliamps=400)


def disc():
    from ledchain_canvas import rings

    pixels = SK6812_PIO(board.GP0, 241, gamma=2.2, max_milliamps=1500)
    return Canvas(pixels, rings(60, 48, 40, 32, 24, 16, 12, 8, 1))


def tree():
    from ledchain_canvas import read_layout

    pixels = SK6812_PIO(board.GP0, 500, gamma=2.2, max_milliamps=1500)
    return Canvas(pixels, read_layout("lib/tree.csv"))


def time_drawing(canvas, draw, frames, lap):
    """Two laps around each frame's drawing. The first frame is the one that plans."""
    for frame in range(frames):
        gc.collect()
        lap.value, lap.value = True, False
        draw(frame)
        lap.value, lap.value = True, False
        canvas.show()
