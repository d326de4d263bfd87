"""Points, rings, ``place_of`` and ``stretch``."""

import re

import displayio
import numpy
import pytest
from PIL import Image

from ledchain_canvas import Canvas, Picture, grid, points, rings
from ledchain_canvas.formulas import X, Y

from ..rig import BLACK, WHITE, make_rig

displayio._stop_background()  # noqa: SLF001


def places_of(layout, n):
    canvas = Canvas(make_rig("LC8822", n).pixels, layout)
    places = map(canvas.place_of, range(n))
    return [place and tuple(round(each, 3) for each in place) for place in places]


@pytest.mark.parametrize("unit", [1, 1e-7, 0.3, 1e12])
@pytest.mark.parametrize("origin", [0, -1e4])
def test_points_in_any_unit(unit, origin):
    given = [(0, 4), None, (2, 0), (8, 1)]
    layout = points(place and [(each + origin) * unit for each in place] for place in given)
    assert places_of(layout, 5) == [(0, 1, 0.5), None, (0.25, 0, 0.5), (1, 0.25, 0.5), None]


def test_a_canvas_on_points_is_one_row_and_leaves_the_others_dark():
    rig = make_rig("SK6812", 4)
    canvas = Canvas(rig.pixels, points([(0, 0, 1), None, (0, 0, 2)]))
    canvas.fill(WHITE)
    canvas.show()
    assert (canvas.width, canvas.height, rig.chain.colors) == (3, 1, [WHITE, BLACK, WHITE, BLACK])


@pytest.mark.parametrize("counts", [(4, 4, 1), (1, 4, 4), (8, 4, 1)])
def test_rings_run_clockwise_from_the_top_and_are_evenly_spaced(counts):
    outer, inner = (
        [(0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5)],
        [(0.5, 0.25), (0.75, 0.5), (0.5, 0.75), (0.25, 0.5)],
    )
    places = [place[:2] for place in places_of(rings(*counts), sum(counts))]
    if counts[0] == 8:
        assert places.pop(1) == (0.854, 0.146)
        del places[2:7:2]
    assert places == (
        [(0.5, 0.5), *inner, *outer] if counts[0] == 1 else [*outer, *inner, (0.5, 0.5)]
    )


@pytest.mark.parametrize("is_shuffled", [False, True])
@pytest.mark.parametrize("options", [{}, {"zigzag": True, "columns": True, "tiles": (2, 1)}])
def test_the_place_of_each_led_in_rows(options, is_shuffled):
    layout = numpy.array(grid(5, 6, corner="top left", **options))
    if is_shuffled:
        layout = numpy.random.default_rng(1).permutation(layout.flatten()).reshape(layout.shape)
    height, width = layout.shape
    places = places_of(layout, layout.size + bool(options))
    for (y, x), led in numpy.ndenumerate(layout):
        assert places[led] == (round(x / (width - 1), 3), round(y / (height - 1), 3), 0.5)
    assert places[layout.size :] == [None] * bool(options)


def test_the_place_of_an_led_on_a_strip():
    canvas = Canvas(make_rig("SK6812", 3).pixels)
    assert [canvas.place_of(led) for led in (-1, 0, 2, 3)] == [
        None,
        (0, 0.5, 0.5),
        (1, 0.5, 0.5),
        None,
    ]


@pytest.mark.parametrize(
    ("statement", "error", "words"),
    [
        ("points([])", ValueError, "no LED has a place"),
        ("points([None])", ValueError, "no LED has a place"),
        ("points([1, 2])", TypeError, "LED 0 has 1"),
        ("points([(0, 0), (1,)])", ValueError, "LED 1 has (1,)"),
        ("points([(0, 'a')])", TypeError, "(x, y) or (x, y, z)"),
        ("points([(0, float('nan'))])", ValueError, "finite"),
        ("points(iter(lambda: (0, 0), None))", ValueError, "65534"),
        ("rings()", TypeError, "rings(24)"),
        ("rings([12, 6])", TypeError, "rings(12, 6, 1)"),
        ("rings(12, 0)", ValueError, "1 or more"),
        ("places_of(rings(12, 6), 12)", ValueError, "needs 18 LEDs"),
    ],
)
def test_a_mistake_names_the_way_out(statement, error, words):
    with pytest.raises(error, match=re.escape(words)):
        exec(statement)


def numbered(width, height):
    picture = Picture(width, height)
    for y in range(height):
        for x in range(width):
            picture[x, y] = 1 + y * width + x
    return picture


def numbers_of(picture):
    rows = [[picture[x, y] for x in range(picture.width)] for y in range(picture.height)]
    return [[green << 8 | blue for _, green, blue in row] for row in rows]


def test_stretch_scales_mirrors_and_turns():
    picture = Picture(4, 2)
    for arguments, numbers in (
        ((), [[1, 1, 2, 2], [3, 3, 4, 4]]),
        ((1 - X,), [[2, 2, 1, 1], [4, 4, 3, 3]]),
        ((Y, 1 - X), [[3, 3, 1, 1], [4, 4, 2, 2]]),
        ((abs(X - 0.5) * 2, 7), [[4, 3, 3, 4]] * 2),
        ((X - 5, Y), [[1] * 4, [3] * 4]),
    ):
        picture.stretch(numbered(2, 2), *arguments)
        assert numbers_of(picture) == numbers


@pytest.mark.parametrize("width", [7, 300, 2400])
def test_a_strip_mirrors_itself_exactly(width):
    strip = numbered(width, 1)
    strip.stretch(strip)
    strip.stretch(strip, 1 - X)
    assert numbers_of(strip) == [list(range(width, 0, -1))]


def test_stretch_from_a_view_to_a_view():
    picture = numbered(4, 3)
    picture.view(0, 0, 2, 2).stretch(picture.view(1, 1, 3, 2))
    assert numbers_of(picture) == [[6, 8, 3, 4], [10, 12, 7, 8], [9, 10, 11, 12]]
    picture.stretch(Picture.from_text("", 1))
    assert numbers_of(picture) == [[0] * 4] * 3


def sources():
    blues = numpy.zeros((4, 6, 3), dtype=numpy.uint8)
    blues[..., 2] = numpy.kron([[8, 16], [24, 255]], numpy.ones((2, 3)))
    rgb565 = displayio.Bitmap(6, 4, 65536)
    for (y, x), blue in numpy.ndenumerate(blues[..., 2]):
        rgb565[x, y] = int(blue) >> 3
    return [blues, blues * 1.0, Image.fromarray(blues), Image.fromarray(blues).quantize(), rgb565]


@pytest.mark.parametrize("source", sources(), ids=type)
def test_stretch_takes_any_image_onto_points(source):
    canvas = Canvas(make_rig("SK6812", 4).pixels, points([(9, 9), (0, 0), (8, 1), (1, 8)]))
    canvas.stretch(source)
    assert numbers_of(canvas) == [[255, 8, 16, 24]]
