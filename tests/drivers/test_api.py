"""The list-like API that all the drivers share."""

import array
import itertools

import adafruit_pixelbuf
import numpy as np
import pytest

import ledchain
from ledchain import parts

from ..rig import BLACK, KINDS, WHITE, make_port, make_rig, run_python

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
NAN = float("nan")


def test_drivers_share_one_pixelbuf_base():
    bases = {driver.__base__ for driver in map(ledchain.__getattr__, KINDS)}
    assert len(bases) == 1
    assert issubclass(bases.pop(), adafruit_pixelbuf.PixelBuf)


def test_no_private_attribute_of_pixelbuf_is_used(kind):
    rig = make_rig(kind, 2, gamma=2)
    private = {name for name in vars(adafruit_pixelbuf.PixelBuf(1)) if name.startswith("_")}
    # These two are behind PixelBuf's public bpp and byteorder.
    for name in private - {"_bpp", "_byteorder_string"}:
        delattr(rig.pixels, name)
    rig.pixels[:] = [RED, BLUE]
    rig.pixels.brightness = 0.2
    assert rig.chain.colors == [(51, 0, 0), (0, 0, 51)]


def test_it_reads_as_a_list(kind):
    pixels = make_rig(kind, 3).pixels
    pixels[0], pixels[1], pixels[-1] = 0xFF0000, [0, 255, 0], (0.9, 0.0, 255.9)
    assert list(pixels) == pixels[:] == [RED, GREEN, BLUE]
    assert pixels[::-2] == [BLUE, RED]
    assert repr(pixels) == "[(255, 0, 0), (0, 255, 0), (0, 0, 255)]"
    assert (len(pixels), pixels.n, pixels.bpp) == (3, 3, 3)
    assert pixels.part is (parts.LC8822_2020 if kind == "LC8822" else parts.SK6812_MINI_E)
    assert pixels.pixel_order == ("BGR" if kind == "LC8822" else "GRB")


def test_one_frame_a_statement_and_none_for_constructing(kind):
    rig = make_rig(kind, 3, brightness=0.5, gamma=2)
    pixels = rig.pixels
    assert rig.chain.frames == []
    pixels[0] = RED
    pixels[:] = [RED, GREEN, BLUE]
    pixels.fill(WHITE)
    pixels.brightness = 0.25
    pixels.show()
    assert len(rig.chain.frames) == 5
    pixels.auto_write = False
    pixels[0] = RED
    pixels.fill(BLUE)
    pixels.brightness = 1
    assert len(rig.chain.frames) == 5
    assert rig.chain.violations == []


@pytest.mark.parametrize(
    "values",
    [
        bytes(range(1, 7)),
        bytearray(range(1, 7)),
        memoryview(bytes(range(1, 7))),
        array.array("H", range(1, 7)),
        range(1, 7),
        [1.5, 2, 3, 4, 5, 6.9],
        [0x010203, (4, 5, 6)],
        ([1, 2, 3], (4.2, 5, 6)),
        np.arange(1, 7, dtype=np.uint8),
        np.arange(1, 7, dtype=">i2").reshape(2, 3),
        np.arange(1.5, 7, dtype=np.float32).reshape(2, 3),
        np.array([[1, 4], [2, 5], [3, 6]], dtype=np.uint8).T,
        np.array([0x010203, 0x040506]),
        [np.array([1, 2, 3]), (np.uint8(4), np.int64(5), np.float16(6))],
    ],
    ids=lambda values: type(values).__name__,
)
def test_what_a_slice_takes(kind, values):
    rig = make_rig(kind, 3)
    rig.pixels[1:] = values
    assert rig.chain.colors == [BLACK, (1, 2, 3), (4, 5, 6)]


def test_a_generator_and_numpy_integers(kind):
    rig = make_rig(kind, np.int16(100), auto_write=False)
    rig.pixels[:2] = (color for color in (RED, GREEN))
    rig.pixels[np.uint8(99)] = np.uint32(0x0000FF)
    rig.pixels.show()
    assert rig.chain.colors == [RED, GREEN] + [BLACK] * 97 + [BLUE]


@pytest.mark.parametrize("auto_write", [True, False])
@pytest.mark.parametrize(
    ("index", "value", "error"),
    [
        (0, (1, 2, 256), ValueError),
        (0, (1, 2, -1), ValueError),
        (0, (1, 2, NAN), ValueError),
        (0, (1, 2), ValueError),
        (0, (1, 2, 3, 4), ValueError),
        (0, 0x1000000, ValueError),
        (0, -1, ValueError),
        (0, "red", TypeError),
        (0, None, TypeError),
        (0, {1, 2, 3}, TypeError),
        (0, (1, 2, "3"), TypeError),
        (4, RED, IndexError),
        (-5, RED, IndexError),
        (10**30, RED, IndexError),
        (1.0, RED, TypeError),
        (slice(None), RED, ValueError),
        (slice(None), 0xFF0000, TypeError),
        (slice(None), "abcd", TypeError),
        (slice(None), [RED] * 3, ValueError),
        (slice(None), [RED] * 3 + [(0, 0, 256)], ValueError),
        (slice(None), [RED] * 3 + [{1, 2, 3}], TypeError),
        (slice(None), [1] * 11 + [256], ValueError),
        (slice(None), bytes(11), ValueError),
        (slice(None), itertools.repeat(RED), ValueError),
        (slice(None), np.full((4, 3), 256), ValueError),
        (slice(None), np.full((4, 3), -1, dtype=np.int8), ValueError),
        (slice(None), np.array([1] * 5 + [NAN] + [2] * 6), ValueError),
        (slice(None), np.array([[1] * 4, [2] * 4, [3, 3, 300, 3]]).T, ValueError),
        (slice(None), np.zeros((3, 4)), ValueError),
        (slice(None), np.zeros((4, 4)), ValueError),
    ],
)
def test_a_refused_assignment_changes_and_sends_nothing(kind, auto_write, index, value, error):
    rig = make_rig(kind, 4, auto_write=False)
    rig.pixels.fill((9, 9, 9))
    rig.pixels.auto_write = auto_write
    with pytest.raises(error):
        rig.pixels[index] = value
    assert list(rig.pixels) == [(9, 9, 9)] * 4
    assert rig.chain.frames == []


