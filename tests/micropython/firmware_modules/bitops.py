"""What SK6812_PIO needs of an RP2040 besides its state machine."""

import sys


def bit_transpose(source, output, width):
    size = len(source) // width
    for bit in range(8 * size):
        output[bit] = 0
        for strand in range(width):
            output[bit] |= (source[strand * size + bit // 8] >> (7 - bit % 8) & 1) << strand


class Castable:
    """CircuitPython's memoryview has a cast, and MicroPython's has not."""

    def __init__(self, buffer):
        self.buffer = buffer

    def __getitem__(self, index):
        return memoryview(self.buffer)[index]

    def cast(self, typecode):
        return self.buffer


sys.modules["ledchain._sk6812_pio"].memoryview = Castable
