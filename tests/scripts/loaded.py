"""Prints the modules that a program with one SK6812 loads."""

import sys

from wire import Wire

from ledchain import SK6812

with SK6812(Wire(), 8, brightness=0.5, pixel_order="RGB") as pixels:
    pixels.fill(0x102030)

print(*(name for name in sys.modules if name.split(".")[0] == "ledchain"))
