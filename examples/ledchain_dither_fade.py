"""A slow, dim fade. With no sleep in the loop, frames come fast enough to dither."""

import sys
import time

import board

from ledchain import SK6812_PIO, SK6812_SPI, parts

if sys.platform == "linux":  # a Pi, with the strip on MOSI (pin 19)
    Driver, port = SK6812_SPI, board.SPI()
else:  # a Pico, with the strip on GP0
    Driver, port = SK6812_PIO, board.GP0
pixels = Driver(port, 8, part=parts.WS2812B, gamma=2.2, dither=2, auto_write=False)
pixels.fill((255, 160, 60))

while True:
    seconds = time.monotonic() % 20
    pixels.brightness = 0.1 * abs(seconds - 10) / 10
    pixels.show()
