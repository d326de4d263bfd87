"""The light with no chain: a frame and its settings in, a frame out."""

from ledchain import parts
from ledchain._light.clocked import ClockedLight
from ledchain._light.hd import HdLight
from ledchain._light.light import Light
from ledchain._light.power import Power
from ledchain._light.settings import Settings

ONE_MINI_E = Power(parts.SK6812_MINI_E, 1, 3)
ONE_LC8822 = Power(parts.LC8822_2020, 1, 3)


def test_the_curve_follows_the_order_and_leaves_its_input_alone():
    colors = bytearray([255, 255, 128])
    settings = Settings(ONE_MINI_E, gamma=2.8, white_balance=(100, 200, 255))
    assert list(Light(1, "GRB").render(colors, 1, settings)) == [200, 100, 37]
    assert list(colors) == [255, 255, 128]


def test_one_light_follows_each_change():
    light, white = Light(1, "RGB"), bytearray([255] * 3)
    settings = Settings(ONE_MINI_E, gamma=2.2)
    assert list(light.render(white, 0.2, settings)) == [51, 51, 51]
    settings = settings.changed({"white_balance": (255, 255, 0)})
    assert list(light.render(white, 0.2, settings)) == [51, 51, 0]
    assert list(light.render(white, 0.4, settings)) == [102, 102, 0]


def test_the_limit_counts_the_levels():
    settings = Settings(ONE_LC8822, max_milliamps=30.01)  # half of full white
    light, white = ClockedLight(1, "BGR"), bytearray([255] * 3)
    assert light.render((white, bytearray([15])), 1, settings) == (white, b"\x0f")
    assert light.render((white, bytearray([31])), 1, settings) == (b"\x7f" * 3, b"\x1f")


def test_hd_returns_levels_of_its_own():
    frame = bytearray([255] * 3), bytearray([31])
    colors, levels = HdLight(1, "BGR").render(frame, 2 / 31, Settings(ONE_LC8822, hd=True))
    assert (list(colors), list(levels), list(frame[1])) == ([255] * 3, [2], [31])
