"""The light with no chain: a frame and its settings in, a frame out."""

from ledchain import parts
from ledchain._hd import HdLight
from ledchain._light import Light
from ledchain._limit import Limit

WHITE = bytearray([255] * 3)


def one_mini_e(order):
    return Light(order, Limit(parts.SK6812_MINI_E, 1, 3))


def test_the_curve_follows_the_order_and_leaves_its_input_alone():
    colors = bytearray([255, 255, 128])
    settings = {"gamma": 2.8, "white_balance": (100, 200, 255)}
    assert list(one_mini_e("GRB").render(colors, 1, settings)) == [200, 100, 37]
    assert list(colors) == [255, 255, 128]


def test_one_light_follows_each_change():
    light, settings = one_mini_e("RGB"), {"gamma": 2.2}
    assert list(light.render(WHITE, 0.2, settings)) == [51, 51, 51]
    settings["white_balance"] = (255, 255, 0)
    assert list(light.render(WHITE, 0.2, settings)) == [51, 51, 0]
    assert list(light.render(WHITE, 0.4, settings)) == [102, 102, 0]


def test_the_limit_counts_the_levels():
    limit = Limit(parts.LC8822_2020, 1, 3)
    limit.levels = bytearray(1)
    for level, sent in (15, 255), (31, 127):
        limit.frame[:], limit.levels[0] = WHITE, level
        assert list(limit.apply({"max_milliamps": 30.01})) == [sent] * 3  # half of full white


def test_hd_chooses_the_levels_too():
    levels = bytearray([31])
    limit = Limit(parts.LC8822_2020, 1, 3)
    limit.levels = levels
    light = HdLight("BGR", limit, levels)
    assert (list(light.render(WHITE, 2 / 31, {})), list(levels)) == ([255] * 3, [2])
