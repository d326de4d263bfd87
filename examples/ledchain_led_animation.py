"""Adafruit's animations take a chain as they take a NeoPixel."""

import sys

import board
from adafruit_led_animation.animation.pulse import Pulse
from adafruit_led_animation.animation.rainbowcomet import RainbowComet
from adafruit_led_animation.color import AMBER
from adafruit_led_animation.sequence import AnimationSequence

from ledchain import SK6812_PIO, SK6812_SPI, parts

if sys.platform == "linux":  # a Pi, with the strip on MOSI (pin 19)
    Driver, port = SK6812_SPI, board.SPI()
else:  # a Pico, with the strip on GP0
    Driver, port = SK6812_PIO, board.GP0
pixels = Driver(port, 32, part=parts.WS2812B, gamma=2.2, max_milliamps=400, auto_write=False)
animations = AnimationSequence(
    RainbowComet(pixels, speed=0.04, tail_length=16, bounce=True),
    Pulse(pixels, speed=0.04, color=AMBER, period=2),
    advance_interval=5,
)

while True:
    animations.animate()
