"""Fire on a 16 x 16 panel with a 2 A supply. Every second row of it runs backwards."""

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import FIRE, Canvas, grid
from ledchain_canvas.formulas import TIME, X, Y, noise

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 256, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels, grid(16, 16, zigzag=True))

flames = noise(X * 4, Y * 2 + TIME * 2, TIME)  # blobs that rise, and change as they go
heat = flames * 0.8 + Y - 0.7  # the bottom is hottest
for _ in canvas.frames():
    canvas.paint(heat, FIRE)
