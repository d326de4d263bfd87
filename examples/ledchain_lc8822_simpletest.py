"""A dot that runs along eight LC8822s, on a Pico or a Pi. For a DotStar, write parts.APA102."""

import time

import board
import busio

from ledchain import LC8822, parts

# A Pico has no board.SPI(), so there we name the clock and data pins.
spi = board.SPI() if hasattr(board, "SPI") else busio.SPI(board.GP2, MOSI=board.GP3)
pixels = LC8822(spi, 8, part=parts.LC8822_2020, max_milliamps=400, auto_write=False)

while True:
    for led in range(len(pixels)):
        pixels.fill(0)
        pixels[led] = (255, 96, 0)
        pixels.show()
        time.sleep(0.1)
