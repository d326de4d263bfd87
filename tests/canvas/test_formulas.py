"""Formulas against plain floats, and what a mistake in one does."""

import math
import re
import time
import warnings

import numpy
import pytest

from ledchain_canvas import FIRE, RAINBOW, Canvas, Palette, Picture, formulas, grid, points, rings
from ledchain_canvas.formulas import INDEX, RANDOM, TIME, Knob, X, Y, clamp, noise, wave

from ..rig import WHITE, at_line, ctrl_c, make_rig
from ..scripts import random_formulas
from .reference import as_a_formula, in_floats

GREYS = Palette([0, WHITE])
#: A cyclic palette in which each position is its own grey.
CYCLIC_GREYS = Palette({0: 0, 255: WHITE}, cyclic=True)


@pytest.fixture(autouse=True)
def _time_runs_again():
    yield
    TIME.milliseconds = None


def canvas_on(layout, n=300):
    return Canvas(make_rig("LC8822", n).pixels, layout)


def greys_of(picture):
    return numpy.array(
        [picture[x, y][0] for y in range(picture.height) for x in range(picture.width)]
    )


def painted(picture, values, palette=GREYS, *arguments, **options):
    picture.paint(values, palette, *arguments, **options)
    return greys_of(picture).tolist()


def places_on_a_grid(width, height):
    return numpy.array([(x, y, 0) for y in range(height) for x in range(width)], dtype=float)


def shapes():
    """Pictures, each with its pixels' places."""
    cloud = numpy.random.default_rng(1).normal(size=(60, 3)) * (3, 1, 5)
    disc = [
        (radius * math.sin(math.tau * k / count), -radius * math.cos(math.tau * k / count), 0)
        for radius, count in ((2, 14), (1, 7), (0, 1))
        for k in range(count)
    ]
    return [
        (canvas_on(grid(16, 9)), places_on_a_grid(16, 9)),
        (Picture(20, 9).view(3, 2, 7, 5), places_on_a_grid(7, 5)),
        (Picture(100), places_on_a_grid(100, 1)),
        (canvas_on(points(cloud)), cloud),
        (canvas_on(rings(14, 7, 1)), numpy.array(disc)),
    ]


def worst_error(picture, places, source, milliseconds, is_cyclic):
    TIME.milliseconds = milliseconds
    exact, can_be_judged = in_floats(source, places, milliseconds / 1000, 0.37)
    greys = painted(picture, as_a_formula(source, 0.37), CYCLIC_GREYS if is_cyclic else GREYS)
    if is_cyclic:
        errors = (greys - numpy.floor(256 * exact) + 128) % 256 - 128
    else:
        errors = greys - numpy.clip(numpy.floor(255 * exact), 0, 255)
    return abs(errors[can_be_judged]).max(initial=0)


@pytest.mark.filterwarnings("ignore:a new formula is being planned")
def test_random_formulas_are_as_near_to_floats_as_the_manual_says():
    random_formulas.seed, pictures, errors = 1, shapes(), []
    for k in range(600):
        source = random_formulas.formula(1 + k % 3)
        milliseconds = random_formulas.below(9000) + k % 4 // 3 * 400 * 86_400_000
        errors.append(worst_error(*pictures[k % 5], source, milliseconds, k % 2))
    assert (numpy.percentile(errors, (50, 90, 99)) <= (1, 4, 16)).all()
    assert max(errors) < 64  # so black has never become white


@pytest.mark.parametrize("name", ["X", "Y", "Z", "RADIUS", "ANGLE", "INDEX"])
def test_each_coordinate(name):
    for picture, places in shapes():
        assert worst_error(picture, places, name, 0, name == "ANGLE") <= 1


@pytest.mark.parametrize(
    ("source", "most_error"),
    [
        ("X - TIME", 1),  # a wipe, which is long over
        ("X * 3 + 5000 - TIME", 1),
        ("clamp(TIME - 4999.5) * X", 1),
        ("(X - knob) * (Y - wave(TIME / 3)) * 2 + 0.5", 4),
        ("(X - knob) ** 3 * 2 + 0.5", 8),
        ("(X + knob) % -2 / -2", 2),
        ("wave(INDEX * (4 + knob * 3) - TIME)", 8),
        ("wave(X * knob * 300) / 50", 5),
        ("1 - abs(X - knob) * 100", 2),
        ("distance(knob, 2, -1) * 0.01 + Y", 2),
        ("distance(0.1, 0.9, 0.3)", 1),
    ],
)
def test_ordinary_arithmetic(source, most_error):
    for picture, places in shapes():
        assert worst_error(picture, places, source, 5_000_250, False) <= most_error


