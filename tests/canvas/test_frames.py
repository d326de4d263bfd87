"""The loop of an effect: an even pace, with the clock at one year."""

import time

import pytest

from ledchain_canvas import Canvas

from .. import runtimes
from ..micropython.interpreters import (
    needs_large_board,
    run_on_large_board,
)
from ..rig import make_rig

LARGE = pytest.param(run_on_large_board, marks=needs_large_board)


@pytest.mark.parametrize("run", [runtimes.run_on_cpython, LARGE], ids=["CPython", "board"])
def test_the_pace(run):
    collections = [0] * 3 if run is runtimes.run_on_cpython else [4, 4, 0]
    assert run(runtimes.SCRIPTS / "frames.py").splitlines() == [
        "uneven work [25, 25, 25, 25]",
        str(collections[0]),
        "a late frame [25, 60, 25, 25]",
        str(collections[1]),
        "no time to collect [25, 25, 25, 25]",
        str(collections[2]),
        "sixty [16, 17, 17, 16, 17, 17]",
        "a tenth of a second [25, 25, 25]",
        "slow frames [50, 50, 50, 50]",
        "the next loop []",
        "25",
    ]


@pytest.fixture
def rig(monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda seconds: None)
    monkeypatch.setattr(time, "monotonic_ns", lambda: 0)
    return make_rig("LC8822", 1)


@pytest.mark.parametrize(
    ("per_second", "seconds", "count"),
    [(40, 1, 40), (60, 5, 300), (0.5, 3, 2), (30, 0, 0), (7, 0.01, 1)],
)
def test_each_turn_is_shown_after_it_is_drawn(rig, per_second, seconds, count):
    canvas = Canvas(rig.pixels)
    for frame in canvas.frames(per_second, seconds=seconds):
        assert rig.chain.frame_count == frame
        canvas[0] = frame
    assert [each.colors[0] for each in rig.chain.frames][-3:] == [
        (0, frame >> 8, frame & 255) for frame in range(count)
    ][-3:]
    assert rig.chain.frame_count == count


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"per_second": 0}, ValueError),
        ({"per_second": float("nan")}, ValueError),
        ({"per_second": "40"}, TypeError),
        ({"seconds": -1}, ValueError),
        ({"seconds": float("inf")}, ValueError),
        ({"seconds": "5"}, TypeError),
    ],
)
def test_a_wrong_argument_is_refused_at_the_call(rig, options, error):
    with pytest.raises(error, match=f"{next(iter(options))} must be a number"):
        Canvas(rig.pixels).frames(**options)
