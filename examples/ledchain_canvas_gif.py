"""An animated GIF on a 16 x 16 panel with a 2 A supply. Copy heart.gif beside the program."""

import board
import gifio

from ledchain import SK6812_PIO, parts
from ledchain_canvas import Canvas, grid

# On an ESP32, use SK6812. A Pi has no gifio, so there draw the frames of a Pillow image.
pixels = SK6812_PIO(board.GP0, 256, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels, grid(16, 16, zigzag=True))
gif = gifio.OnDiskGif("heart.gif")

ms_left = 0
for _ in canvas.frames(per_second=50):
    if ms_left <= 0:
        ms_left = round(1000 * gif.next_frame())  # how long this image is to stay
        canvas.draw(gif, mode="copy")
    ms_left -= 20
