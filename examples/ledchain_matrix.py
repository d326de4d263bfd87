"""Rings of colour on a 16 x 16 matrix whose every second row runs backwards."""

import math
import sys
import time

import board
from rainbowio import colorwheel

from ledchain import SK6812_PIO, SK6812_SPI, parts

SIDE = 16

if sys.platform == "linux":  # a Pi, with the strip on MOSI (pin 19)
    Driver, port = SK6812_SPI, board.SPI()
else:  # a Pico, with the strip on GP0
    Driver, port = SK6812_PIO, board.GP0
# The matrix has a 2 A supply of its own.
pixels = Driver(port, SIDE**2, part=parts.WS2812B, gamma=2.2, max_milliamps=2000, auto_write=False)


def led_at(x, y):
    return y * SIDE + (SIDE - 1 - x if y % 2 else x)


while True:
    for turn in range(256, 0, -8):
        for y in range(SIDE):
            for x in range(SIDE):
                distance = math.sqrt((x - 5) ** 2 + (y - 6) ** 2)
                pixels[led_at(x, y)] = colorwheel(turn + int(16 * distance))
        pixels.show()
        time.sleep(0.04)
