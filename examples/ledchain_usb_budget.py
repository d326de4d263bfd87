"""60 LEDs on a USB port: 500 mA, less 100 for the board."""

import time

import board

from ledchain import SK6812

pin = board.GP0 if hasattr(board, "GP0") else board.D18  # a Pico, or a Pi
pixels = SK6812(pin, 60, gamma=2.2, white_balance=(255, 220, 180), max_milliamps=400)

for lit in range(1, len(pixels) + 1):
    pixels[:lit] = [(255, 255, 255)] * lit
    print(lit, "lit:", round(pixels.milliamps), "mA")
    time.sleep(0.1)
