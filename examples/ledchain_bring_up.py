"""Tests a board of SK6812MINI-Es that you have just soldered. It is dim enough for USB power."""

import time

import board

from ledchain import SK6812, parts

# Write your own pin and number of LEDs. On a Pi, run ledchain demo --pattern walk.
pixels = SK6812(board.GP0, 12, part=parts.SK6812_MINI_E, brightness=0.1, max_milliamps=400)
pixels.auto_write = False

while True:
    for name, color in ("red", 0xFF0000), ("green", 0x00FF00), ("blue", 0x0000FF):
        print("Every LED is", name)
        pixels.fill(color)
        pixels.show()
        time.sleep(1.5)
    for led in range(len(pixels)):
        print("LED", led + 1)
        pixels.fill(0)
        pixels[led] = 0xFFFFFF
        pixels.show()
        time.sleep(0.4)
