"""Prints the bytes that one show() allocates, for a short chain and for a long one."""

import gc
import sys

from wire import Wire

from ledchain import LC8822, SK6812, SK6812_PIO, SK6812_SPI


def allocated(driver, n, options):
    pixels = driver(Wire(), n, brightness=0.5, auto_write=False, **options)
    pixels.fill((250, 200, 150))
    pixels.show()
    pixels.brightness = 0.6
    gc.collect()
    gc.disable()
    before = gc.mem_alloc()
    pixels.show()
    after = gc.mem_alloc()
    gc.enable()
    return after - before


CHAINS = [(SK6812, {}), (SK6812_SPI, {}), (LC8822, {}), (LC8822, {"hd": True})]
CHAINS += [(SK6812, {"dither": 3}), (LC8822, {"dither": 3})]
CHAINS += [(SK6812, {"bpp": 4, "white_from_rgb": (255, 190, 120)})]
if "no PIO" not in sys.argv:
    CHAINS += [(SK6812_PIO, {}), (SK6812_PIO, {"strands": 8})]

for driver, variant in CHAINS:
    for light in (False, True):
        sizes = []
        for n in (300, 399):
            options = dict(variant)
            if light:
                options.update(gamma=2.2, white_balance=(255, 240, 200), max_milliamps=2 * n)
            sizes.append(allocated(driver, n, options))
        print(driver, sorted(variant), "light" if light else "-", *sizes)
