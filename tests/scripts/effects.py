"""Seventeen effects, as a beginner would write them. Each returns the function that draws a frame.

The tests and the benchmarks run them on every runtime.
"""

from ledchain_canvas import FIRE, LAVA, OCEAN, RAINBOW, SUNSET, Palette, Picture
from ledchain_canvas.formulas import (
    ANGLE,
    INDEX,
    RADIUS,
    RANDOM,
    TIME,
    Knob,
    X,
    Y,
    Z,
    clamp,
    distance,
    noise,
    wave,
)


def rainbow(canvas):
    hues = X - TIME / 4
    return lambda frame: canvas.paint(hues, RAINBOW)


def plasma(canvas):
    blobs = wave(X * 2 + TIME / 4) + wave(Y * 1.5 - TIME / 7) + wave(RADIUS * 2 - TIME / 3)
    hues = blobs / 3
    return lambda frame: canvas.paint(hues, RAINBOW)


def splash(canvas):
    x, y, age = Knob(), Knob(), Knob(1)
    ring = clamp(1 - abs(distance(x, y) - age) * 8) * (1 - age)
    hues = distance(x, y) + TIME / 5

    def draw(frame):
        if frame % 30 == 0:  # a key was pressed
            column, row = (frame // 30 * 5 + 3) % canvas.width, (frame // 30 + 1) % canvas.height
            x.value, y.value = column / (canvas.width - 1), row / max(1, canvas.height - 1)
            age.value = 0
        age.value += 0.025
        canvas.paint(hues, RAINBOW, brightness=ring)

    return draw


def colorwaves(canvas):
    hues = wave(INDEX * (0.5 + wave(TIME / 37) * 2) + TIME / 9)
    light = 1 - (1 - wave(INDEX * (4 + wave(TIME / 23) * 3) - TIME / 2) ** 2) * 0.8
    return lambda frame: canvas.paint(hues, SUNSET, brightness=light)


def pacifica(canvas):
    swell = wave(INDEX * (2 + wave(TIME / 19)) + TIME / 7) * (0.2 + wave(TIME / 6) * 0.2)
    chop = wave(INDEX * (5 + wave(TIME / 13) * 2) - TIME / 5) * 0.25
    ripples = wave(INDEX * 11 + TIME / 3) * 0.1 + wave(INDEX * 17 - TIME / 4) * 0.1
    sea = swell + chop + ripples
    return lambda frame: canvas.paint(sea, OCEAN)


def plane(canvas):
    light = 1 - abs(Z - wave(TIME / 4)) * 6
    hues = Z + TIME / 10
    return lambda frame: canvas.paint(hues, RAINBOW, brightness=light)


def radar(canvas):
    beam, green = ((ANGLE - TIME / 2) % 1) ** 4, Palette([0, 0x00FF00])
    return lambda frame: canvas.paint(beam, green)


def spiral(canvas):
    arms = wave(ANGLE * 2 + RADIUS * 1.5 - TIME) ** 2
    hues = RADIUS / 2 + TIME / 8
    return lambda frame: canvas.paint(hues, RAINBOW, brightness=arms)


def candy_cane(canvas):
    stripes, colors = wave(ANGLE + Z * 3 - TIME / 2) * 4 - 1.5, Palette([0xFF0000, 0xFFFFFF])
    return lambda frame: canvas.paint(stripes, colors)


def twinkles(canvas):
    sparks = noise(RANDOM * 50, TIME) ** 8
    return lambda frame: canvas.paint(RANDOM, RAINBOW, brightness=sparks)


def mirror(canvas):
    pulses = ((abs(X - 0.5) * 4 - TIME) % 1) ** 2
    return lambda frame: canvas.paint(pulses, FIRE)


def fire(canvas):
    heat = noise(X * 4, Y * 2 + TIME * 2, TIME) * 0.8 + Y - 0.7
    return lambda frame: canvas.paint(heat, FIRE)


def clouds(canvas):
    blobs = noise(X * 2, Y * 2, Z * 4, TIME / 2)
    return lambda frame: canvas.paint(blobs, LAVA)


def metaballs(canvas):
    one = distance(wave(TIME / 5), wave(TIME / 7))
    other = distance(wave(TIME / 3 + 0.5), wave(TIME / 4 + 0.3))
    glow = clamp(1 - one * 1.6) ** 2 + clamp(1 - other * 1.6) ** 2
    return lambda frame: canvas.paint(glow, FIRE)


def meter(canvas):
    level, colors = Knob(), Palette([0x00FF00, 0xFFFF00, 0xFF0000])
    bar = (level - X) * 30

    def draw(frame):
        level.value = frame * 7 % 100 / 100
        canvas.paint(X, colors, brightness=bar)

    return draw


def rainbow_text(canvas):
    words, hues = Picture.from_text("Hello", 0xFFFFFF), X - TIME / 3

    def draw(frame):
        canvas.fill(0)
        canvas.draw(words, 4 - frame // 3 % 40, canvas.height // 2 - 4)
        canvas.paint(hues, RAINBOW, mode="multiply")

    return draw


def text_on_points(canvas):
    words, banner = Picture.from_text("Hi", 0xFFFFFF), Picture(15, 11)

    def draw(frame):
        banner.fill(0x000040)
        banner.draw(words, 2 - frame // 20 % 20, 2)
        canvas.stretch(banner)

    return draw


EFFECTS = (
    rainbow,
    plasma,
    splash,
    colorwaves,
    pacifica,
    plane,
    radar,
    spiral,
    candy_cane,
    twinkles,
    mirror,
    fire,
    clouds,
    metaballs,
    meter,
    rainbow_text,
    text_on_points,
)
