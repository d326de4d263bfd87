"""The light with no chain: a frame and its settings in, a frame out."""

from ledchain import parts
from ledchain._depth import Hd
from ledchain._limit import Limit
from ledchain._look_up import LookUp

WHITE = bytearray([255] * 3)


def test_the_curve_follows_the_order_and_leaves_its_input_alone():
    colors = bytearray([255, 255, 128])
    settings = {"brightness": 1, "gamma": 2.8, "white_balance": (100, 200, 255)}
    assert list(LookUp(1, "GRB", bits=0).apply(colors, settings)) == [200, 100, 37]
    assert list(colors) == [255, 255, 128]


def test_one_look_up_follows_each_change():
    look_up, settings = LookUp(1, "RGB", bits=0), {"brightness": 0.2, "gamma": 2.2}
    assert list(look_up.apply(WHITE, settings)) == [51, 51, 51]
    settings["white_balance"] = (255, 255, 0)
    assert list(look_up.apply(WHITE, settings)) == [51, 51, 0]
    settings["brightness"] = 0.4
    assert list(look_up.apply(WHITE, settings)) == [102, 102, 0]


def test_the_limit_counts_the_levels():
    levels = bytearray(1)
    limit = Limit((parts.LC8822_2020, 1, "BGR", levels))
    for level, sent in (15, 255), (31, 127):
        levels[0] = level
        assert list(limit.apply(WHITE, {"max_milliamps": 30.01})) == [sent] * 3  # half of white


def test_hd_chooses_the_levels_too():
    levels = bytearray([31])
    hd = Hd((parts.LC8822_2020, 1, "BGR", levels))
    assert (list(hd.apply(WHITE, {"brightness": 2 / 31})), list(levels)) == ([255] * 3, [2])
