"""Runs on the emulated board. ``firmware.py`` adds the chain, and a line that times it.

Each effect is given the chain and its shape, and returns the function that makes one frame.
"""

FRAMES = 20


def new_canvas(pixels, width, height):
    from ledchain_canvas import Canvas, grid

    return Canvas(pixels, grid(width, height, zigzag=True, columns=width == 32))


def diagonal_hues(width, height):
    hues = bytearray(width * height)
    for i in range(len(hues)):
        hues[i] = 4 * (i % width + i // width) % 256
    return hues


def rainbow(pixels, width, height):
    from ledchain_canvas import RAINBOW

    canvas, hues = new_canvas(pixels, width, height), diagonal_hues(width, height)

    def frame(step):
        canvas.paint(hues, RAINBOW, step)
        canvas.show()

    return frame


def comet(pixels, width, height):
    canvas = new_canvas(pixels, width, height)
    canvas.fill(0xFFFFFF)  # so that the limit has something to do

    def frame(step):
        canvas.dim(0.99)
        canvas[step % width, step % height] = 0xFF8000
        canvas.show()

    return frame


def text(pixels, width, height):
    from ledchain_canvas import RAINBOW, Picture

    canvas, hues = new_canvas(pixels, width, height), diagonal_hues(width, height)
    words = Picture.from_text("Hello, world", 0xFFFFFF)

    def frame(step):
        canvas.paint(hues, RAINBOW, step)
        canvas.draw(words, -step)
        canvas.show()

    return frame


def lava(pixels, width, height):
    from ledchain_canvas import LAVA, Noise

    canvas, noise = new_canvas(pixels, width, height), Noise(width, height)

    def frame(step):
        canvas.paint(noise.at(step / FRAMES), LAVA)
        canvas.show()

    return frame


def in_turn(pixels, width, height):
    """A rainbow, a comet and another palette, for ten frames each."""
    from ledchain_canvas import FIRE, RAINBOW

    canvas, hues = new_canvas(pixels, width, height), diagonal_hues(width, height)

    def frame(step):
        effect = (step - 3) // 10 % 3
        if effect == 1:
            canvas.dim(0.99)
            canvas[step % width, step % height] = 0xFF8000
        else:
            canvas.paint(hues, FIRE if effect else RAINBOW, step)
        canvas.show()

    return frame


# The same through Adafruit's libraries, with no regard for the panel's zigzag.


def adafruits_rainbow(pixels, width, height):
    import adafruit_fancyled.adafruit_fancyled as fancy

    def frame(step):
        for i in range(len(pixels)):
            pixels[i] = fancy.CHSV((4 * (i % width + i // width) + step) / 256).pack()
        pixels.show()

    return frame


def adafruits_comet(pixels, width, height):
    pixels.fill(0xFFFFFF)

    def frame(step):
        for i in range(len(pixels)):
            red, green, blue = pixels[i]
            pixels[i] = red * 253 >> 8, green * 253 >> 8, blue * 253 >> 8
        pixels[step] = 0xFF8000
        pixels.show()

    return frame


def adafruits_text(pixels, width, height):
    """Over black, since adafruit_pixel_framebuf has no rainbow. The font is a pattern."""
    from adafruit_pixel_framebuf import PixelFramebuffer

    screen = PixelFramebuffer(pixels, width, height)

    def frame(step):
        screen.fill(0)
        screen.text("Hello, world", -step, 0, 0xFFFFFF, font_name="lib/font5x8.bin")
        screen.display()

    return frame


def adafruits_lava(pixels, width, height):
    """A sum of sines, since those libraries have no noise."""
    from math import sin

    import adafruit_fancyled.adafruit_fancyled as fancy

    palette = [fancy.unpack(color) for color in (0x100000, 0x900000, 0xFF4000, 0xFFC020)]

    def frame(step):
        for i in range(len(pixels)):
            heat = sin(i % width / 3 + step / 9) + sin(i // width / 2 - step / 7)
            pixels[i] = fancy.palette_lookup(palette, 0.37 + heat / 6).pack()
        pixels.show()

    return frame
