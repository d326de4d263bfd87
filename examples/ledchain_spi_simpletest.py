"""A moving rainbow on single-wire LEDs, from the MOSI pin."""

import time

import board
import busio
from rainbowio import colorwheel

from ledchain import SK6812_SPI, parts

# A Pico has no board.SPI(), so there we name the clock and data pins.
spi = board.SPI() if hasattr(board, "SPI") else busio.SPI(board.GP2, MOSI=board.GP3)
pixels = SK6812_SPI(spi, 8, part=parts.WS2812B, brightness=0.2)

while True:
    for turn in range(256):
        pixels[:] = [colorwheel(turn + 32 * led) for led in range(len(pixels))]
        time.sleep(0.02)
