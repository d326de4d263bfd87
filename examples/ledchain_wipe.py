"""A colour wipe and a chase. The end of the with block switches all LEDs off."""

import time

import board

from ledchain import SK6812_PIO, parts

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
with SK6812_PIO(board.GP0, 8, part=parts.WS2812B, brightness=0.2, max_milliamps=400) as pixels:
    for led in range(len(pixels)):
        pixels[led] = (0, 128, 255)
        time.sleep(0.1)
    for step in range(30):
        pixels[:] = [0xFF8000 if led % 3 == step % 3 else 0 for led in range(len(pixels))]
        time.sleep(0.1)
