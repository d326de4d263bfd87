"""A program for Linux that leaves the LEDs dark when systemd stops it."""

import signal
import sys
import time

import board

from ledchain import SK6812_SPI, parts


def stop(*_):
    """SIGTERM would end Python at once. This lets the with block blank the chain first."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # so that a second one cannot cut that short
    sys.exit()


signal.signal(signal.SIGTERM, stop)

with SK6812_SPI(board.SPI(), 8, part=parts.WS2812B, max_milliamps=100) as pixels:
    while True:
        for color in (0xFF4000, 0xFFA000):
            pixels.fill(color)
            time.sleep(0.1)
