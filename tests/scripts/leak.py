"""A leak fills the heap to its last block, inside a with block."""

import gc


def leak_until_the_end(pixels, last_size):
    leaked = None
    with pixels:
        pixels.fill(0xFFFFFF)
        size = 1 << 24
        while size > 16:
            try:
                while True:
                    leaked = (leaked, bytearray(size))
            except MemoryError:
                size //= 4
        while True:
            leaked = (leaked,) if last_size == 1 else (leaked, 1, 2, 3)


def leak(pixels, last_size):
    try:
        leak_until_the_end(pixels, last_size)
    except MemoryError:
        gc.collect()
