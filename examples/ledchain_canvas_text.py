"""Rainbow text that scrolls on a 32 x 8 panel with a 2 A supply."""

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import RAINBOW, Canvas, Picture, grid
from ledchain_canvas.formulas import TIME, X

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 256, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels, grid(32, 8, zigzag=True, columns=True))

words = Picture.from_text("Hello, LEDs!", 0xFFFFFF)
hues = X - TIME / 3
for frame in canvas.frames(per_second=20):
    canvas.fill(0)
    canvas.draw(words, 31 - frame % (32 + words.width))
    canvas.paint(hues, RAINBOW, mode="multiply")  # which colours only what is lit