def test_an_error_names_the_value_and_the_limit(kind):
    with pytest.raises(ValueError, match="0 to 255, not 300"):
        make_rig(kind, 1).pixels.fill((300, 0, 0))


@pytest.mark.parametrize(
    ("n", "options", "error"),
    [
        (0, {}, ValueError),
        (65536, {}, ValueError),
        (2.0, {}, TypeError),
        ("2", {}, TypeError),
        (2, {"part": "SK6812"}, TypeError),
        (2, {"pixel_order": "RGG"}, ValueError),
        (2, {"pixel_order": "BGRP"}, ValueError),
        (2, {"pixel_order": "RGBWW"}, ValueError),
        (2, {"pixel_order": ""}, ValueError),
        (2, {"pixel_order": 5}, TypeError),
        (2, {"brightness": NAN}, ValueError),
        (2, {"brightness": "1"}, TypeError),
    ],
)
def test_wrong_arguments(kind, n, options, error):
    port = make_port(kind, 2)
    with pytest.raises(error):
        getattr(ledchain, kind)(port, n, **options)
    assert port.chain.frames == []
    assert not getattr(port, "locked", False)


def test_brightness_is_clamped_lossless_and_fine(kind):
    rig = make_rig(kind, 1)
    rig.pixels[0] = (255, 100, 1)
    for given, kept, sent in [
        (0.5, 0.5, (127, 50, 0)),
        (0.4996, 0.4996, (126, 49, 0)),
        (-3, 0, BLACK),
        (7, 1, (255, 100, 1)),
    ]:
        rig.pixels.brightness = given
        assert (rig.pixels.brightness, rig.chain.colors) == (kept, [sent])
        assert rig.pixels[0] == (255, 100, 1)


@pytest.mark.parametrize("order", ["".join(order) for order in itertools.permutations("RGB")])
def test_pixel_order(kind, order):
    rig = make_rig(kind, 1, pixel_order=order, wired_order="RGB")
    rig.pixels[0] = tuple(b"RGB")
    assert bytes(rig.chain.colors[0]).decode() == order


@pytest.mark.parametrize("kind", ["SK6812", "SK6812_SPI", "SK6812_PIO"])
@pytest.mark.parametrize("options", [{"bpp": 4}, {"pixel_order": "GRBW"}])
def test_rgbw(kind, options):
    rig = make_rig(kind, 4, wired_order="GRBW", **options)
    rig.pixels[:] = [(1, 2, 3, 4), (1, 2, 3), (7, 7, 7), 0x090909]
    expected = [(1, 2, 3, 4), (1, 2, 3, 0), (0, 0, 0, 7), (0, 0, 0, 9)]
    assert rig.chain.colors == list(rig.pixels) == expected
    assert rig.pixels.bpp == 4


@pytest.mark.parametrize("options", [{"bpp": 5}, {"bpp": 4, "pixel_order": "GRB"}])
def test_a_wrong_bpp(options):
    with pytest.raises(ValueError, match="RGBW LEDs"):
        make_rig("SK6812_SPI", 1, **options)


@pytest.mark.parametrize("auto_write", [True, False])
def test_deinit_blanks_once_and_then_refuses(kind, auto_write):
    rig = make_rig(kind, 2, auto_write=auto_write)
    with rig.pixels as pixels:
        pixels.fill(WHITE)
        pixels.show()
        rig.chain.frames.clear()
    pixels.deinit()
    assert [frame.colors for frame in rig.chain.frames] == [[BLACK, BLACK]]
    with pytest.raises(RuntimeError, match="deinitialized"):
        pixels.show()
    assert len(rig.chain.frames) == 1


def test_the_longest_chain():
    rig = make_rig("SK6812_SPI", 65535)
    rig.pixels[-1] = BLUE
    assert rig.chain.colors[-2:] == [BLACK, BLUE]


def test_features_that_are_off_are_not_loaded():
    script = """
import sys, ledchain
from tests.scripts.stand_in_pins.wire import Wire
for driver in ledchain.SK6812_SPI, ledchain.LC8822:
    driver(Wire(), 4, brightness=0.5).fill(1)
print(*sys.modules)
"""
    loaded = set(run_python("-c", script).stdout.split())
    assert "ledchain._lc8822" in loaded
    unwanted = {"ledchain._light", "ledchain._limit", "ledchain_tools", "numpy"}
    assert not loaded & unwanted
