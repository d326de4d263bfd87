"""Random operations on random views, each held to a plain loop over the pixels.

Runs on CPython and on a board's interpreter, and prints the pixels after each round.
"""

import gc
import sys
from binascii import hexlify

import displayio
from wire import Wire

from ledchain import SK6812
from ledchain_canvas import FIRE, RAINBOW, SMALL_FONT, Canvas, Noise, Palette, Picture, grid, hsv

if sys.implementation.name == "cpython":
    import numpy
else:
    from ulab import numpy

ROUNDS = globals().get("ROUNDS", 60)
BLACK = (0, 0, 0)
seed = 1


def below(limit):
    global seed
    seed = seed * 75 % 65537
    return (seed >> 3) % limit


def between(low, high):
    return low + below(high - low + 1)


def one_of(*choices):
    return choices[below(len(choices))]


def color():
    return one_of(
        BLACK,
        (255, 255, 255),
        (0, 0, 1),
        (below(256), below(256), below(256)),
        (below(256), 0, 255),
    )


def fraction():
    return one_of(0, 1, 1, 0.5, below(257) / 256)


def read(picture):
    return {(x, y): picture[x, y] for y in range(picture.height) for x in range(picture.width)}


def random_picture(width, height):
    picture = Picture(width, height)
    for y in range(height):
        for x in range(width):
            picture[x, y] = color()
    return picture


def random_view(picture):
    """A view, and where it is in the picture."""
    if below(3) == 0:
        return picture, 0, 0
    x, y = between(-2, picture.width), between(-2, picture.height - 1)
    width, height = below(12), between(1, 8)
    view = picture.view(x + 0.5, y, width, height)
    assert view.width == len([k for k in range(x, x + width) if 0 <= k < picture.width])
    assert view.height == len([k for k in range(y, y + height) if 0 <= k < picture.height])
    return view, max(x, 0), max(y, 0)


def places(view):
    return [(x, y) for y in range(view.height) for x in range(view.width)]


# Each operation is done to the view, and returns what its pixels should now be.


def fill(view, old, whole):
    rgb = color()
    view.fill(one_of(rgb, list(rgb), rgb[0] << 16 | rgb[1] << 8 | rgb[2]))
    return dict.fromkeys(old, rgb)


def dim(view, old, whole):
    factor = fraction()
    view.dim(factor)
    return {place: tuple(v * int(factor * 256) >> 8 for v in rgb) for place, rgb in old.items()}


def scroll(view, old, whole):
    dx, dy, wrap = one_of(0, 1, between(-12, 12)), one_of(0, -1, between(-7, 7)), below(2)
    view.scroll(dx, dy + 0.25, wrap)
    if wrap:
        return {(x, y): old[(x - dx) % view.width, (y - dy) % view.height] for x, y in old}
    return {(x, y): old.get((x - dx, y - dy), BLACK) for x, y in old}


def blur(view, old, whole):
    amount = fraction()
    view.blur(amount)
    side = int(amount * 256) // 3
    for dx, dy in (1, 0), (0, 1):
        new = {}
        for (x, y), rgb in old.items():
            trio = zip(old.get((x - dx, y - dy), rgb), rgb, old.get((x + dx, y + dy), rgb))
            new[x, y] = tuple((a + c) * side + b * (256 - 2 * side) >> 8 for a, b, c in trio)
        old = new
    return old


