"""A slow fade at the dim end, where 8 bits would show their steps."""

import time

import board
import busio

from ledchain import LC8822, parts

# A Pico has no board.SPI(), so there we name the clock and data pins.
spi = board.SPI() if hasattr(board, "SPI") else busio.SPI(board.GP2, MOSI=board.GP3)
pixels = LC8822(spi, 8, part=parts.LC8822_2020, hd=True, gamma=2.8, brightness=0.05)

while True:
    for step in range(-255, 255):
        value = abs(step)
        pixels.fill((value, value * 3 // 4, value // 2))
        time.sleep(0.02)
