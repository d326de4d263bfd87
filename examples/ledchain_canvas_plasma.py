"""Plasma on a 16 x 16 panel with a 2 A supply."""

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import RAINBOW, Canvas, grid
from ledchain_canvas.formulas import RADIUS, TIME, X, Y, wave

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 256, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels, grid(16, 16, zigzag=True))

blobs = wave(X * 2 + TIME / 4) + wave(Y * 1.5 - TIME / 7) + wave(RADIUS * 2 - TIME / 3)
hues = blobs / 3
for _ in canvas.frames():
    canvas.paint(hues, RAINBOW)
