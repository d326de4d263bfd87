"""CPU time and memory on CPython, on a bus that discards the bytes."""

import itertools
import os
import random
import time
import tracemalloc
from statistics import median
from types import SimpleNamespace
from unittest import mock

import adafruit_dotstar
import neopixel
import neopixel_spi
import numpy as np
from rpi5_ws2812 import ws2812
from wire import Wire

from ledchain import LC8822, SK6812, SK6812_PIO, SK6812_SPI
from ledchain_cpython import raspberry_pi, rp1_device

N = 1024
ROUNDS = 101
OPTIONS = {"brightness": 0.5, "auto_write": False}
LIGHT = {"gamma": 2.8, "white_balance": (255, 200, 180), "max_milliamps": 1500}
PEERS = {
    SK6812_SPI: lambda: neopixel_spi.NeoPixel_SPI(Wire(), N, **OPTIONS),
    LC8822: lambda: adafruit_dotstar.DotStar(None, None, N, **OPTIONS),
    SK6812: lambda: neopixel.NeoPixel(Wire(), N, **OPTIONS),
}


def frames(pixels):
    """Each way to make and show a frame, by name."""
    flat = random.Random(1).randbytes(pixels.bpp * len(pixels))
    tuples = list(zip(*[flat[k :: pixels.bpp] for k in range(pixels.bpp)]))
    fade = itertools.cycle([0.5 - step / 4000 for step in range(400)])

    def each():
        for led, color in enumerate(tuples):
            pixels[led] = color

    def whole(value):
        return lambda: pixels.__setitem__(slice(None), value)

    changes = {
        "p[i] = (r, g, b)": each,
        "p[:] = tuples": whole(tuples),
        "p[:] = bytes": whole(flat),
        "p[:] = uint8 array": whole(np.array(tuples, np.uint8)),
        "p[:] = float array": whole(np.array(tuples, float)),
        "fill": lambda: pixels.fill((200, 100, 50)),
        "slow fade": lambda: setattr(pixels, "brightness", next(fade)),
        "brightness": lambda: setattr(pixels, "brightness", 1.01 - pixels.brightness),
    }
    changes["p[:] = tuples"]()
    return {name: lambda c=change: (c(), pixels.show()) for name, change in changes.items()}


def cpu_us(action):
    action()  # so that the caches are warm
    # Nothing here waits, and a virtual machine's CPU clock can stand still for a whole frame.
    start_ns = time.perf_counter_ns()
    action()
    return (time.perf_counter_ns() - start_ns) / 1000


def race(first, second):
    """The median of each time, and of second / first. They take turns, to meet the same noise."""
    with mock.patch("time.sleep", lambda _: None):  # SK6812 would wait for the wire
        rounds_us = [(cpu_us(first), cpu_us(second)) for _ in range(ROUNDS)]
    return *map(median, zip(*rounds_us)), median(b / a for a, b in rounds_us)


def compared(ours, theirs):
    return "{:.0f} / {:.0f} us = {:.1f}x".format(*race(ours, theirs))


def against_adafruit():
    """One frame of 1024 LEDs at brightness 0.5: ours / Adafruit's. It gets tuples for arrays."""
    yield "Frame", "SK6812_SPI / neopixel_spi", "LC8822 / adafruit_dotstar", "SK6812 / neopixel"
    pairs = [(frames(cls(Wire(), N, **OPTIONS)), frames(peer())) for cls, peer in PEERS.items()]
    for name in pairs[0][0]:
        if name != "slow fade":  # Adafruit's drivers drop so small a step
            peer_name = "p[:] = tuples" if name.startswith("p[:]") else name
            yield name, *(compared(ours[name], theirs[peer_name]) for ours, theirs in pairs)


def with_light():
    """With light, against Adafruit's driver sending tuples with none."""
    yield "Chain", "A frame from bytes", "A step of a fade"
    for name, cls, options in (
        ("SK6812_SPI, gamma, balance, active limit", SK6812_SPI, LIGHT),
        ("LC8822, gamma, balance, active limit", LC8822, LIGHT),
        ("LC8822, hd, gamma", LC8822, {"hd": True, "gamma": 2.8}),
        ("LC8822, hd, gamma, balance, active limit", LC8822, {"hd": True, **LIGHT}),
    ):
        ours = frames(cls(Wire(), N, **OPTIONS, **options))
        theirs = frames(PEERS[cls]())["p[:] = tuples"]
        yield name, compared(ours["p[:] = bytes"], theirs), compared(ours["slow fade"], theirs)


