"""Runs on the emulated board. Prints "row;column;milliseconds per frame" lines."""

import gc
import time

import adafruit_dotstar
import adafruit_neopxl8
import board
import busio
import neopixel
import neopixel_spi

from ledchain import LC8822, SK6812, SK6812_PIO, SK6812_SPI

N = 300
FRAMES = 8
OPTIONS = {"brightness": 0.5, "auto_write": False}
COLORS = [(led * 7 % 256, led * 13 % 256, led * 29 % 256) for led in range(N)]
LIMIT = {"max_milliamps": 800}
GAMMA = {"gamma": 2.2}
LIGHTS = (
    ("ledchain", {}),
    ("limit", LIMIT),
    ("gamma", GAMMA),
    ("gamma, limit", dict(GAMMA, **LIMIT)),
)
WHITES = (("RGBW", False), ("RGBW, white_from_rgb", True), ("RGBW, a tint", (255, 190, 120)))


def set_each(pixels):
    colors = COLORS
    for led in range(N):
        pixels[led] = colors[led]


def fade(pixels):
    set_each(pixels)
    pixels.brightness -= 0.01


def report(row, column, pixels, draw=set_each):
    draw(pixels)
    pixels.show()
    gc.collect()
    for _ in range(3):  # so that a driver which sends in the background has its queue full
        pixels.show()
    start_ns = time.monotonic_ns()
    for _ in range(FRAMES):
        draw(pixels)
        pixels.show()
    frame_ms = (time.monotonic_ns() - start_ns) / FRAMES / 1e6
    assert not getattr(pixels, "max_milliamps", 0) or pixels.milliamps > 700  # the limit is active
    print(row, column, frame_ms, sep=";")
    pixels.deinit()
    gc.collect()


def report_lights(driver, port):
    column = driver.__name__
    for row, light in LIGHTS:
        report(row, column, driver(port, N, **dict(OPTIONS, **light)))
    report("gamma, a fade", column, driver(port, N, **dict(OPTIONS, **GAMMA)), fade)
    for row, light in LIGHTS[2:]:
        report(row + ", dither", column, driver(port, N, dither=3, **dict(OPTIONS, **light)))
    for row, white in () if driver is LC8822 else WHITES:
        report(row, column, driver(port, N, bpp=4, white_from_rgb=white, **OPTIONS))


report("Adafruit's", "SK6812", neopixel.NeoPixel(board.GP0, N, **OPTIONS))
report_lights(SK6812, board.GP0)
report("Adafruit's", "SK6812_PIO", neopixel.NeoPixel(board.GP0, N, **OPTIONS))
report_lights(SK6812_PIO, board.GP0)
report("Adafruit's", "LC8822", adafruit_dotstar.DotStar(board.GP2, board.GP3, N, **OPTIONS))
with busio.SPI(board.GP2, board.GP3) as spi:
    report_lights(LC8822, spi)
    for row, light in LIGHTS[2:]:
        report("hd, " + row, "LC8822", LC8822(spi, N, hd=True, **dict(OPTIONS, **light)))
    report("Adafruit's", "SK6812_SPI", neopixel_spi.NeoPixel_SPI(spi, N, **OPTIONS))
    report_lights(SK6812_SPI, spi)

for row, strands in (
    ("NeoPxl8", lambda: adafruit_neopxl8.NeoPxl8(board.GP0, 8 * N, **OPTIONS)),
    ("ledchain", lambda: SK6812_PIO(board.GP0, 8 * N, strands=8, **OPTIONS)),
    ("gamma", lambda: SK6812_PIO(board.GP0, 8 * N, strands=8, **dict(OPTIONS, **GAMMA))),
):
    report("8 x 300, show only: " + row, "SK6812_PIO", strands(), len)
