"""Whole frames from numpy, on a Pi. The strip is on MOSI (pin 19), with a 2 A supply."""

import time

import board
import numpy as np

from ledchain import SK6812_SPI, parts

pixels = SK6812_SPI(board.SPI(), 300, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)

# One row per LED, and one column per channel.
angles = np.linspace(0, 6 * np.pi, len(pixels))[:, None] + [0, 2, 4]

while True:
    angles += 0.05
    pixels[:] = 127.5 * (1 + np.sin(angles))
    time.sleep(0.01)