def test_the_ends_are_exact():
    assert painted(Picture(16), X) == list(range(0, 256, 17))
    assert painted(Picture(4), INDEX, CYCLIC_GREYS) == [0, 64, 128, 192]
    assert painted(Picture(3), X, GREYS, brightness=X) == [0, 63, 255]


@pytest.mark.parametrize("offset", [-300, -100, 1, 77.5, 10**9])
def test_the_offset_is_added_before_the_palette_clamps(offset):
    values = numpy.linspace(-1, 2, 7)
    formula = X * 3 - 1 + Knob()
    clamped = numpy.clip(255 * values + offset, 0, 255)
    assert painted(Picture(7), formula, GREYS, offset) == pytest.approx(clamped, abs=1.5)
    wrapped = (256 * values + offset // 1) % 256
    assert painted(Picture(7), formula, CYCLIC_GREYS, offset) == pytest.approx(wrapped, abs=0.01)


@pytest.mark.parametrize("values", [X, bytes([0, 127, 255])], ids=["formula", "bytes"])
@pytest.mark.parametrize(
    ("options", "greys"),
    [
        ({"brightness": 0.5}, [0, 63, 127]),
        ({"brightness": 7}, [0, 127, 255]),
        ({"brightness": -1}, [0, 0, 0]),
        ({"brightness": 2 - 2 * X}, [0, 127, 0]),
        ({"mode": "over"}, [100, 127, 255]),
        ({"mode": "add"}, [100, 227, 255]),
        ({"mode": "multiply"}, [0, 50, 100]),
        ({"opacity": 0.5}, [50, 113, 177]),
        ({"mode": "add", "opacity": 0.5, "brightness": 0.5}, [100, 131, 163]),
    ],
)
def test_paints_options(values, options, greys):
    picture = Picture(3)
    picture.fill((100, 100, 100))
    assert painted(picture, values, **options) == greys


def test_random_is_even_and_always_the_same():
    greys = numpy.array(painted(Picture(64, 64), RANDOM))
    assert numpy.histogram(greys, 4)[0] == pytest.approx([1024] * 4, rel=0.1)
    assert abs(numpy.corrcoef(greys[1:], greys[:-1])[0, 1]) < 0.05
    assert painted(Picture(9), RANDOM) == greys[:9].tolist()


@pytest.mark.parametrize("place", range(4))
def test_noise_is_smooth_and_wide_in_each_argument(place):
    arguments = [0.3, Knob(0.1), 2, 5]
    arguments[place] = X * 40
    greys = numpy.array(painted(Picture(4000), noise(*arguments)))
    assert abs(numpy.diff(greys)).max() <= 14 and greys.min() < 40 and greys.max() > 215


def test_a_knob_stops_at_its_ends_and_needs_no_new_plan(recwarn):
    knob, canvas = Knob(7), canvas_on(None, 1)
    assert knob.value == 1
    for value in numpy.linspace(-0.5, 1, 16):
        knob.value = value
        assert painted(canvas, knob) == [pytest.approx(255 * max(value, 0), abs=1)]
        canvas.show()
    assert not recwarn


def test_time_stands_still_within_a_turn(monkeypatch):
    now_ns = [time.monotonic_ns()]
    monkeypatch.setattr(time, "monotonic_ns", lambda: now_ns[0])
    monkeypatch.setattr(
        time, "sleep", lambda seconds: now_ns.insert(0, now_ns[0] + round(seconds * 1e9))
    )
    times_ms = []
    for frame in canvas_on(None, 1).frames(40):
        times_ms.append(TIME.milliseconds)
        time.sleep(0.003 * frame)
        assert TIME.milliseconds == times_ms[-1]
        if frame == 4:
            break
    assert numpy.diff(times_ms[1:]).tolist() == [25] * 3
    assert TIME.milliseconds == times_ms[-1] + 12  # after the loop it runs again


def test_a_formula_that_changes_in_each_frame_warns_once():
    canvas = canvas_on(None, 4)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for _ in range(20):
            canvas.paint(wave(X + TIME), FIRE)  # equal formulas share a plan
            canvas.show()
        assert not caught
        for step in range(20):
            canvas.paint(wave(X + step / 100), FIRE)
            canvas.show()
    [warning] = caught
    assert "Knob" in str(warning.message) and warning.filename == __file__


def nested(depth):
    formula = X
    for _ in range(depth):
        formula = wave(formula + TIME)
    return formula


@pytest.mark.parametrize(
    ("statement", "error", "words"),
    [
        ("1 if X > 0.5 else 0", TypeError, "clamp"),
        ("1 if X else 0", TypeError, "clamp"),
        ("X == 0.5", TypeError, "clamp"),
        ("X != Y", TypeError, "clamp"),
        ("max(0.5, X)", TypeError, "clamp"),
        ("math.sin(X)", TypeError, "wave()"),
        ("int(TIME)", TypeError, "TIME.milliseconds"),
        ("round(X, 2)", TypeError, "wave()"),
        ("TIME * X", ValueError, "wave(TIME / 4)"),
        ("TIME ** 2", ValueError, "TIME / 4 % 1"),
        ("abs(X - TIME)", ValueError, "TIME / 4 % 1"),
        ("1 / X", TypeError, "number on the right"),
        ("X / Y", TypeError, "number on the right"),
        ("X % Y", TypeError, "number on the right"),
        ("X // 1", TypeError, "f - f % 1"),
        ("2 ** X", TypeError, "number on the right"),
        ("X / 0.00001", ZeroDivisionError, "four decimals"),
        ("X ** 0.5", ValueError, "whole number from 1 to 100"),
        ("X ** Y", TypeError, "whole number from 1 to 100"),
        ("X + 'a'", TypeError, "not 'a'"),
        ("X * math.inf", ValueError, "finite"),
        ("wave(None)", TypeError, "not None"),
        ("distance(X)", TypeError, "one point"),
        ("Knob(math.nan)", ValueError, "0 to 1"),
        ("Knob(X)", TypeError, "0 to 1"),
        ("TIME.milliseconds = 1.5", TypeError, "None to run"),
        ("TIME.milliseconds = -1", ValueError, "None to run"),
        ("nested(15)", ValueError, "layers"),
        ("noise(noise(noise(noise(noise(X)))))", ValueError, "layers"),
        ("p.paint((X - Knob()) * 200, FIRE)", ValueError, "smaller numbers"),
        ("p.paint(X, FIRE, brightness=(X - Knob()) * 200)", ValueError, "smaller numbers"),
        ("p.paint(X, FIRE, brightness='a')", TypeError, "or a formula"),
        ("p.paint(X, FIRE, brightness=math.nan)", ValueError, "or a formula"),
        ("p.paint(X, FIRE, mode='screen')", ValueError, "'multiply'"),
        ("p.paint(X, FIRE, opacity=2)", ValueError, "0 to 1"),
        ("p.paint(X, FIRE, TIME)", TypeError, "offset must be a number"),
        ("p.fill(X)", TypeError, "not <a formula, for paint or stretch>"),
        ("p.dim(Knob())", TypeError, "for paint or stretch"),
        ("p.paint(0.5, FIRE, brightness=X)", TypeError, "Palette([color])"),
        ("distance((0.5, 0.5, 0.5))", TypeError, "distance(*place)"),
        ("float(Knob())", TypeError, "a Knob's value"),
        ("p.stretch(p, X + TIME)", TypeError, "Move what is in the source"),
        ("p.stretch('Hi')", TypeError, "from_text"),
    ],
)
def test_a_mistake_names_the_way_out_and_changes_no_pixel(statement, error, words):
    picture = Picture(3, 2)
    picture.fill(WHITE)
    with pytest.raises(error, match=re.escape(words)):
        exec(statement, {**globals(), **vars(formulas), "p": picture})
    assert greys_of(picture).tolist() == [255] * 6
    assert painted(picture, Y) == [0] * 3 + [255] * 3


def test_numpys_numbers_are_numbers():
    assert painted(Picture(2), numpy.float32(0.5) * X + numpy.int64(0)) == [0, 127]


def test_a_plan_with_no_heap_changes_no_pixel_and_the_next_one_works(monkeypatch):
    def no_heap(count):
        raise MemoryError

    picture = Picture(2)
    picture.fill(WHITE)
    with monkeypatch.context() as patch:
        patch.setattr("ledchain_canvas.formulas._plans.new_words", no_heap)
        with pytest.raises(MemoryError, match="smaller view"):
            picture.paint(bytes(2), RAINBOW, brightness=X)
    assert picture[0] == picture[1] == WHITE
    assert painted(picture, X) == [0, 255]


@pytest.mark.slow
def test_ctrl_c_at_any_line_of_planning_or_drawing_breaks_nothing():
    TIME.milliseconds, knob = 700, Knob(0.25)
    formula = abs(formulas.distance(knob) - knob) * X + clamp(Y - knob)
    expected = painted(Picture(3, 2), formula)
    for count in [*range(900), *range(900, 10**6, 41)]:
        picture = Picture(3, 2)
        try:
            with at_line(count, ctrl_c, "ledchain_canvas") as has_acted:
                picture.paint(formula, GREYS)
        except KeyboardInterrupt:
            pass
        assert painted(picture, formula) == expected
        if not has_acted:
            break
    assert count > 900
