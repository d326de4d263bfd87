"""A wand of seven LC8822s on a Pico. Wave it from left to right, and it writes in the air."""

import gc
import time

import board
import busio

from ledchain import LC8822, parts
from ledchain_canvas import Picture

spi = busio.SPI(board.GP2, MOSI=board.GP3)
pixels = LC8822(spi, 7, part=parts.LC8822_2020, baudrate=12_000_000, max_milliamps=400)
words = Picture.from_text("HELLO ", 0xFF4000)
# The colours of each column are worked out once. The first LED is at the handle.
columns = [
    bytes(value for y in range(6, -1, -1) for value in words[x, y]) for x in range(words.width)
]

pixels.set_frame(columns[-1])  # the first frame takes longer than the others
while True:
    gc.collect()  # this takes milliseconds, so do it between two sweeps, and never during one
    gc.disable()
    for column in columns:
        pixels.set_frame(column)
        time.sleep(0.001)
    gc.enable()
    time.sleep(0.1)
