"""A slow, dim fade. With no sleep in the loop, frames come fast enough to dither."""

import time

import board

from ledchain import SK6812_PIO, parts

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 8, part=parts.WS2812B, gamma=2.2, dither=1, auto_write=False)
pixels.fill((255, 160, 60))

while True:
    # Whole numbers stay exact. A board's time.monotonic() grows coarse within days.
    seconds = time.monotonic_ns() // 1_000_000 % 20_000 / 1000
    pixels.brightness = 0.1 * abs(seconds - 10) / 10
    pixels.show()
