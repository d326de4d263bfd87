"""A slow, dim fade. With no sleep in the loop, frames come fast enough to dither."""

import time

import board

from ledchain import SK6812

pin = board.GP0 if hasattr(board, "GP0") else board.D18  # a Pico, or a Pi
pixels = SK6812(pin, 8, gamma=2.2, dither=2, auto_write=False)
pixels.fill((255, 160, 60))

while True:
    seconds = time.monotonic() % 20
    pixels.brightness = 0.1 * abs(seconds - 10) / 10
    pixels.show()
