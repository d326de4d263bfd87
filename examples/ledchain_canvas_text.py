"""Text that scrolls over a rainbow, on a 32 x 8 panel with a 2 A supply."""

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import RAINBOW, Canvas, Picture, grid

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...).
pixels = SK6812_PIO(board.GP0, 256, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels, grid(32, 8, zigzag=True, columns=True))
hues = bytes(4 * x for y in range(8) for x in range(32))
words = Picture.from_text("Hello, LEDs!", 0xFFFFFF)

for frame in canvas.frames(per_second=20):
    x = 32 - frame % (32 + words.width)
    canvas.paint(hues, RAINBOW, offset=2 * x)
    canvas.dim(0.3)
    canvas.draw(words, x)
