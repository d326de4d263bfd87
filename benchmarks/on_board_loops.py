"""The formulas' effects as plain loops over the pixels, for the emulated board."""

import math

from ledchain_canvas import LAVA, OCEAN, RAINBOW, SUNSET


def wave(value):
    return (1 - math.cos(2 * math.pi * value)) / 2


def noise(a, b, c, t):
    first = wave(0.53 * a + 0.11 * b + 0.23 * c + 0.17 * t + 0.45 * wave(0.37 * a - 0.61 * b - t))
    return (first + wave(0.47 * b - 0.19 * a - 0.31 * c + 0.45 * wave(0.59 * c - 0.67 * a + t))) / 2


def dimmed(color, light):
    light = min(max(light, 0), 1)
    return int(color[0] * light), int(color[1] * light), int(color[2] * light)


def plain_plasma(x, y, z, index, t):
    radius = math.sqrt((x - 0.5) ** 2 + (y - 0.5) ** 2) * 1.41
    return RAINBOW[85 * (wave(x * 2 + t / 4) + wave(y * 1.5 - t / 7) + wave(radius * 2 - t / 3))]


def plain_spiral(x, y, z, index, t):
    radius = math.sqrt((x - 0.5) ** 2 + (y - 0.5) ** 2) * 2
    angle = math.atan2(x - 0.5, 0.5 - y) / (2 * math.pi)
    return dimmed(RAINBOW[128 * radius + 32 * t], wave(angle * 2 + radius * 1.5 - t) ** 2)


def plain_splash(x, y, z, index, t):
    distance, age = math.sqrt((x - 0.3) ** 2 + (y - 0.2) ** 2), t % 1
    return dimmed(RAINBOW[256 * distance + 51 * t], (1 - abs(distance - age) * 8) * (1 - age))


def plain_colorwaves(x, y, z, index, t):
    light = 1 - (1 - wave(index * (4 + wave(t / 23) * 3) - t / 2) ** 2) * 0.8
    return dimmed(SUNSET[255 * wave(index * (0.5 + wave(t / 37) * 2) + t / 9)], light)


def plain_pacifica(x, y, z, index, t):
    swell = wave(index * (2 + wave(t / 19)) + t / 7) * (0.2 + wave(t / 6) * 0.2)
    chop = wave(index * (5 + wave(t / 13) * 2) - t / 5) * 0.25
    return OCEAN[255 * (swell + chop + (wave(index * 11 + t / 3) + wave(index * 17 - t / 4)) / 10)]


def plain_plane(x, y, z, index, t):
    return dimmed(RAINBOW[256 * z + 25 * t], 1 - abs(z - wave(t / 4)) * 6)


def plain_clouds(x, y, z, index, t):
    return LAVA[255 * noise(x * 2, y * 2, z * 4, t / 2)]


def as_a_loop(canvas, color_of):
    width, height, count = canvas.width, canvas.height, canvas.width * canvas.height
    places = [canvas.place_of(led) for led in range(count)] if height == 1 else None

    def draw(frame):
        for i in range(count):
            row, column = divmod(i, width)
            x, y, z = places[i] if places else (column / width, row / height, 0.5)
            canvas[column, row] = color_of(x, y, z, i / count, frame / 40)

    return draw
