"""What the canvas promises, with values worked out by hand."""

import re
import string
from types import SimpleNamespace

import displayio
import numpy
import pytest
import terminalio
from adafruit_bitmap_font import bitmap_font
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import ledchain_canvas
from ledchain import parts
from ledchain_canvas import SMALL_FONT, Canvas, Noise, Palette, Picture, grid
from ledchain_canvas._blocks import find_blocks

from ..rig import BLACK, WHITE, make_rig

# Its thread wakes every millisecond, which slows all other tests.
displayio._stop_background()  # noqa: SLF001

RED, BLUE = (255, 0, 0), (0, 0, 255)
NAN = float("nan")


def rows_of(picture):
    return [[picture[x, y] for x in range(picture.width)] for y in range(picture.height)]


def art_of(picture):
    return ["".join(".#"[any(color)] for color in row) for row in rows_of(picture)]


@pytest.mark.parametrize(
    ("options", "layout"),
    [
        ({}, [[0, 1, 2], [3, 4, 5]]),
        ({"zigzag": True}, [[0, 1, 2], [5, 4, 3]]),
        ({"serpentine": True}, [[0, 1, 2], [5, 4, 3]]),
        ({"columns": True}, [[0, 2, 4], [1, 3, 5]]),
        ({"columns": True, "zigzag": True}, [[0, 3, 4], [1, 2, 5]]),
        ({"corner": "top right", "zigzag": True}, [[2, 1, 0], [3, 4, 5]]),
        ({"corner": "bottom left", "zigzag": True}, [[5, 4, 3], [0, 1, 2]]),
        ({"corner": "bottom right", "columns": True}, [[5, 3, 1], [4, 2, 0]]),
        ({"tiles": (2, 1)}, [[0, 1, 2, 6, 7, 8], [3, 4, 5, 9, 10, 11]]),
        ({"tiles": (1, 2), "zigzag": True}, [[0, 1, 2], [5, 4, 3], [6, 7, 8], [11, 10, 9]]),
    ],
)
def test_grids(options, layout):
    assert grid(3, 2, **options) == layout


@pytest.mark.parametrize("auto_write", [False, True])
def test_show_sends_one_frame_through_the_chains_light(kind, auto_write):
    rig = make_rig(kind, 6, brightness=0.5, auto_write=False)
    rig.pixels.fill(WHITE)
    rig.pixels.auto_write = auto_write
    canvas = Canvas(rig.pixels, [[0, 1, 2], [5, None], numpy.array([3]).tolist()])
    canvas.fill(RED)
    canvas[0, 1] = BLUE
    canvas.show()
    [frame] = rig.chain.frames
    assert frame.colors == [(127, 0, 0)] * 4 + [BLACK, (0, 0, 127)]
    assert (canvas.width, canvas.height) == (3, 3)


@pytest.mark.parametrize(("white_from_rgb", "sent"), [(False, (9, 9, 9, 0)), (True, (0, 0, 0, 9))])
def test_rgbw(white_from_rgb, sent):
    rig = make_rig("SK6812", 2, part=parts.SK6812_RGBW, white_from_rgb=white_from_rgb)
    canvas = Canvas(rig.pixels)
    canvas.fill(0x090909)
    canvas.show()
    assert (rig.chain.colors, canvas.width, canvas.height) == ([sent] * 2, 2, 1)


def test_outside_the_edges():
    picture = Picture(2, 2)
    for place in -1, 2, (0, -0.5), (0, 2), (2, 0):
        picture[place] = WHITE
        assert picture[place] == BLACK
    picture[1.9] = numpy.array([1.9, 2, 3])
    assert rows_of(picture) == [[BLACK, (1, 2, 3)], [BLACK, BLACK]]


def test_a_trail_ends_in_black_and_a_blur_keeps_a_solid_colour():
    picture = Picture(3, 3)
    picture.fill((255, 7, 100))
    picture.blur(1)
    assert rows_of(picture) == [[(255, 7, 100)] * 3] * 3
    for _ in range(255):
        picture.dim(0.999)
    assert art_of(picture) == ["..."] * 3


def test_noise_is_smooth_wide_and_repeatable():
    noise = Noise(64, 64)
    start, soon, later = (noise.at(t).reshape(64, 64).astype(int) for t in (0.99, 1.01, 3))
    assert abs(start - soon).max() <= 6 and abs(start - later).mean() > 40
    assert abs(numpy.diff(later)).max() <= 50 > abs(numpy.diff(later.T)).max()
    assert later.min() < 25 and later.max() > 230 and 110 < later.mean() < 145
    assert bytes(Noise(64, 64).at(3)) == bytes(noise.at(3)) != bytes(Noise(64, 64, seed=1).at(3))


