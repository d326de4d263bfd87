"""A plane of light that rises and sinks through a tree of 300 LEDs, with a 2 A supply."""

import math

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import RAINBOW, Canvas, points
from ledchain_canvas.formulas import TIME, Z, wave

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 300, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
# The string is wound on a cone. For a tree that you have scanned, write read_layout("tree.csv").
cone = (((300 - k) * math.cos(k / 4), (300 - k) * math.sin(k / 4), 3 * k) for k in range(300))
canvas = Canvas(pixels, points(cone))

plane = 1 - abs(Z - wave(TIME / 4)) * 5
hues = Z + TIME / 10
for _ in canvas.frames():
    canvas.paint(hues, RAINBOW, brightness=plane)
