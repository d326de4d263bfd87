"""Runs on the emulated board, before each benchmark's own program."""

import gc

import board
import digitalio

lap = digitalio.DigitalInOut(board.GP16)
lap.switch_to_output()


def time_frames(frame, count):
    """Mark a lap before the first frame and after each. ``frame`` is given the frame's number."""
    for step in range(3):
        frame(step)
    gc.collect()
    for step in range(3):  # so that the driver's queue is full, or a frame would come free
        frame(step)
    for step in range(3, 3 + count):
        lap.value, lap.value = True, False
        frame(step)
    lap.value, lap.value = True, False


def heap_bytes():
    gc.collect()
    return gc.mem_alloc()