def test_the_default_font():
    assert art_of(Picture.from_text("T\N{SNOWMAN}", RED)) == [
        "#####.#.#.#",
        *["..#....#.#.", "..#...#.#.#"] * 3,
    ]
    letters = "".join(filter(str.isalpha, map(chr, range(128, 256))))
    characters = string.printable[:95] + letters + "°€£\N{SNOWMAN}"
    assert len({str(art_of(Picture.from_text(each, 1))) for each in characters}) == 95 + 65 + 4
    assert Picture.from_text("", RED).width == 0


def test_a_colour_whose_bytes_are_those_of_a_glyphs_drawing():
    assert Picture.from_text("T", tuple(b". #"))[0, 0] == tuple(b". #")


def test_the_small_font():
    assert art_of(Picture.from_text("23:58", RED, SMALL_FONT)) == [
        "###.###...###.###",
        "..#...#.#.#...#.#",
        "###..##...###.###",
        "#.....#.#...#.#.#",
        "###.###...###.###",
    ]
    characters = string.ascii_uppercase + string.digits + " :.,-+=/%!?'()°\N{SNOWMAN}"
    glyphs = {each: art_of(Picture.from_text(each, 1, SMALL_FONT)) for each in characters + "q"}
    assert glyphs.pop("q") == glyphs["Q"] and len(set(map(str, glyphs.values()))) == len(glyphs)
    assert len(glyphs[" "][0]) == len(glyphs[":"][0])


BDF = """STARTFONT 2.1
SIZE 4 75 75
FONTBOUNDINGBOX 4 4 0 -1
CHARS 2
STARTCHAR i
ENCODING 105
DWIDTH 2 0
BBX 1 3 0 0
BITMAP
80
00
80
ENDCHAR
STARTCHAR j
ENCODING 106
DWIDTH 4 0
BBX 2 2 1 -1
BITMAP
40
C0
ENDCHAR
ENDFONT
"""


def test_other_fonts(tmp_path):
    (tmp_path / "tiny.bdf").write_text(BDF)
    font = bitmap_font.load_font(str(tmp_path / "tiny.bdf"))
    searches, load_glyphs = [], font.load_glyphs
    font.load_glyphs = lambda wanted: searches.append(wanted) or load_glyphs(wanted)
    art = art_of(Picture.from_text("ij?", RED, font))
    assert art == ["#.....#.#.", ".......#..", "#...#.#.#.", "...##....."]
    assert searches[0] == "ij?" and not {ord("i"), ord("j")} & set(searches)
    text = Picture.from_text("Hg", RED, terminalio.FONT)
    assert (text.width, text.height, text[0, 4], "#" in art_of(text)[-1]) == (12, 12, RED, True)