def paint(view, old, whole):
    palette, offset = one_of(RAINBOW, FIRE), one_of(0, 0, 7, -7.5, between(-600, 600))
    values = [below(256) for _ in old]
    kind = below(6) if old else 0
    if kind < 2:
        given = (bytes, memoryview)[kind](bytes(values))
    elif kind == 2:
        given = numpy.array([v for v in values for _ in "ab"], dtype=numpy.uint8)[::2]
    elif kind == 3:
        given = numpy.array(values, dtype=numpy.uint8).reshape((view.height, view.width))
    else:
        floats = [1.25 * value - 30 for value in values]
        given = floats if kind == 4 else numpy.array(floats)
        values = [min(max(int(value // 1), 0), 255) for value in floats]
    view.paint(given, palette, offset)
    return {place: palette[value + offset] for place, value in zip(places(view), values)}


def bitmap_source(width, height):
    depth = one_of(16, 256, 65536)
    bitmap, pixels = displayio.Bitmap(width, height, depth), {}
    colors = [color() for _ in range(12)]
    palette = one_of(colors, displayio.Palette(12), FIRE)
    if palette is FIRE:
        colors = list(FIRE)
    elif palette is not colors:
        for k, rgb in enumerate(colors):
            palette[k] = rgb[0] << 16 | rgb[1] << 8 | rgb[2]
        palette.make_transparent(3)
        colors = colors[:3] + [BLACK] + colors[4:]
    for y in range(height):
        for x in range(width):
            if depth == 65536:
                r, g, b = one_of(BLACK, (31, 63, 31), (below(32), below(64), below(32)))
                value, pixels[x, y] = r << 11 | g << 5 | b, (r * 33 >> 2, g * 65 >> 4, b * 33 >> 2)
            else:
                value = below(14)
                pixels[x, y] = colors[value] if value < len(colors) else BLACK
            if hasattr(bitmap, "set_pixel"):
                bitmap.set_pixel(x, y, value)
            else:
                bitmap[x, y] = value
    return bitmap, pixels, None if depth == 65536 else palette


def draw(view, old, whole):
    kind, palette = below(6), None
    if kind == 0:
        source = color()
        pixels = {(0, 0): source}
    elif kind == 1:
        pixels = {place: color() for place in places(view)}
        source = bytes(value for place in places(view) for value in pixels[place])
    elif kind == 2:
        source, pixels, palette = bitmap_source(between(1, 7), between(1, 4))
    else:
        owner = random_picture(between(1, 7), between(1, 4)) if kind == 3 else whole
        source = random_view(owner)[0]
        pixels = read(source)
    left, top = one_of(0, between(-3, 5)), one_of(0, between(-2, 2))
    mode, opacity = one_of("over", "copy", "add", "multiply"), fraction()
    view.draw(source, left + 0.75, top, mode=mode, opacity=opacity, palette=palette)
    weight, new = int(opacity * 256), dict(old)
    for (x, y), rgb in pixels.items():
        place = left + x, top + y
        if place in old and (mode != "over" or rgb != BLACK):
            new[place] = tuple(blended(mode, a, b, weight) for a, b in zip(old[place], rgb))
    return new


def blended(mode, old, new, weight):
    if mode == "add":
        return min(255, old + (new * weight >> 8))
    if mode == "multiply":
        return old * (255 - ((255 - new) * weight >> 8) + 1) >> 8
    return (old * (256 - weight) + new * weight) >> 8


def show(picture):
    print(hexlify(bytes(value for place in places(picture) for value in picture[place])).decode())


# These come first, since the rounds leave an nRF52's heap with no gap that is large enough.
large = Picture(41, 31)  # a board paints it in two bands
large.paint(bytes(range(41)) * 31, RAINBOW, 9)
assert [large[40, y] for y in range(31)] == [RAINBOW[49]] * 31
large = Picture(1700)  # and this in three pieces
large.paint(bytes(range(100)) * 17, FIRE)
assert all(large[x] == FIRE[x % 100] for x in range(1700))
del large

for _ in range(ROUNDS):
    whole = random_picture(between(1, 9), one_of(1, between(1, 6)))
    for operation in draw, blur, draw, scroll, dim, draw, paint, draw, draw, fill, draw:
        view, left, top = random_view(whole)
        expected = read(whole)
        for (x, y), rgb in operation(view, read(view), whole).items():
            expected[left + x, top + y] = rgb
        assert read(whole) == expected, (operation, seed)
    show(whole)
del whole, view, expected  # a Pico needs the room


def shuffled_layout(width, height):
    cells = list(range(width * height))
    for k in range(len(cells)):
        other = below(len(cells))
        cells[k], cells[other] = cells[other], cells[k]
    return [cells[y * width : y * width + width] for y in range(height)]


for _ in range(2 * ROUNDS):
    width, height, tiles = (
        between(1, 6),
        between(1, 5),
        one_of((1, 1), (between(1, 3), between(1, 3))),
    )
    corner = one_of("top ", "bottom ") + one_of("left", "right")
    layout = grid(width, height, zigzag=below(2), columns=below(2), corner=corner, tiles=tiles)
    if below(5) == 0:
        layout = shuffled_layout(len(layout[0]), len(layout))
    spare_leds, bpp = one_of(0, 0, 3), one_of(3, 3, 4)
    n = len(layout) * len(layout[0]) + spare_leds
    if below(4) == 0 and n > 4:
        layout[below(len(layout))][below(len(layout[0]))] = None
        layout[-1] = layout[-1][: 1 + below(len(layout[-1]))]
        layout[0] = layout[0] + [n - 1] * bool(spare_leds)
    if not any(led is not None for row in layout for led in row):
        continue
    sent, pixels, canvas = [], None, None
    gc.collect()  # or so many chains leave an nRF52's heap in pieces
    pixels = SK6812(Wire(sent.append), n, pixel_order="RGBW"[:bpp], auto_write=below(2))
    canvas, expected = Canvas(pixels, layout), bytearray(n * bpp)
    for y, row in enumerate(layout):
        for x, led in enumerate(row):
            canvas[x, y] = rgb = 1 + x, 1 + y, below(256)
            if led is not None:
                expected[bpp * led : bpp * led + 3] = bytes(rgb)
    for count in 1, 2, 3:
        canvas.show()
        assert len(sent) == count and sent[-1] == expected, layout
    pixels.deinit()

for _ in range(ROUNDS // 4):
    noise = Noise(
        between(1, 20), one_of(1, below(9) + 1), size=between(1, 12), seed=between(-9, 70000)
    )
    for t in 0, 0.25, 1.5, -3.125, 70000.5, 0.25:
        print(hexlify(bytes(list(noise.at(t)))).decode())

show(Picture.from_text("Aq~\n€ü", 0x102030))
show(Picture.from_text("2:q°é", 0x102030, SMALL_FONT))
for palette in (
    Palette({0: 0xFF, 0.1: 0xFF00, 0.7: 0}),
    Palette.from_stops([0, "#FF8000", 90, 1, 2, 3, 90, "0000ff80"]),
    Palette({200: 0xFF0000, 20.5: (0, 9, 255)}, cyclic=True),
):
    print([rgb for position, rgb in enumerate(palette) if position % 9 == 0])
print(hsv(-3, 100, 200.5))
