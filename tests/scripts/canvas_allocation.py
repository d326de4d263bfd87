"""Prints the bytes that each operation allocates at its first use, on canvases of two sizes."""

import gc

import displayio
from wire import Wire

from ledchain import SK6812
from ledchain_canvas import FIRE, RAINBOW, Canvas, Noise, Picture, grid


def allocations(side):
    count = side * side
    canvas = Canvas(SK6812(Wire(), count), grid(side, side, zigzag=True))
    other, noise, part = Picture(side, side), Noise(side, side), canvas.view(1, 1, side, side)
    values, listed, flat = bytes(count), [1.5] * count, bytes(3 * count)
    indexed, rgb565 = displayio.Bitmap(side, side, 256), displayio.Bitmap(side, side, 65536)
    canvas.show()  # the chain takes over its colours at its first whole frame
    inner, steps = bytes(part.width * part.height), iter(range(99))
    for name, operation in (
        ("fill", lambda: canvas.fill(0x102030)),
        ("dim", lambda: part.dim(0.5)),
        ("blur", lambda: canvas.blur()),
        ("scroll", lambda: canvas.scroll(1, 1, True)),
        ("paint", lambda: (canvas.paint(values, RAINBOW, 3), part.paint(inner, FIRE, -3))),
        ("list", lambda: canvas.paint(listed, FIRE)),
        ("over", lambda: canvas.draw(other, 1, opacity=0.5)),
        ("itself", lambda: canvas.draw(part, mode="add")),
        ("bytes", lambda: canvas.draw(flat, mode="multiply")),
        ("bitmaps", lambda: (canvas.draw(indexed, palette=FIRE), canvas.draw(rgb565))),
        ("noise", lambda: noise.at(next(steps))),
        ("sprite", lambda: (other.dim(0.5), other.paint(values, FIRE, 1))),
        ("show", lambda: canvas.show()),
    ):
        gc.collect()
        gc.disable()
        before = gc.mem_alloc()
        operation()
        after = gc.mem_alloc()
        gc.enable()
        yield name, after - before


list(allocations(4))  # for the imports and the palettes' tables
for (name, small_bytes), (_, large_bytes) in zip(list(allocations(36)), allocations(48)):
    print(name, small_bytes, large_bytes)
