"""A keypad of SK6812MINI-Es on a Pico. A ripple runs out from each key that is pressed."""

import board
import keypad

from ledchain import SK6812_PIO, parts
from ledchain_canvas import RAINBOW, Canvas
from ledchain_canvas.formulas import TIME, Knob, clamp, distance

pixels = SK6812_PIO(board.GP0, 11, part=parts.SK6812_MINI_E, gamma=2.2, max_milliamps=400)
# Each key's LED. The chain snakes along the rows, and one place has no key.
LEDS = [[0, 1, 2, 3], [7, 6, 5, 4], [8, 9, None, 10]]
canvas = Canvas(pixels, LEDS)
keys = keypad.KeyMatrix(
    (board.GP2, board.GP3, board.GP4), (board.GP5, board.GP6, board.GP7, board.GP8)
)

x, y, age = Knob(), Knob(), Knob()
ripple = clamp(1 - abs(distance(x, y) - age) * 3) * (1 - age)
hues = TIME / 5
for _ in canvas.frames():
    age.value += 0.025  # a Knob stops at 1
    event = keys.events.get()
    if event and event.pressed:
        row, column = divmod(event.key_number, canvas.width)
        x.value, y.value, _ = canvas.place_of(LEDS[row][column])
        age.value = 0
    canvas.paint(hues, RAINBOW, brightness=ripple)
