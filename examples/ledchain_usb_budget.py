"""60 WS2812B LEDs on a Pico's USB port: 500 mA, less 100 for the board."""

import sys
import time

import board

from ledchain import SK6812_PIO, SK6812_SPI, parts

if sys.platform == "linux":  # a Pi, with the strip on MOSI (pin 19)
    Driver, port = SK6812_SPI, board.SPI()
else:  # a Pico, with the strip on GP0
    Driver, port = SK6812_PIO, board.GP0
pixels = Driver(port, 60, part=parts.WS2812B, gamma=2.2, max_milliamps=400)

for lit in range(1, len(pixels) + 1):
    pixels[:lit] = [(255, 255, 255)] * lit
    print(lit, "lit:", round(pixels.milliamps), "mA")
    time.sleep(0.1)