@pytest.mark.parametrize(
    ("statement", "error", "words"),
    [
        ("p.dim(20)", ValueError, "fadeToBlackBy"),
        ("p.dim(-0.1)", ValueError, "0 to 1"),
        ("p.dim('half')", TypeError, "0 to 1"),
        ("p.blur(64)", ValueError, "by 255"),
        ("p.blur(NAN)", ValueError, "0 to 1"),
        ("p.fill((1, 2, 3, 4))", ValueError, "(r, g, b)"),
        ("p.fill((1, 2, 256))", ValueError, "0 to 255"),
        ("p.fill((1, -2, 3))", ValueError, "0 to 255"),
        ("p.fill('red')", TypeError, "0xFF8000"),
        ("p[0] = 1 << 24", ValueError, "0xFFFFFF"),
        ("p[0:2] = 0", TypeError, "view("),
        ("p[0, 0, 0] = 0", TypeError, "x must be a number"),
        ("list(p)", TypeError, "range(picture.width)"),
        ("p.scroll(NAN)", ValueError, "finite"),
        ("p.view(0, 0, -1)", ValueError, "0 or more"),
        ("p.paint(bytes(5), FIRE)", ValueError, "6 in a row"),
        ("p.paint(numpy.zeros((3, 2)), FIRE)", ValueError, "shape (2, 3)"),
        ("p.paint([0] * 5 + ['a'], FIRE)", TypeError, "not 'a'"),
        ("p.paint([0] * 5 + [NAN], FIRE)", ValueError, "not nan"),
        ("p.paint(numpy.full(6, NAN), FIRE)", ValueError, "nan"),
        ("p.paint(Noise(3, 2), FIRE)", TypeError, "bytes, a list or an array"),
        ("p.paint(bytes(6), [0, 255])", TypeError, "Palette([...])"),
        ("p.draw(p, mode='screen')", ValueError, "'multiply'"),
        ("p.draw(p, opacity=128)", ValueError, "by 255"),
        ("p.draw(p, palette=FIRE)", ValueError, "paint()"),
        ("p.draw('Hello')", TypeError, "from_text"),
        ("p.draw(bytes(6))", ValueError, "18 values"),
        ("p.draw(numpy.zeros((2, 3, 4)))", ValueError, "array[..., :3]"),
        ("p.draw(displayio.Bitmap(2, 2, 4))", ValueError, "palette="),
        ("p.draw(displayio.Bitmap(2, 2, 4), palette=5)", TypeError, "displayio.Palette"),
        ("p.paint(FIRE, bytes(6))", TypeError, "values first"),
        ("p.draw(0, 4, p)", TypeError, "not <Picture of 3 x 2>. The order is draw(source, x, y)"),
        ("p.draw(bytes(18), palette=FIRE)", ValueError, "paint()"),
        ("Picture(10**5, 10**5)", ValueError, "may have 16777216 pixels"),
        ("Noise(4097, 4096)", ValueError, "may have 16777216 pixels"),
        ("grid(10**5, 10**5)", ValueError, "may have 1048576 pixels"),
        ("grid(8, 8, tiles=(10**5, 1))", ValueError, "not 800000 x 8"),
        ("Picture.from_text('a' * 100_001, 1)", ValueError, "may have 100000 characters"),
        ("Palette.from_stops({'palette': []})", TypeError, "list named palette"),
        ("Palette.from_stops([])", ValueError, "position, r, g, b"),
        ("Palette.from_stops([0, 1, 2, 3, 255, 1, 2])", ValueError, "item 4 on"),
        ("Palette.from_stops([0, 'red', 255, 'ff0000'])", ValueError, "'rrggbb'"),
        ("Palette.from_stops([(0, 1, 2, 3)] * 4)", ValueError, "one flat list"),
        ("Palette.from_stops([9, 'ff0000', 8, 'ff0000'])", ValueError, "8 follows 9"),
        ("Palette.from_stops([0, 1, 2, 300])", ValueError, "0 to 255"),
        ("Picture(0)", ValueError, "1 or more"),
        ("Picture.from_text(5, 1)", TypeError, "str(value)"),
        ("Picture.from_text('a', 1, 'font.bdf')", TypeError, "load_font"),
        ("Palette([])", ValueError, "1 to 256"),
        ("Palette({300: 0})", ValueError, "0 to 255"),
        ("Palette(0xFF0000)", TypeError, "list of colours"),
        ("hsv(0, 300)", ValueError, "0 to 255"),
        ("Noise(8, size=0)", ValueError, "1 or more"),
        ("grid(2, 2, corner='left')", ValueError, "'top left'"),
        ("grid(2, 2, tiles=2)", TypeError, "(across, down)"),
        ("Canvas([0] * 6)", TypeError, "SK6812"),
        ("Canvas(chain, grid(4, 2))", ValueError, "needs 8 LEDs, but this chain has LEDs 0 to 5"),
        ("Canvas(chain, [[0, -1]])", ValueError, "None for a gap"),
        ("Canvas(chain, [[0, 1], [1]])", ValueError, "LED 1 twice"),
        ("Canvas(chain, [0, 1, 2])", TypeError, "single row"),
        ("Canvas(chain, [[0, 1.5]])", TypeError, "not 1.5"),
        ("Canvas(chain, [[None]])", ValueError, "no LED"),
    ],
)
def test_a_mistake_names_the_way_out_and_changes_no_pixel(statement, error, words):
    picture = Picture(3, 2)
    picture.fill(RED)
    names = {"p": picture, "chain": make_rig("SK6812", 6).pixels, "displayio": displayio}
    with pytest.raises(error, match=re.escape(words)):
        exec(statement, {**globals(), **vars(ledchain_canvas), **names})
    assert rows_of(picture) == [[RED] * 3] * 2


