"""Runs on a board's interpreter. Prints what it is, then "what;ours;Adafruit's" lines."""

import gc
import sys
import time

import adafruit_dotstar
import adafruit_pixelbuf
import neopixel_spi
from wire import Wire

from ledchain import LC8822, SK6812_SPI

N = 1024
OPTIONS = {"brightness": 0.5, "auto_write": False}
COLORS = [(led * 7 % 256, led * 13 % 256, led * 29 % 256) for led in range(N)]


def set_and_show(pixels):
    for led in range(N):
        pixels[led] = COLORS[led]
    pixels.show()


def time_us(action, pixels):
    gc.collect()
    start_us = time.ticks_us()
    action(pixels)
    return time.ticks_diff(time.ticks_us(), start_us)


def compare(name, action, ours, theirs):
    """Prints the round with the median ratio."""
    rounds_us = [(time_us(action, ours), time_us(action, theirs)) for _ in range(101)]
    print(name + ", us", *sorted(rounds_us, key=lambda pair: pair[0] / pair[1])[50], sep=";")


def frame_bytes(cls):
    sizes = []
    cls(Wire(lambda data: sizes.append(len(data))), N).show()
    return sizes[0]


single_wire = [cls(Wire(), N, **OPTIONS) for cls in (SK6812_SPI, neopixel_spi.NeoPixel_SPI)]
clocked = [LC8822(Wire(), N, **OPTIONS), adafruit_dotstar.DotStar(None, None, N, **OPTIONS)]
for pixels in single_wire:
    set_and_show(pixels)

print(
    sys.implementation.name + ",",
    "pure-Python PixelBuf,"
    if hasattr(adafruit_pixelbuf.PixelBuf, "parse_byteorder")
    else "native,",
    "ulab" if "ledchain._ulab" in sys.modules else "no ulab",
)
compare("SK6812_SPI.show()", lambda pixels: pixels.show(), *single_wire)
compare("LC8822, set every LED and show", set_and_show, *clocked)
print("SPI frame, bytes", frame_bytes(SK6812_SPI), frame_bytes(neopixel_spi.NeoPixel_SPI), sep=";")
