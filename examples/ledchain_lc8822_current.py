"""The LC8822's current level dims an LED and leaves its colour all 8 bits."""

import board
import busio

from ledchain import LC8822, parts

# A Pico has no board.SPI(), so there we name the clock and data pins.
spi = board.SPI() if hasattr(board, "SPI") else busio.SPI(board.GP2, MOSI=board.GP3)
pixels = LC8822(spi, 8, part=parts.LC8822_2020, current=4, max_milliamps=400, auto_write=False)
pixels.fill((255, 160, 40))
pixels.set_current(slice(4, None), 12)
pixels.set_current(-1, 31)
pixels.show()

print([pixels.get_current(led) for led in range(len(pixels))])
