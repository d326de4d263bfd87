"""Red, green and blue on a strip of WS2812B LEDs."""

import time

import board

from ledchain import SK6812_PIO, parts

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 8, part=parts.WS2812B, brightness=0.2, max_milliamps=400)

while True:
    for color in (0xFF0000, 0x00FF00, 0x0000FF):
        pixels.fill(color)
        time.sleep(0.5)
