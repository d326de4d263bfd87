"""Red, green and blue on a strip of WS2812B LEDs."""

import sys
import time

import board

from ledchain import SK6812_PIO, SK6812_SPI, parts

if sys.platform == "linux":  # a Pi, with the strip on MOSI (pin 19)
    Driver, port = SK6812_SPI, board.SPI()
else:  # a Pico, with the strip on GP0
    Driver, port = SK6812_PIO, board.GP0
pixels = Driver(port, 8, part=parts.WS2812B, brightness=0.2)

while True:
    for color in (0xFF0000, 0x00FF00, 0x0000FF):
        pixels.fill(color)
        time.sleep(0.5)
