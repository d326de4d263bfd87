"""white_from_rgb, through the wire."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain import parts

from ..rig import WHITE, dimmed, make_rig
from ..runtimes import ROOT

WARM = (255, 190, 120)
single_wire = pytest.mark.parametrize("kind", ["SK6812", "SK6812_SPI", "SK6812_PIO"])
channels = st.integers(0, 255)
colors = st.tuples(channels, channels, channels)


def rgbw_rig(kind, n, white_from_rgb=True, **options):
    return make_rig(kind, n, part=parts.SK6812_RGBW, white_from_rgb=white_from_rgb, **options)


def light_of(sent, tint):
    return [value + sent[3] * share / 255 for value, share in zip(sent, tint)]


@single_wire
def test_the_chain_is_a_list_of_rgb_colours(kind):
    rig = rgbw_rig(kind, 4)
    rig.pixels[:] = bytes([255, 200, 200, 9, 9, 9, 0, 80, 255, 30, 20, 10])
    assert rig.chain.colors == [(55, 0, 0, 200), (0, 0, 0, 9), (0, 80, 255, 0), (20, 10, 0, 10)]
    assert (rig.pixels[0], rig.pixels.bpp, rig.pixels.pixel_order) == ((255, 200, 200), 3, "GRBW")
    assert (rig.pixels.white_from_rgb, rig.chain.violations) == (True, [])
    rig.pixels.deinit()
    assert rig.chain.colors == [(0, 0, 0, 0)] * 4


@pytest.mark.parametrize(
    ("tint", "color", "sent"),
    [
        (WARM, WARM, (0, 0, 0, 255)),
        (WARM, WHITE, (0, 65, 135, 255)),
        (WARM, (255, 255, 60), (128, 161, 1, 127)),
        ((1, 0.5, 0), (100, 128, 7), (0, 78, 7, 100)),  # fractions, and no blue at all
        ((100, 100, 100), WHITE, (155, 155, 155, 255)),  # a white LED that is dimmer
    ],
)
def test_a_tint(tint, color, sent):
    rig = rgbw_rig("SK6812", 1, tint)
    rig.pixels[0] = color
    assert rig.chain.colors == [sent]


@given(color=colors, tint=colors.filter(lambda tint: max(tint) > 1), brightness=st.floats(0, 1))
def test_the_light_adds_up_and_white_is_the_most(color, tint, brightness):
    rig = rgbw_rig("SK6812_SPI", 1, tint, brightness=brightness)
    rig.pixels[0] = color
    [sent], asked = rig.chain.colors, dimmed(color, brightness)
    assert light_of(sent, tint) == pytest.approx(asked, abs=0.999)
    more_white = [(sent[3] + 1) * share / 255 for share in tint]
    assert sent[3] == 255 or any(more > value for more, value in zip(more_white, asked))


@given(color=colors, tint=st.sampled_from([WHITE, WARM]), bits=st.sampled_from([0, 3]))
def test_white_is_taken_after_gamma_and_balance_and_before_dithering(color, tint, bits):
    balance = (255, 230, 200)
    light = {"gamma": 2.2, "white_balance": balance, "brightness": 0.6, "dither": bits}
    rig = rgbw_rig("SK6812_SPI", 1, tint, **light)
    for _ in range(8):
        rig.pixels[0] = color
    mean = [sum(frame.colors[0][k] for frame in rig.chain.frames) / 8 for k in range(4)]
    asked = [(value / 255) ** 2.2 * full * 0.6 for value, full in zip(color, balance)]
    assert light_of(mean, tint) == pytest.approx(asked, abs=1.5 / 2**bits)
    assert tint != WHITE or min(mean[:3]) == 0


def test_a_tint_with_dither_can_reach_full_white():
    rig = rgbw_rig("SK6812", 1, WARM, dither=3)
    rig.pixels[0] = WARM
    assert rig.chain.colors == [(0, 0, 0, 255)]


def test_a_fade_through_grey_does_not_jump():
    rig = rgbw_rig("SK6812", 3)
    rig.pixels[:] = [(99, 100, 100), (100, 100, 100), (101, 100, 100)]
    assert rig.chain.colors == [(0, 1, 1, 99), (0, 0, 0, 100), (1, 0, 0, 100)]


@single_wire
@pytest.mark.parametrize("light", [{}, {"gamma": 2.2}, {"dither": 2}])
def test_the_limit_counts_what_is_sent(kind, light):
    rig = rgbw_rig(kind, 10, max_milliamps=10 + 200, **light)
    rig.pixels.fill(WHITE)  # 20 mA for each white LED, and not 60 for three colours
    assert rig.chain.colors == [(0, 0, 0, 255)] * 10
    rig.pixels.fill((255, 255, 128))
    assert 200 < rig.chain.milliamps == pytest.approx(rig.pixels.milliamps)
    assert rig.chain.milliamps <= 210


def test_strands_and_another_order():
    rig = make_rig(
        "SK6812_PIO", 3, strands=(1, 2), pixel_order="WBRG", wired_order="WBRG", white_from_rgb=True
    )
    rig.pixels[:] = [(5, 6, 7), (9, 8, 7), (1, 0, 1)]
    assert rig.chain.colors == [(0, 1, 2, 5), (2, 1, 0, 7), (1, 0, 1, 0)]


@single_wire
def test_an_rgb_part_is_refused(kind):
    with pytest.raises(ValueError, match=r"needs a white LED.*only GRB.*SK6812_RGBW"):
        make_rig(kind, 1, part=parts.WS2812B, white_from_rgb=True)


@pytest.mark.parametrize(
    ("value", "error"),
    [((0, 0, 0), ValueError), ((256, 0, 0), ValueError), ((), ValueError), ("warm", TypeError)],
)
def test_a_wrong_tint(value, error):
    with pytest.raises(error, match=r"white_from_rgb.*True"):
        rgbw_rig("SK6812", 1, value)


@pytest.mark.parametrize(
    ("kelvin", "x", "y"),
    [
        (2700, 0.4599, 0.4106),
        (3000, 0.4369, 0.4041),
        (4000, 0.3805, 0.3768),
        (6500, 0.3135, 0.3237),
    ],
)
def test_the_manuals_tints_are_a_black_bodys_linear_srgb(kelvin, x, y):
    to_srgb = [[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]]
    light = [a * x + b * y + c * (1 - x - y) for a, b, c in to_srgb]
    tint = tuple(round(255 * value / max(light)) for value in light)
    page = (ROOT / "docs" / "pixels.rst").read_text(encoding="utf-8")
    assert re.search(rf"{kelvin} K.*{re.escape(str(tint))}", page), tint


def test_a_tint_is_light_so_it_holds_with_gamma():
    tint = (255, 122, 39)
    rig = rgbw_rig("SK6812", 1, tint, gamma=2.2)
    rig.pixels[0] = [round(255 * (value / 255) ** (1 / 2.2)) for value in tint]
    assert rig.chain.colors[0] == pytest.approx((0, 0, 0, 255), abs=3)
