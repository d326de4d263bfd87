"""A moving rainbow with glitter, on a strip of 60 LEDs with a 2 A supply."""

import random

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import RAINBOW, Canvas

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...).
pixels = SK6812_PIO(board.GP0, 60, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels)
hues = bytes(256 * x // canvas.width for x in range(canvas.width))

for frame in canvas.frames(per_second=25):
    canvas.paint(hues, RAINBOW, offset=4 * frame)
    canvas.dim(0.8)
    canvas[random.randrange(canvas.width)] = 0xFFFFFF
