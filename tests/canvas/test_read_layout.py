"""Maps as people save them."""

import json

import pytest

from ledchain_canvas import Canvas, read_layout

from ..micropython.interpreters import (
    needs_large_board,
    run_on_large_board,
)
from ..rig import make_rig

THREE = [(0, 1, 0), (0.25, 0, 1), (1, 0.5, 0.5)]  # of (-1, 2.5, 0), (0, 0.5, 4) and (3, 1.5, 2)
FLAT = [(x, y, 0.5) for x, y, _ in THREE]
HOLE = [THREE[0], None, *THREE[1:]]
CSV = "-1,2.5,0\n0,0.5,4\n3,1.5,2\n"
ROWS = [[-1, 2.5, 0], [0, 0.5, 4], [3, 1.5, 2]]
FILES = {
    "plain": (CSV, THREE),
    "a BOM and CRLF": ("\ufeff" + CSV.replace("\n", "\r\n"), THREE),
    "CR": (CSV.replace("\n", "\r").strip(), THREE),
    "UTF-16": (CSV.encode("utf-16"), THREE),
    "UTF-16, big end first": (b"\xfe\xff" + CSV.encode("utf-16-be"), THREE),
    "semicolons": ("sep=;\nX;Y;Z\n" + CSV.replace(",", ";").replace(".", ","), THREE),
    "tabs": (CSV.replace(",", "\t"), THREE),
    "spaces": (CSV.replace(",", "   ").replace(".", ","), THREE),
    "commas and spaces": (CSV.replace(",", ", "), THREE),
    "quotes": ('"-1","2,5","0"\n"0","0,5","4"\n"3","1,5","2"', THREE),
    "a typeset minus": (CSV.replace("-", "\N{MINUS SIGN}"), THREE),
    "exponents": ("-1e0,25e-1,0\n0,5.000000e-01,4\n+3,1.5,2.", THREE),
    "comments": ("# my tree\n// 3 LEDs\n\n-1,2.5,0 # first\n,,\n0,0.5,4\n3,1.5,2,\n", THREE),
    "a title": ("LED tree 2021\n\n# LED 0, at the foot, is first\n" + CSV, THREE),
    "two columns": ("-1,2.5\n0,0.5\n3,1.5", FLAT),
    "a header": (
        "Name,Z (mm),pos_x,Y\nGr\u00fcn,0,-1,2.5\nb,4,0,0.5\nc,2,3,1.5".encode("cp1252"),
        THREE,
    ),
    "a # in the header": ("LED #,x,y # in mm\n0,-1,2.5\n1,0,0.5\n2,3,1.5 #2", FLAT),
    "a # in a quoted header": ('"Name";"Pixel #";"Y";"X"\na;0;2,5;-1\nb;1;0,5;0\nc;2;1,5;3', FLAT),
    "numpy's header": ("# y x\n2.5 -1\n0.5 0\n1.5 3", FLAT),
    "pandas' index": (",x,y,z\n2,3,1.5,2\n0,-1,2.5,0\n1,0,0.5,4", THREE),
    "an index with holes": (
        "index,x,y,z,xn,error\n0,-1,2.5,0,9,9\n2,0,0.5,4,9,9\n3,3,1.5,2,9,9",
        HOLE,
    ),
    "empty cells": ("ID,X,Y,Z\n0,-1,2.5,0\n1,,,\n2,0,0.5,4\n3,3,1.5,2", HOLE),
    "an index and no header": ("0,-1,2.5,0\n2,0,0.5,4\n3,3,1.5,2", HOLE),
    "more columns": ("-1,2.5,0,255,0\n0,0.5,4,0,0\n-0,1.5,2,9,9".replace("-0,", "3.00001,"), THREE),
    "a list on each line": ("\n".join(map(str, ROWS)), THREE),
    "tuples": (str([tuple(row) for row in ROWS]), THREE),
    "JSON with a null": (json.dumps([ROWS[0], None, *ROWS[1:]], indent=1), HOLE),
    "stray and missing commas": ("/* a\nmap */ [[-1,2.5,0,],,[0 0.5 4] // b\n[3,1.5,2],]", THREE),
    "keyed": (json.dumps({"3": ROWS[2], "0": ROWS[0], "2": ROWS[1]}), HOLE),
    "named axes": (json.dumps([{"Z": z, "y": str(y), "x": x} for x, y, z in ROWS]), THREE),
    "wrapped": (json.dumps({"name": 'a "b" // c', "size": [1, 2], "points": ROWS}), THREE),
    "QMK": (
        '{"layouts": {"A": {"layout": [{"x": 9, "y": 9}]}}, url: http://a.b\n'
        '"rgb_matrix": {"layout": ['
        '{"matrix": [0, 1], "x": -1, "y": 2.5} {x: 0, y: 0.5, flags: 2}, {"x": 3, "y": 1.5},]}}',
        FLAT,
    ),
}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "map").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_layout(tmp_path / "map", **options)

    return read


def places_of(layout, n):
    places = map(Canvas(make_rig("LC8822", n).pixels, layout).place_of, range(n))
    return [place and tuple(round(each, 3) for each in place) for place in places]


@pytest.mark.parametrize("name", FILES)
def test_points(read, name):
    content, places = FILES[name]
    assert places_of(read(content), len(places)) == places


@needs_large_board
def test_a_board_reads_the_same(tmp_path):
    contents = [each if isinstance(each, bytes) else each.encode() for each, _ in FILES.values()]
    (tmp_path / "maps.py").write_text(f"""
from ledchain_canvas import read_layout
for content in {contents}:
    with open("map", "wb") as file:
        file.write(content)
    layout = read_layout("map")
    leds = [led for led in range(layout.count) if layout.has_place[led]]
    print([round(layout.y(led) / 4096) for led in leds])
""")
    assert run_on_large_board(tmp_path / "maps.py").splitlines() == ["[4, 0, 2]"] * len(FILES)


