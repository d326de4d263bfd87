"""Red, green and blue on single-wire LEDs, from any pin."""

import time

import board

from ledchain import SK6812, parts

pin = board.GP0 if hasattr(board, "GP0") else board.D18  # a Pico, or a Pi
pixels = SK6812(pin, 8, part=parts.WS2812B, brightness=0.2)

while True:
    for color in (0xFF0000, 0x00FF00, 0x0000FF):
        pixels.fill(color)
        time.sleep(0.5)
