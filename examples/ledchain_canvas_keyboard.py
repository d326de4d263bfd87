"""A keypad of SK6812MINI-Es on a Pico. A pressed key glows, and lights its neighbours."""

import random

import board
import keypad

from ledchain import SK6812_PIO, parts
from ledchain_canvas import Canvas, hsv

pixels = SK6812_PIO(board.GP0, 11, part=parts.SK6812_MINI_E, gamma=2.2, max_milliamps=400)
# Each key's LED. The chain snakes along the rows, and one place has no key.
canvas = Canvas(pixels, [[0, 1, 2, 3], [7, 6, 5, 4], [8, 9, None, 10]])
keys = keypad.KeyMatrix(
    (board.GP2, board.GP3, board.GP4), (board.GP5, board.GP6, board.GP7, board.GP8)
)

canvas.fill(0x4040FF)  # a flash at the start
for _ in canvas.frames(per_second=50):
    canvas.blur(0.1)
    canvas.dim(0.97)
    event = keys.events.get()
    if event and event.pressed:
        row, column = divmod(event.key_number, canvas.width)
        canvas[column, row] = hsv(random.randrange(256))