def test_axes(read):
    assert places_of(read(CSV, axes="xzy"), 3) == [(x, z, y) for x, y, z in THREE]
    assert places_of(read(CSV, axes="XY"), 3) == FLAT
    assert read('{"map": [0, 1, 2, 3], "width": 2}', axes="yx") == [[0, 2], [1, 3]]
    for axes in "x", "xx", "xyw", None:
        with pytest.raises((TypeError, ValueError), match="such as 'xzy'"):
            read(CSV, axes=axes)


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ('{"width": 3, "height": 2, "map": [2, -1, 0, 3, 4, 1]}', [[2, None, 0], [3, 4, 1]]),
        ('{"map": [2, 0, 1]}', [[2, 0, 1]]),
        ('{"map": [2, 0, 1, 3], "height": 2}', [[2, 0], [1, 3]]),
        ('{"map": [1, 0], "Width": 2, "height": 2}', [[1, 0], [2, 3]]),
        ('{"map": [1, 0, 2,], "width": "2"}', [[1, 0], [2, None]]),
    ],
)
def test_a_ledmap(read, content, rows):
    assert read(content) == rows


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no line of two or three numbers"),
        ("import board\nprint(1)\n", "no line of two or three numbers"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "cannot read a layout"),
        ("x,y\n", "no line of two or three numbers"),
        ("LED #,Row,Column\n\n0,0,0\n1,0,1", "names no x and y"),
        ("0,0\n1,one\n", "line 2 has 'one' where its y should be"),
        ("0,zero\n1,1\n", "line 1 has 'zero'"),
        ("0,0,0\n1,1\n", "line 2 has '' where its z"),
        ("0,0\n#DIV/0!,1\n2,2", "line 2 has '#DIV/0!'"),
        ("0,0\n1,inf\n", "line 2 has 'inf'"),
        ("id,x,y\n4,0,0\n4,1,1", "LED 4 has two places"),
        ("id,x,y\n0.5,0,0", "whole number"),
        ("id,x,y\n-1,0,0", "from 0 to 65534"),
        ('{"1": [0, 0], "1": [1, 1]}', "LED 1 has two places"),
        ('{"map": [0, 1, 0], "width": 3}', "LED 0 has two places"),
        ('{"map": [0, 70000]}', "from 0 to 65534"),
        ('{"map": [0], "width": -2}', "whole numbers over 0"),
        ('{"map": [0], "width": 60000, "height": 60000}', "too large"),
        ("[1, 1, 0, -1]", "gaps"),
        ('{"palette": [0, "ff0000"]}', "Palette.from_stops"),
        ('{"layouts": {}}', "rgb_matrix.layout"),
        ('{"name": "x"}', "no list of places"),
        ('[{"a": 1}]', "entry 0 has no x and y"),
        ("[[0, 0], [1, 1]", "cut short"),
        ("[[0, 0]}", "closes nothing"),
    ],
)
def test_a_file_that_is_no_map(read, content, words):
    with pytest.raises(ValueError, match=words):
        read(content)


@pytest.mark.parametrize(
    ("name", "size", "count", "places"),
    [
        ("ledmap_sphere.json", (120, 33), 2922, {0: (0, 31), 2921: (61, 32)}),
        ("ledmap_skips.json", (21, 8), 168, {0: (0, 7), 183: (0, 0)}),
        ("ledmap_star.json", (90, 1), 90, {0: (11, 0), 89: (10, 0)}),
        ("ledmap_lamb.json", (13, 15), 113, {0: (5, 14), 112: (8, 0)}),
    ],
)
def test_real_ledmaps(shapes, name, size, count, places):
    rows = read_layout(shapes / name)
    assert (len(rows[0]), len(rows)) == size
    assert sum(led is not None for row in rows for led in row) == count
    assert {rows[y][x]: (x, y) for x, y in places.values()} == places


@pytest.mark.parametrize(
    ("name", "n", "count", "first", "last"),
    [
        ("tree2020.txt", 500, 500, (-61, -39, -336), (48, -128, 142)),
        ("tree2021.csv", 500, 500, (0.547, -0.174, 0.698), (0.434, -0.272, 2.336)),
        ("tree_header.csv", 500, 500, (0.6697, -0.4811, 0.328), (0.2638, -0.5464, 2.1403)),
        ("tree_keyed.json", 50, 50, (52, -66, 214), (-80, 142, 64)),
        ("marimapper2d.csv", 2554, 491, (0.8125, 0.482), (0.505, 0.468)),
        ("pixelblaze_cube.json", 600, 600, (0, 0, 9.75), (0, 9, -0.75)),
        ("qmk_corne.json", 54, 54, (85, 16), (224, 41)),
        ("qmk_leeloo.json", 58, 58, (103, 48), (224, 48)),
        ("qmk_c2pro.json", 108, 108, (0, 0), (214, 64)),
    ],
)
def test_real_points(shapes, name, n, count, first, last):
    layout = read_layout(shapes / name)
    places = places_of(layout, n)
    assert (layout.count, n - places.count(None)) == (n, count)
    # The way from the first LED to the last has the direction that it has in the file.
    way = [(b - a) * side for a, b, side in zip(places[0], places[-1], layout.sides)]
    given = [b - a for a, b in zip(first, last)]
    longest, given_longest = max(map(abs, way)), max(map(abs, given))
    assert [each / longest for each in way[: len(given)]] == pytest.approx(
        [each / given_longest for each in given], abs=0.01
    )
