"""A comet that changes its colour, on a strip of 32 LEDs."""

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import Canvas, hsv

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 32, part=parts.WS2812B, gamma=2.2, max_milliamps=400)
canvas = Canvas(pixels)

for frame in canvas.frames(per_second=25):
    canvas.dim(0.85)  # what is left of the earlier frames is the tail
    canvas[frame % canvas.width] = hsv(4 * frame)
