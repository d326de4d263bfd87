"""A moving rainbow on WS2812B LEDs, on a Pi's MOSI pin, which is pin 19."""

import time

import board
from rainbowio import colorwheel

from ledchain import SK6812_SPI, parts

pixels = SK6812_SPI(board.SPI(), 8, part=parts.WS2812B, brightness=0.2, max_milliamps=400)

while True:
    for turn in range(256):
        pixels[:] = [colorwheel(turn + 32 * led) for led in range(len(pixels))]
        time.sleep(0.02)
