"""Runs on CPython and on a board's interpreter, and prints every frame and every read."""

import gc
import sys
from array import array
from binascii import hexlify

from wire import Wire

import ledchain
from ledchain import LC8822, SK6812, SK6812_PIO, SK6812_SPI, parts

N = 11
seed = 1


def print_frame(data):
    for start in range(0, len(data), 500):  # a board has no room for a long one as text
        print("frame", hexlify(data[start : start + 500]))


def byte():
    global seed
    seed = seed * 75 % 65537
    return seed & 255


def colors(count, bpp=3):
    return [tuple(byte() for _ in range(bpp)) for _ in range(count)]


def pixels(p):
    p[0] = (200, 100, 50)
    p[-1] = 0x123456
    p[1] = [1, 2, 3]
    p[2] = (77, 77, 77)
    p[3] = (10.9, 0.2, 254.99)
    print(p[0], p[-1], len(p), p.n, p.bpp, p.pixel_order, repr(p))
    p.fill((9, 8, 7))
    p.fill(0x505050)


def slices(p):
    p[:] = colors(N, p.bpp)
    p[2:5] = [0xFF0000, (0, 255, 0), [0, 0, 255]]
    p[::2] = colors(6)
    p[::-1] = colors(N)
    p[8:1:-3] = colors(3)
    p[4:4] = []
    p[:3] = (1, 2, 3)
    p[:] = bytes(byte() for _ in range(N * p.bpp))
    p[1::5] = [byte() for _ in range(2 * p.bpp)]
    p[1:] = p[:-1]
    print(list(p[2:9:3]), list(p[::-1]), list(p))


def brightness(p):
    p[:] = colors(N, p.bpp)
    for value in (0.5, 0.3, 0.9995, 2, 0.004, -1, 0.77, 1):
        p.brightness = value
        p[5] = (255, 128, 1)
    print(list(p))


def frames(p):
    size = N * p.bpp
    for brightness, gamma in ((0.5, None), (1, None), (0.3, None), (0.25, 2.8), (0.7, None)):
        p.brightness, p.gamma = brightness, gamma
        for kind in (bytes, bytearray, memoryview):
            p.set_frame(kind(bytes(byte() for _ in range(size))))
        p[3] = (255, 128, 1)
        print(list(p), f"{p.brightness:.2f}", f"{p.milliamps:.1f}")
    for wrong in (bytes(size - 1), [0] * size, "a" * size, memoryview(array("H", [0] * size)), 5):
        try:
            p.set_frame(wrong)
        except Exception as error:
            print(type(error), list(p))
    p.auto_write, p.max_milliamps = False, 30
    p.set_frame(bytes(range(size)))
    p.show()


def manual(p):
    p.auto_write = False
    p.brightness = 0.6
    p[:] = colors(N)
    p.show()
    p.fill(0xFFFFFF)
    print(f"{p.milliamps:.1f}")


def current(p):
    if isinstance(p, LC8822):
        p[:] = colors(N)
        p.current = 9
        p.set_current(-2, 0)
        p.set_current(SLICES[1::3], 30)
        p.brightness = 0.4
        print([p.get_current(led) for led in range(N)], p.current, f"{p.milliamps:.1f}")


def light(p):
    p[:] = colors(N, p.bpp)
    p.gamma = 2.8
    p.white_balance = (255, 200, 120)
    for value in (0.5, 0.9995, 0.031, 1):
        p.brightness = value
        p[:] = colors(N, p.bpp)
    p.gamma = None
    p.white_balance = None
    print(list(p), p.brightness == 1, p.auto_write)


def limit(p):
    p.brightness = 0.9
    p[:] = colors(N, p.bpp)
    for gamma in (None, 2.2):
        p.gamma = gamma
        for budget in (10_000, 150, 77.5, 30, 11):
            p.max_milliamps = budget
            print(f"{p.milliamps:.1f}")
    p.max_milliamps = 40
    current(p)


def dither(p):
    p[:] = colors(N, p.bpp)
    p.brightness = 0.25  # exact in any float, since a sixteenth of a step is easily tipped
    try:
        p.dither = 4
    except ValueError:
        return  # hd
    for bits, gamma, budget in ((4, None, None), (3, 2.2, None), (2, 2.2, 25), (1, 2.8, 13)):
        p.gamma, p.max_milliamps, p.dither = gamma, budget, bits
        p.white_balance = (1, 0.7, 0.5) if budget else None
        for _ in range(3):
            p.show()
    current(p)


