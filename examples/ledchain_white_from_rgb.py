"""RGB colours on an RGBW strip. As red fades to white, the white LEDs take over the light."""

import sys
import time

import board

from ledchain import SK6812_PIO, SK6812_SPI, parts

if sys.platform == "linux":  # a Pi, with the strip on MOSI (pin 19)
    Driver, port = SK6812_SPI, board.SPI()
else:  # a Pico, with the strip on GP0
    Driver, port = SK6812_PIO, board.GP0
pixels = Driver(port, 8, part=parts.SK6812_RGBW, white_from_rgb=True, brightness=0.5)

while True:
    for paleness in range(0, 256, 5):
        pixels.fill((255, paleness, paleness))
        time.sleep(0.05)
