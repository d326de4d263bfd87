"""Input that is nearly right does what was meant, or says what to write."""

import itertools
import warnings

import numpy as np
import pytest
from adafruit_fancyled.adafruit_fancyled import CHSV, CRGB

import ledchain
from ledchain_canvas import Canvas

from ..rig import BLACK, KINDS, WHITE, make_rig


@pytest.mark.parametrize(
    ("balance", "sent"),
    [((1.0, 0.8, 0.6), (255, 204, 153)), ((1, 1, 0), (255, 255, 0)), ((1.5, 1, 0), (1, 1, 0))],
)
def test_a_balance_of_fractions(kind, balance, sent):
    rig = make_rig(kind, 1, white_balance=balance)
    rig.pixels[0] = WHITE
    rig.pixels.white_balance = rig.pixels.white_balance
    rig.pixels.gamma = 2
    assert [frame.colors for frame in rig.chain.frames] == [[sent]] * 3


@pytest.mark.parametrize("dtype", [np.uint8, float])
def test_an_image_fills_a_slice_row_by_row(kind, dtype):
    rig = make_rig(kind, 6)
    columns = np.arange(18, dtype=dtype).reshape(3, 2, 3)
    rig.pixels[:] = columns.transpose(1, 0, 2)
    assert [color[0] for color in rig.chain.colors] == [0, 6, 12, 3, 9, 15]
    with pytest.raises(ValueError, match=r"takes 5 colours.*not 6"):
        rig.pixels[1:] = columns


