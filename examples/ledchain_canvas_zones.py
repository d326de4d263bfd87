"""Two zones of one strip of 32 LEDs: waves on the left, and a level meter on the right."""

import math

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import OCEAN, Canvas, Noise

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...).
pixels = SK6812_PIO(board.GP0, 32, part=parts.WS2812B, gamma=2.2, max_milliamps=400)
canvas = Canvas(pixels)
sea, meter = canvas.view(0, 0, 20), canvas.view(20, 0, 12)
waves = Noise(sea.width, size=4)

for frame in canvas.frames(per_second=25):
    t = abs(frame % 32_000 - 16_000) / 16  # to and fro, as a board's floats have only six digits
    sea.paint(waves.at(t), OCEAN)
    meter.dim(0.7)
    meter.view(0, 0, 7 + 6 * math.sin(3 * t)).fill(0xFF8000)
