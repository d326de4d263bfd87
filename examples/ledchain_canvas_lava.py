"""Lava on a 16 x 16 panel with a 2 A supply. Try OCEAN or SUNSET in place of LAVA."""

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import LAVA, Canvas, grid
from ledchain_canvas.formulas import TIME, X, Y, noise

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 256, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels, grid(16, 16, zigzag=True))

blobs = noise(X * 3, Y * 3, TIME / 2)
for _ in canvas.frames():
    canvas.paint(blobs, LAVA)
