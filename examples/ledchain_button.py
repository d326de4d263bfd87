"""A rainbow that turns on a ring of 24 LEDs. A button to ground reverses it while it is held."""

import sys
import time

import board
import digitalio
from rainbowio import colorwheel

from ledchain import SK6812_PIO, SK6812_SPI, parts

if sys.platform == "linux":  # a Pi, with the ring on MOSI (pin 19) and the button on D6 (pin 31)
    Driver, port, button_pin = SK6812_SPI, board.SPI(), board.D6
else:  # a Pico, with the ring on GP0 and the button on GP2
    Driver, port, button_pin = SK6812_PIO, board.GP0, board.GP2
pixels = Driver(port, 24, part=parts.WS2812B, max_milliamps=400, auto_write=False)
button = digitalio.DigitalInOut(button_pin)
button.switch_to_input(digitalio.Pull.UP)

turn = 0
while True:
    turn += 2 if button.value else -2
    for led in range(len(pixels)):
        pixels[led] = colorwheel((turn + 256 * led // len(pixels)) % 256)
    pixels.show()
    time.sleep(0.02)
