"""A program for Linux that leaves the LEDs dark when systemd stops it."""

import signal
import sys
import time

import board

from ledchain import SK6812_SPI, parts

# SIGTERM would end Python at once. sys.exit() lets the with block blank the chain first.
signal.signal(signal.SIGTERM, lambda *_: sys.exit())

with SK6812_SPI(board.SPI(), 8, part=parts.WS2812B, brightness=0.2) as pixels:
    while True:
        for color in (0xFF4000, 0xFFA000):
            pixels.fill(color)
            time.sleep(0.1)
