"""Finds the colour order and the length of an unknown single-wire chain."""

import time

import board

from ledchain import SK6812

MOST_LEDS = 150

pin = board.GP0 if hasattr(board, "GP0") else board.D18  # a Pico, or a Pi
# With the order RGB, the three values go on the wire as they are written.
pixels = SK6812(pin, MOST_LEDS, pixel_order="RGB", brightness=0.1, auto_write=False)

print("Read the colours of the first three LEDs: green, red, blue means pixel_order='GRB'.")
print("If one of them is white, mixed or dark, the chain is RGBW: try bpp=4.")
pixels[:3] = [(255, 0, 0), (0, 255, 0), (0, 0, 255)]
pixels.show()
time.sleep(5)

print("The last number printed while an LED is still lit is the chain's length.")
for led in range(MOST_LEDS):
    pixels.fill(0)
    pixels[led] = (255, 255, 255)
    pixels.show()
    print(led + 1)
    time.sleep(0.5)
