"""A dot that runs along a DotStar strip, which has a clock wire as well as a data wire."""

import time

import board
import busio

from ledchain import LC8822, parts

# A Pico has no board.SPI(), so there we name the clock and data pins.
spi = board.SPI() if hasattr(board, "SPI") else busio.SPI(board.GP2, MOSI=board.GP3)
pixels = LC8822(spi, 8, part=parts.APA102, current=8, auto_write=False)

while True:
    for led in range(len(pixels)):
        pixels.fill(0)
        pixels[led] = (255, 96, 0)
        pixels.show()
        time.sleep(0.1)
