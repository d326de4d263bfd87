"""Rings of colour on a 16 x 16 matrix whose every second row runs backwards."""

import math
import time

import board
import busio
from rainbowio import colorwheel

from ledchain import SK6812_SPI

SIDE = 16

# A Pico has no board.SPI(), so there we name the clock and data pins.
spi = board.SPI() if hasattr(board, "SPI") else busio.SPI(board.GP2, MOSI=board.GP3)
pixels = SK6812_SPI(spi, SIDE * SIDE, gamma=2.2, max_milliamps=2000, auto_write=False)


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
