"""Fills the heap under a lit chain. Prints which settings were refused, and how the LEDs end."""

import gc

from wire import Wire

# MicroPython crashes at the second try of an import that ran out of heap at just the wrong moment.
import ledchain._depth  # noqa: F401
from ledchain import LC8822, SK6812

N = 600
CHANGES = (("dither", 2), ("gamma", 2.8), ("white_balance", (9, 9, 1)), ("gamma", 1.5))
is_lit = k = name = value = None


def look_at(frame):
    global is_lit
    is_lit = frame[5] > 0


def fill_heap():
    chain, size = None, 1 << 24
    while size >= 16:
        try:
            while True:
                chain = [chain, bytearray(size)]
        except MemoryError:
            size //= 2
    return chain


def free(chain):
    """Link by link, since the collector may take a stale word for a pointer to one."""
    while chain:
        link, chain = chain, chain[0]
        link[0] = link[1] = None


def refuses(pixels, name, value):
    before = getattr(pixels, name)
    try:
        setattr(pixels, name, value)
    except MemoryError:
        return getattr(pixels, name) == before


for driver, options in (
    (SK6812, {}),
    (SK6812, {"bpp": 4, "white_from_rgb": True, "max_milliamps": 9000}),
    (LC8822, {"gamma": 2.2, "dither": 1}),
    (LC8822, {"brightness": 0.5}),
):
    pixels = driver(Wire(look_at), N, **options)
    pixels.fill(0x808090)
    pixels[0] = pixels[1] = 0xFF8040
    assert is_lit
    results, room = [None] * len(CHANGES), bytearray(1024)
    spare = bytearray(1024)  # in place of the reserve that a board with ulab keeps
    ballast = None  # its name needs room too
    ballast = fill_heap()
    del room
    gc.collect()
    for k, (name, value) in enumerate(CHANGES):
        results[k] = refuses(pixels, name, value)
    spare = None
    pixels.deinit()
    free(ballast)
    ballast = None
    print(results, "lit" if is_lit else "dark")
