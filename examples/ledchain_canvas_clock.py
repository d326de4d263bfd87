"""A clock on a 32 x 8 panel with a 2 A supply. A board's time starts anew at each power-up."""

import time

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import SMALL_FONT, Canvas, Picture, grid

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 256, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels, grid(32, 8, zigzag=True, columns=True))

for _ in canvas.frames(per_second=10):
    hour, minute, second = time.localtime()[3:6]
    digits = Picture.from_text(f"{hour:02}:{minute:02}:{second:02}", 0xFF8020, SMALL_FONT)
    canvas.fill(0)
    canvas.draw(digits, (canvas.width - digits.width) // 2, 1)
