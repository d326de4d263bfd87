"""Palettes and colours, in the forms that people have them."""

import colorsys
import json
import re
import warnings

import numpy
import pytest

from ledchain_canvas import FIRE, RAINBOW, Palette, Picture, hsv

from ..rig import BLACK, WHITE, make_rig
from ..runtimes import ROOT

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)


def test_palettes():
    ramp = Palette([0, WHITE])
    assert [ramp[at] for at in (-9, 0, 100.9, 255, 999)] == [
        (v,) * 3 for v in (0, 0, 100, 255, 255)
    ]
    loop = Palette([RED, BLUE], cyclic=True)
    assert [loop[at] for at in (0, 128, 256, -128)] == [RED, BLUE] * 2
    assert loop[64] == loop[192] == (128, 0, 128)
    stops = Palette({200: BLUE, 100: RED})
    assert [stops[at] for at in (0, 100, 120, 200, 255)] == [RED, RED, (204, 0, 51), BLUE, BLUE]
    assert set(Palette([RED])) == {RED} and FIRE[0] == BLACK


def test_hsv():
    assert [hsv(hue) for hue in range(256)] == list(RAINBOW) and hsv(-256) == RED
    for hue, saturation, value in numpy.random.default_rng(1).integers(0, 256, (200, 3)):
        exact = colorsys.hsv_to_rgb(hue / 256, saturation / 255, value)
        assert hsv(hue, saturation, value) == pytest.approx(exact, abs=3.5)


@pytest.mark.parametrize(
    ("given", "positions"),
    [
        ((0.0, 0.5, 1.0), (0, 128, 255)),
        ((0, 0.1, 1), (0, 26, 255)),
        (numpy.array([0.2, 0.4, 0.6], dtype="float32"), (51, 102, 153)),
        ((0.0, 1.0, 2.0), (0, 1, 2)),
    ],
)
def test_positions_from_0_to_1_are_fractions(given, positions):
    palette = Palette(dict(zip(given, (RED, GREEN, BLUE))))
    assert [palette[at] for at in positions] == [RED, GREEN, BLUE]
    assert Palette({0: RED, 1: BLUE})[1] == BLUE


@pytest.mark.parametrize(
    "stops",
    [
        bytes([0, *RED, 100, *GREEN, 100, *BLUE, 200, *RED]),
        [0, "ff0000", 100, "#00FF00", 100, "0000ff80", 200, *RED],
    ],
)
def test_stops_with_a_sharp_edge(stops):
    palette = Palette.from_stops(stops)
    assert [palette[at] for at in (0, 20, 99, 100, 300)] == [
        RED, (204, 51, 0), (3, 252, 0), BLUE, RED,
    ]  # fmt: skip
    assert Palette.from_stops(stops, cyclic=True)[356] == BLUE


@pytest.mark.parametrize(
    ("name", "colors"),
    [
        ("hex", {0: (0x85, 0x15, 0x16), 255: (0xFD, 0xF9, 0xD8)}),
        ("bands", {100: RED, 112: (0, 200, 0), 245: BLUE}),
        ("commented", {0: (255, 33, 4), 255: (87, 255, 65)}),
    ],
)
def test_wleds_palettes(shapes, name, colors):
    text = re.sub("//.*", "", (shapes / f"palette_{name}.json").read_text())
    palette = Palette.from_stops(json.loads(text)["palette"])
    assert {at: palette[at] for at in colors} == colors


def test_the_manuals_palette_has_fastleds_hues():
    page = (ROOT / "docs" / "migrating.rst").read_text(encoding="utf-8")
    hues = eval(re.search(r"hues = (Palette\(.*?cyclic=True\s*\))", page, re.S)[1])
    assert [hues[hue] for hue in (0, 64, 96, 160)] == [RED, (171, 171, 0), GREEN, BLUE]


def warnings_of(statement):
    names = {**globals(), "picture": Picture(1), "pixels": make_rig("SK6812", 2).pixels}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        exec(compile(f"for _ in range(3): {statement}", "code.py", "exec"), names)
    assert {each.filename for each in caught} <= {"code.py"}
    return [str(each.message) for each in caught]


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("hsv(0.5, 1.0, 1.0)", "Multiply fractions by 255"),
        ("hsv(120, 1, 1)", "Multiply fractions by 255"),
        ("hsv(0, 0, 0.5)", "Multiply fractions by 255"),
        ("picture.fill((1.0, 0.5, 0.0))", "Multiply fractions by 255"),
        ("picture[0] = colorsys.hsv_to_rgb(0.123, 1, 0.4)", "Multiply fractions by 255"),
        ("Palette([(1, 0.5, 0), 0])", "Multiply fractions by 255"),
        ("pixels.fill((1.0, 0.5, 0.0))", "Multiply fractions by 255"),
        ("pixels[0] = numpy.array([0, 0.2, 0])", "Multiply fractions by 255"),
        ("pixels[:] = [(1.0, 0, 0)] * 2", "Multiply fractions by 255"),
        ("Palette([0, 120, 0, 0, 22, 179, 22, 0, 255, 0, 0, 160])", "Palette.from_stops"),
    ],
)
def test_a_likely_slip_warns_once(statement, words):
    [warning] = warnings_of(statement)
    assert words in warning


@pytest.mark.parametrize(
    "statement",
    [
        "hsv(0.5), hsv(9, 255, 0.5), hsv(0, 0, 1), hsv(0, 0.0, 0.0)",
        "picture.fill((1, 0, 0)), picture.fill((0.0, 0.0, 0.0)), pixels.fill([1, 1, 0.0 + 2])",
        "picture.fill((255 * 0.9**60, 0, 0)), pixels.fill((255 * 0.9**60, 0, 0))",
        "Palette(list(range(0, 256, 8))), Palette([0, 0xFF, 0xFF00, 0, 0xFF, 0, 0, 0])",
    ],
)
def test_a_dark_colour_or_a_blue_palette_is_no_slip(statement):
    assert warnings_of(statement) == []
