"""Builds LC8822 frames at C speed on boards that have ulab."""

from ulab import numpy

_dark_leds = b""  # as many as the longest chain has


def spread(frame: bytearray, colors: bytearray, levels: bytearray) -> None:
    """Write each LED's header and three colours after the frame's four start bytes."""
    global _dark_leds
    size = 4 * len(levels)
    if len(_dark_leds) < size:
        _dark_leds = b"\xe0\0\0\0" * len(levels)
    frame[4 : 4 + size] = memoryview(_dark_leds)[:size]
    # Adding in place to a view copies nothing; assigning to one would copy the frame.
    words = numpy.frombuffer(frame, dtype=numpy.uint8, offset=4, count=size)
    view = words[::4]
    view += numpy.frombuffer(levels, dtype=numpy.uint8)
    source = numpy.frombuffer(colors, dtype=numpy.uint8)
    for k in range(3):
        view = words[k + 1 :: 4]
        view += source[k::3]
