"""A rainbow over four strands of 30 WS2812B LEDs, on GP0 to GP3 of a Pico."""

import board
from rainbowio import colorwheel

from ledchain import SK6812_PIO, parts

pixels = SK6812_PIO(
    board.GP0, 120, strands=4, part=parts.WS2812B, max_milliamps=400, auto_write=False
)

while True:
    for turn in range(256):
        for led in range(len(pixels)):
            pixels[led] = colorwheel(turn + 2 * led)
        pixels.show()  # returns at once, so the next frame is drawn while this one is sent
