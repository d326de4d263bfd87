"""60 WS2812B LEDs on a Pico's USB port: 500 mA, less 100 for the board."""

import time

import board

from ledchain import SK6812_PIO, parts

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 60, part=parts.WS2812B, gamma=2.2, max_milliamps=400)

for lit in range(1, len(pixels) + 1):
    pixels[:lit] = [(255, 255, 255)] * lit
    print(lit, "lit:", round(pixels.milliamps), "mA")
    time.sleep(0.1)