def dithering():
    """What dither=3 adds to a frame of SK6812_SPI."""
    yield "Light", "A frame from bytes", "A step of a fade"
    for name, options in ("gamma", {"gamma": 2.8}), ("gamma, balance, active limit", LIGHT):
        plain, dithered = (
            frames(SK6812_SPI(Wire(), N, dither=bits, **OPTIONS, **options)) for bits in (0, 3)
        )
        times_us = [race(plain[frame], dithered[frame]) for frame in ("p[:] = bytes", "slow fade")]
        yield name, *(f"{with_us - without_us:.0f} us" for without_us, with_us, _ in times_us)


def white_from_rgb():
    """What white_from_rgb adds to a frame of SK6812_SPI from bytes, on an RGBW chain."""
    yield "White LED", "Added"
    plain = SK6812_SPI(Wire(), N, bpp=4, **OPTIONS)
    for name, white in ("neutral", True), ("tinted", (255, 190, 120)):
        ours = frames(SK6812_SPI(Wire(), N, bpp=4, white_from_rgb=white, **OPTIONS))["p[:] = bytes"]
        without_us, with_us, _ = race(frames(plain)["p[:] = bytes"], ours)
        yield name, f"{with_us - without_us:.0f} us"


def against_others():
    """A uint8 array against rpi5-ws2812's bare numpy encoder, which does not dim or reorder."""
    yield "Frame", "SK6812_SPI / rpi5-ws2812"
    with mock.patch.object(ws2812, "SpiDev") as spidev:
        spidev.return_value.writebytes2 = len
        encoder = ws2812.WS2812SpiDriver(0, 0, N)
    array = np.random.default_rng(1).integers(0, 256, (N, 3), np.uint8)
    ours = frames(SK6812_SPI(Wire(), N, **OPTIONS))["p[:] = uint8 array"]
    yield "p[:] = uint8 array", compared(ours, lambda: encoder.write(array))


def pi_5_strands():
    """SK6812_PIO as on a Pi 5, whose ioctls do nothing: 8 x 800 LEDs from bytes."""
    yield "Light", "CPU time of all threads for a frame"
    flat = random.Random(1).randbytes(3 * 8 * 800)
    with (
        mock.patch.dict("sys.modules", rp2pio=None),
        mock.patch.object(raspberry_pi, "is_pi_5", lambda: True),
        mock.patch.object(rp1_device, "PATH", os.devnull),
        mock.patch("fcntl.ioctl", lambda *_: 0),
    ):
        limited = {"gamma": 2.2, "max_milliamps": 20_000}
        for name, light in ("none", {}), ("gamma, active limit", limited):
            pin = SimpleNamespace(id=16)
            with SK6812_PIO(pin, 8 * 800, strands=8, **OPTIONS, **light) as pixels:
                start_ns = time.process_time_ns()
                for _ in range(ROUNDS):
                    pixels[:] = flat
                    pixels.show()
                    time.sleep(1 / 40)
                yield name, f"{(time.process_time_ns() - start_ns) / ROUNDS / 1000:.0f} us"


def peak_bytes(cls, n):
    flat = bytes(3 * n)
    cls(Wire(), 1, **OPTIONS).show()  # so that caches are not counted
    tracemalloc.start()
    pixels = cls(Wire(), n, **OPTIONS)
    pixels[:] = flat
    pixels.show()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def scaling():
    """From 1024 LEDs to 10,240: the worst growth in time of any frame, and peak memory."""
    yield "Chain", "Time", "Memory"
    for cls in PEERS:
        short, long = (frames(cls(Wire(), n, **OPTIONS)) for n in (N, 10 * N))
        growth = max(race(short[name], long[name])[2] for name in short)
        small, large = peak_bytes(cls, N), peak_bytes(cls, 10 * N)
        yield (
            cls.__name__,
            f"{growth:.1f}x",
            f"{small / 1024:.0f} KB to {large / 1024:.0f} KB = {large / small:.1f}x",
        )
