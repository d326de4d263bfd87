"""Fire on a 16 x 16 panel with a 2 A supply. Every second row of it runs backwards."""

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import FIRE, Canvas, Noise, Palette, Picture, grid

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...).
pixels = SK6812_PIO(board.GP0, 256, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels, grid(16, 16, zigzag=True))
embers, draught, cooling = Noise(16, size=3), Noise(16, 16, size=3, seed=1), Picture(16, 16)
# Blue and green fade before red does, so white turns yellow, then red, then dark.
COOLING = Palette([(255, 250, 200), (245, 215, 150), (110, 70, 30)])

for frame in canvas.frames(per_second=25):
    t = frame % 50_000 / 5  # a board's floats have only six digits, so keep them small
    canvas.scroll(0, -1)
    canvas.view(0, 15, 16, 1).paint(embers.at(t), FIRE, offset=100)
    cooling.paint(draught.at(t), COOLING)
    canvas.draw(cooling, mode="multiply")
    canvas.blur(0.2)
