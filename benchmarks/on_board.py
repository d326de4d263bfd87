"""Runs on the emulated board. ``firmware.py`` adds a last line, which times the frames."""

N = 300
COLORS = [(led * 7 % 256, led * 13 % 256, led * 29 % 256) for led in range(N)]


def set_each(pixels):
    colors = COLORS
    for led in range(N):
        pixels[led] = colors[led]


def fade(pixels):
    set_each(pixels)
    pixels.brightness -= 0.005


def set_frame(pixels):
    pixels.set_frame(flat_colors)


def set_slice(pixels):
    pixels[:] = flat_colors


def nothing(pixels):
    pass


def frame_of(pixels, draw):
    global flat_colors
    flat_colors = bytes(i * 7 % 256 for i in range(3 * len(pixels)))

    def frame(step):
        draw(pixels)
        pixels.show()

    frame(0)
    assert not getattr(pixels, "max_milliamps", 0) or pixels.milliamps > 700  # the limit is active
    return frame