@pytest.mark.parametrize("huge", ["bytes(10**6)", "'a' * 10**6", "[[0] * 10**5] * 2"])
@pytest.mark.parametrize(
    "statement",
    [
        *("p.fill(huge)", "p[huge] = 0", "p.dim(huge)", "p.draw(p, mode=huge)", "X * huge"),
        *("p.paint(bytes(1), huge)", "Picture.from_text('a', 1, huge)", "Palette({1: huge})"),
        *("Palette.from_stops([huge])", "points([huge])", "grid(1, 1, corner=huge)", "Knob(huge)"),
        *("chain.fill(huge)", "chain.brightness = huge", "chain.gamma = huge", "chain[0] = huge"),
        *("LC8822(huge, 1)", "SK6812(None, huge)", "SK6812(None, 1, part=huge)"),
    ],
)
def test_an_error_quotes_only_the_start_of_a_long_argument(statement, huge):
    names = {"p": Picture(1), "chain": make_rig("SK6812", 1).pixels, "huge": eval(huge)}
    imports = "from ledchain import *; from ledchain_canvas import *\n"
    with pytest.raises((TypeError, ValueError)) as refusal:
        exec(f"{imports}from ledchain_canvas.formulas import *\n{statement}", names)
    assert len(str(refusal.value)) < 500


@pytest.mark.parametrize("depth", [2, 4, 16])
def test_a_bitmap_with_several_pixels_in_a_byte(depth):
    bitmap, picture = displayio.Bitmap(45, 3, depth), Picture(38, 2)
    for x in range(45):
        for y in range(3):
            bitmap[x, y] = (x * x // 3 + y) % depth
    picture.draw(bitmap, -5, -1, palette=list(range(depth)))
    assert rows_of(picture) == [[(0, 0, bitmap[x, y]) for x in range(5, 43)] for y in (1, 2)]


def sent_by(layout, n):
    """Each LED's red, if each pixel's red is its place in the picture, from 1."""
    rig = make_rig("SK6812", n)
    canvas = Canvas(rig.pixels, layout)
    canvas.paint(bytes(range(1, canvas.width * canvas.height + 1)), Palette([0, RED]))
    canvas.show()
    return [red for red, _, _ in rig.chain.colors]


@pytest.mark.parametrize("n", [8, 9, 20])
def test_a_layout_whose_rows_interleave(n):
    assert sent_by([[0, 2, 4], [3, 5, 7]], n) == [1, 0, 2, 4, 3, 5, 0, 6] + [0] * (n - 8)


@given(
    st.integers(1, 4),
    st.integers(1, 4),
    st.integers(-7, 7),
    st.integers(-7, 7),
    st.integers(0, 3),
    st.integers(0, 30),
)
@settings(max_examples=300)
def test_any_even_steps_reach_their_leds(width, height, across, down, before, after):
    leds = [x * across + y * down for y in range(height) for x in range(width)]
    assume(len(set(leds)) == len(leds))
    leds = [led - min(leds) + before for led in leds]
    n = max(leds) + 1 + after
    layout = [leds[y * width : y * width + width] for y in range(height)]
    assert sent_by(layout, n) == [leds.index(led) + 1 if led in leds else 0 for led in range(n)]


@pytest.mark.parametrize(
    ("options", "blocks"),
    [({"corner": "top right"}, 1), ({"zigzag": True}, 2), ({"zigzag": True, "columns": True}, 2)],
)
def test_a_panel_is_copied_in_a_few_blocks_and_not_pixel_by_pixel(options, blocks):
    assert len(find_blocks(grid(16, 16, **options), bytearray(256))) == blocks


def test_noise_eases_into_each_knot():
    """Straight lines between the knots would show as creases."""
    slopes = numpy.diff(Noise(4096, size=32).at(0).astype(int))
    steepness = abs(slopes[: 127 * 32].reshape(127, 32)).mean(axis=0)
    assert steepness.min() < steepness.max() / 4


def test_a_gifs_high_byte_comes_first():
    bitmap, picture = displayio.Bitmap(2, 1, 65536), Picture(2)
    bitmap[0, 0], bitmap[1, 0] = 0x00F8, 0x1F00  # red is F8 00, and blue is 00 1F
    picture.draw(SimpleNamespace(bitmap=bitmap, palette=None, next_frame=None))
    assert rows_of(picture) == [[RED, BLUE]]


@pytest.mark.parametrize("layout", [None, grid(3, 2)], ids=["strip", "plain grid"])
def test_a_picture_in_the_chains_order_is_sent_as_it_is(layout, monkeypatch):
    monkeypatch.setattr("ledchain_canvas._wire_order.find_blocks", None)
    assert sent_by(layout, 6) == [1, 2, 3, 4, 5, 6]