def errors(p):
    for action in (
        lambda: setattr(p, "gamma", 0),
        lambda: setattr(p, "white_balance", (1, 2)),
        lambda: setattr(p, "white_balance", 5),
        lambda: setattr(p, "dither", 5),
        lambda: setattr(p, "max_milliamps", -1),
        lambda: type(p)(Wire(), 0),
        lambda: type(p)(Wire(), 1.5),
        lambda: type(p)(Wire(), 1, pixel_order="RGG"),
        lambda: type(p)(Wire(), 1, part=None),
        lambda: p[N],
        lambda: ledchain.nothing,
    ):
        try:
            action()
        except Exception as error:
            print(type(error))


def life_cycle(p):
    with p:
        p.wait()
        p.fill(0x010203)
        p.wait()
    p.deinit()
    p.wait()
    try:
        p.show()
    except RuntimeError:
        print("closed")


class Slices:
    def __getitem__(self, index):
        return index  # MicroPython cannot call slice()


SLICES = Slices()
SCENARIOS = (
    pixels,
    slices,
    brightness,
    manual,
    current,
    light,
    limit,
    dither,
    errors,
    life_cycle,
    frames,
)

for n in (1, 2, 3, 4):  # shapes that ulab could mistake for one another
    for options in ({}, {"hd": True, "max_milliamps": 9}, {"dither": 2, "max_milliamps": 9}):
        LC8822(Wire(print_frame), n, **options)[:] = colors(n)

for baudrate in (3_300_000, 4_000_000, 5_000_000, 6_600_000, 11_000_000, 16_000_000):
    wire = Wire(print_frame)
    SK6812_SPI(wire, 86, baudrate=baudrate)[:] = bytes(range(256)) + b"\0\0"

# Two chains that dim, each in a buffer of its own.
pair = [LC8822(Wire(print_frame), n, brightness=0.5) for n in (4, 200)]
for chain in pair * 2:
    chain[:] = colors(len(chain))

CHAINS = [
    (SK6812, {}),
    (SK6812, {"bpp": 4, "brightness": 0.7}),
    (SK6812_SPI, {}),
    (SK6812_SPI, {"part": parts.SK6805_EC3210F, "baudrate": 8_000_000, "pixel_order": "WRGB"}),
    (SK6812_SPI, {"baudrate": 4_000_000}),  # symbols of odd length
    (SK6812, {"bpp": 4, "white_from_rgb": True}),
    (SK6812_SPI, {"pixel_order": "WRGB", "white_from_rgb": (255, 190, 3)}),
    (LC8822, {}),
    (LC8822, {"current": 20, "end_frame": "zeros", "pixel_order": "RGB"}),
    (LC8822, {"hd": True}),
]
if "no PIO" not in sys.argv:  # MicroPython's Unix port has no bitops
    CHAINS += [(SK6812_PIO, {}), (SK6812_PIO, {"strands": 3, "bpp": 4})]
    CHAINS += [(SK6812_PIO, {"strands": (2, 8, 1)})]

for driver, options in CHAINS:
    seed = 1  # these colours are not halfway between two steps, where a board may round otherwise
    for scenario in SCENARIOS:
        gc.collect()  # or the modules that it loads would leave a Pico's heap in pieces
        print("Scenario", SCENARIOS.index(scenario), sorted(options))
        scenario(driver(Wire(print_frame), N, **options))

for n in (32, 33, 266, 267):  # a board's limit changes its way between each two of these
    for driver, options in (SK6812, {}), (SK6812, {"bpp": 4}), (LC8822, {"current": 30}):
        chain = None
        gc.collect()
        chain = driver(Wire(print_frame), n, max_milliamps=5 * n, **options)
        chain.set_frame(bytes(byte() for _ in range(n * chain.bpp)))

for order in ("RGB", "BRG", "GBR", "WRGB", "WBGR", "GWRB"):  # each takes other swaps
    chain = SK6812(Wire(print_frame), 2, pixel_order=order)
    for _ in range(2):
        chain.set_frame(bytes(byte() for _ in range(2 * chain.bpp)))


class PassesOnACopy(ledchain.SK6812):
    kept = bytearray(6)

    def _transmit(self, colors):
        self.kept[:] = colors
        super()._transmit(bytearray(colors) if self.copies_anew else self.kept)


for copies_anew in True, False:
    pixels = PassesOnACopy(Wire(print_frame), 2)
    pixels.copies_anew = copies_anew
    for frame in b"abcdef", b"ghijkl", b"mnopqr":
        pixels.set_frame(frame)
        print(pixels[1])
