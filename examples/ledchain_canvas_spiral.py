"""A spiral on a disc of 241 LEDs with a 2 A supply. The chain starts at its rim."""

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import RAINBOW, Canvas, rings
from ledchain_canvas.formulas import ANGLE, RADIUS, TIME, wave

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 241, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels, rings(60, 48, 40, 32, 24, 16, 12, 8, 1))

arms = wave(ANGLE * 2 + RADIUS * 1.5 - TIME) ** 2
hues = RADIUS / 2 + TIME / 8
for _ in canvas.frames():
    canvas.paint(hues, RAINBOW, brightness=arms)
