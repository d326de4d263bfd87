"""Three effects on a ring of 24 LEDs. Each press of a button to ground steps to the next."""

import board
import keypad

from ledchain import SK6812_PIO, parts
from ledchain_canvas import FIRE, OCEAN, RAINBOW, Canvas, rings
from ledchain_canvas.formulas import ANGLE, TIME, wave

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 24, part=parts.WS2812B, gamma=2.2, max_milliamps=400)
canvas = Canvas(pixels, rings(24))
BUTTON = board.GP2  # on a Pi: board.D6
# keypad reports each press once, however long it lasts and however the contact bounces.
keys = keypad.Keys([BUTTON], value_when_pressed=False)

effects = [(ANGLE - TIME / 3, RAINBOW), ((ANGLE - TIME) % 1, FIRE), (wave(TIME / 4), OCEAN)]
chosen = 0
for _ in canvas.frames():
    event = keys.events.get()
    if event and event.pressed:
        chosen = (chosen + 1) % len(effects)
    canvas.paint(*effects[chosen])