def test_a_colour_may_be_any_iterable(kind):
    rig = make_rig(kind, 3)
    rig.pixels.fill(value // 2 for value in (2, 4, 6))
    rig.pixels[1] = map(int, "456")
    rig.pixels[2:] = [reversed([9, 8, 7])]
    assert rig.chain.colors == [(1, 2, 3), (4, 5, 6), (7, 8, 9)]
    with pytest.raises(ValueError, match=r"is \(r, g, b\)"):
        rig.pixels[0] = itertools.count()


def test_write_is_show(kind):
    rig = make_rig(kind, 1, auto_write=False)
    rig.pixels[0] = WHITE
    rig.pixels.write()
    assert rig.chain.colors == [WHITE]


def test_dotstars_orders():
    rig = make_rig("LC8822", 1, pixel_order="PRGB", brightness=0.5)
    rig.pixels[0] = (2, 4, 6)
    assert (rig.port.last_write[4:8], rig.pixels[0]) == (b"\xff\1\2\3", (2, 4, 6))


def test_a_star_import_and_dir_have_the_drivers():
    names = {}
    exec("from ledchain import *", names)
    assert {*KINDS, "parts", "GRB"} <= set(names) & set(dir(ledchain))


def test_likely_mistakes_keep_their_meaning_and_warn_once(kind):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rig = make_rig(kind, 3, brightness=128)
        for _ in range(2):
            rig.pixels.brightness = 128
            rig.pixels[0:3] = (255, 0, 0)
    assert (rig.pixels.brightness, rig.chain.colors) == (1, [(0, 0, 255), BLACK, BLACK])
    brightness, color = caught
    assert "a percentage by 100, and a value out of 255 by 255" in str(brightness.message)
    assert "[color] * count" in str(color.message) and color.filename == __file__


@pytest.mark.filterwarnings("error")
def test_what_is_meant_gets_no_warning(kind):
    pixels = make_rig(kind, 3).pixels
    pixels.brightness = 1.01
    for colors in (0, 0, 0), (0xFF0000, 0, 255), [WHITE] * 3:
        pixels[:] = colors
    pixels[:1] = (255, 0, 0)
    assert pixels[0] == (255, 0, 0)


@pytest.mark.parametrize(
    ("color", "error", "words"),
    [
        ("#ff8001", TypeError, r"0xFF8001, or a tuple such as \(255, 128, 1\)"),
        (0x04010203, ValueError, r"Write \(1, 2, 3, 4\)"),
        (CRGB(1.0, 0.5, 0.0), TypeError, r"color\.pack\(\)"),
        (CHSV(0.5), TypeError, r"color\.pack\(\)"),
    ],
)
def test_a_refused_colour_shows_what_to_write(color, error, words):
    pixels = make_rig("SK6812", 2, bpp=4).pixels
    for action in pixels.fill, lambda color: pixels.__setitem__(slice(None), [color] * 2):
        with pytest.raises(error, match=words):
            action(color)


def test_an_rgb_image_on_an_rgbw_chain_is_like_a_list_of_its_colours():
    image = np.array([[(1, 2, 3), (7, 7, 7)], [(0, 0, 9), (4.5, 5, 6)]])
    for values in image, image.reshape(4, 3).astype(np.uint8), image.reshape(4, 3).tolist():
        rig = make_rig("SK6812", 4, part=ledchain.parts.SK6812_RGBW)
        rig.pixels[:] = values
        assert rig.chain.colors == [(1, 2, 3, 0), (0, 0, 0, 7), (0, 0, 9, 0), (4, 5, 6, 0)]


RGBA = np.array([[(9, 0, 0, 255), (0, 9, 0, 255)], [(0, 0, 9, 255), (0, 0, 0, 0)]], np.uint8)
RGBA_LIST = [tuple(color) for color in RGBA.reshape(4, 4).tolist()]


@pytest.mark.parametrize("values", [RGBA, RGBA.reshape(4, 4), RGBA_LIST])
def test_an_rgba_image(values):
    pixels = make_rig("SK6812", 4, part=ledchain.parts.SK6812_RGBW).pixels
    with pytest.warns(UserWarning, match="look like an image's alpha") as caught:
        pixels[:] = pixels[:] = values
    assert (len(caught), caught[0].filename, pixels[0]) == (1, __file__, (9, 0, 0, 255))
    for options in {}, {"bpp": 4, "white_from_rgb": True}:
        with pytest.raises(ValueError, match=r"alpha.*convert\('RGB'\)"):
            make_rig("SK6812", 4, **options).pixels[:] = values


@pytest.mark.filterwarnings("error")
def test_a_real_white_is_not_taken_for_alpha():
    pixels = make_rig("SK6812", 4, part=ledchain.parts.SK6812_RGBW).pixels
    for values in np.full((4, 4), (0, 0, 0, 255)), RGBA // 2, [(9, 0, 0, 255)] * 4, RGBA.tobytes():
        pixels[:] = values
    assert pixels[0] == (9, 0, 0, 255)


@pytest.mark.parametrize(
    ("kind", "light"),
    [
        *(("SK6812_SPI", light) for light in ({}, {"gamma": 2.2}, {"dither": 2})),
        ("LC8822", {"hd": True, "max_milliamps": 450.5}),
    ],
)
def test_a_limit_that_turns_a_frame_black_warns_once(kind, light):
    part = ledchain.parts.APA102 if kind == "LC8822" else ledchain.parts.WS2812B
    rig = make_rig(kind, 450, part=part, **{"max_milliamps": 500, **light})
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rig.pixels[:4] = [WHITE] * 4  # this is dimmed, and still lit
        rig.pixels.fill(0)
        assert not caught
        for _ in range(2):
            rig.pixels.fill(WHITE)
    [warning] = caught
    assert set(rig.chain.colors) == {BLACK} and warning.filename == __file__
    assert "black: the chain draws 450 mA even when dark" in str(warning.message)


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("max_milliamp", "max_milliamps"),
        ("brigthness", "brightness"),
        ("autowrite", "auto_write"),
        ("Gamma", "gamma"),
        ("whitebalance", "white_balance"),
    ],
)
def test_a_new_attribute_that_is_nearly_a_setting_warns_once(kind, name, meant):
    pixels = make_rig(kind, 1).pixels
    for owner in pixels, Canvas(pixels):
        with pytest.warns(UserWarning, match=f"changes nothing.*{meant}") as caught:
            for value in 1, 2:
                setattr(owner, name, value)
        assert (len(caught), caught[0].filename, getattr(owner, name)) == (1, __file__, 2)


def test_a_chains_setting_on_a_canvas_warns():
    with pytest.warns(UserWarning, match=r"pixels\.brightness"):
        Canvas(make_rig("SK6812", 1).pixels).brightness = 0.1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["name", "speed", "old_brightness", "_gamma", "current_step"])
def test_any_other_attribute_is_silent(kind, name):
    pixels = make_rig(kind, 1).pixels
    for owner in pixels, Canvas(pixels):
        setattr(owner, name, 1)
        assert getattr(owner, name) == 1
