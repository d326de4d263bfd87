"""RGB colours on an RGBW strip. As red fades to white, the white LEDs take over the light."""

import time

import board

from ledchain import SK6812_PIO, parts

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 8, part=parts.SK6812_RGBW, white_from_rgb=True, brightness=0.5)

while True:
    for paleness in range(0, 256, 5):
        pixels.fill((255, paleness, paleness))
        time.sleep(0.05)
