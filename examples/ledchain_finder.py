"""Finds the kind, the colour order and the length of an unknown strip with one data wire."""

import time

import board

from ledchain import SK6812_PIO, parts

PART = parts.WS2812B
MOST_LEDS = 150  # raise this if your strip may be longer

order = "RGBW"[: len(PART.order)]  # so that the values go on the wire as they are written
# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(
    board.GP0, MOST_LEDS, part=PART, pixel_order=order, brightness=0.1, auto_write=False
)

print("Four LEDs should be lit. If only three are, the strip is RGBW:")
print("write PART = parts.WS2814 above, and run this again.")
pixels[:4] = [(255,) * pixels.bpp] * 4
pixels.show()
time.sleep(8)

print("Now read the first three colours. Green, red, blue means pixel_order='GRB',")
print("or on an RGBW strip, parts.SK6812_RGBW. White, red, green means parts.WS2814.")
pixels[:4] = [(255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)]
pixels.show()
time.sleep(8)

print("The last number printed while an LED is still lit is the chain's length.")
print("If LEDs are left over at the end, raise MOST_LEDS.")
for led in range(MOST_LEDS):
    pixels.fill(0)
    pixels[led] = (255, 255, 255)
    pixels.show()
    print(led + 1)
    time.sleep(0.5)
