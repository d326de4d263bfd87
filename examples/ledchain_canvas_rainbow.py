"""A moving rainbow with glitter, on a strip of 60 LEDs with a 2 A supply."""

import random

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import RAINBOW, Canvas
from ledchain_canvas.formulas import TIME, X

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 60, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels)

hues = X + TIME / 2.5
for _ in canvas.frames(per_second=25):
    canvas.paint(hues, RAINBOW, brightness=0.8)
    canvas[random.randrange(canvas.width)] = 0xFFFFFF
