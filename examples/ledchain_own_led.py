"""Blinks the board's own LED, with nothing to wire."""

import time

import board

from ledchain import SK6812, parts

pixels = SK6812(board.NEOPIXEL, 1, part=parts.WS2812B, brightness=0.2, max_milliamps=400)

while True:
    for color in (0x00FF80, 0):
        pixels.fill(color)
        time.sleep(0.5)
