"""Lava on a 16 x 16 panel with a 2 A supply. Try OCEAN or SUNSET in place of LAVA."""

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import LAVA, Canvas, Noise, grid

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...).
pixels = SK6812_PIO(board.GP0, 256, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels, grid(16, 16, zigzag=True))
blobs = Noise(16, 16, size=6)

for frame in canvas.frames(per_second=25):
    t = abs(frame % 64_000 - 32_000) / 32  # to and fro, as a board's floats have only six digits
    canvas.paint(blobs.at(t), LAVA)
