"""Adafruit's animations take a chain as they take a NeoPixel."""

import board
from adafruit_led_animation.animation.pulse import Pulse
from adafruit_led_animation.animation.rainbowcomet import RainbowComet
from adafruit_led_animation.color import AMBER
from adafruit_led_animation.sequence import AnimationSequence

from ledchain import SK6812_PIO, parts

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(
    board.GP0, 32, part=parts.WS2812B, gamma=2.2, max_milliamps=400, auto_write=False
)
animations = AnimationSequence(
    RainbowComet(pixels, speed=0.04, tail_length=16, bounce=True),
    Pulse(pixels, speed=0.04, color=AMBER, period=2),
    advance_interval=5,
)

while True:
    animations.animate()
