"""Gamma, white balance and the current limit, seen from the virtual chain."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain import parts

from ..datasheets import SINGLE_WIRE
from ..rig import WHITE, dimmed, make_rig

NAN = float("nan")
BYTES = st.integers(0, 255)
COLORS = st.tuples(BYTES, BYTES, BYTES)
GAMMAS = st.floats(0.3, 4)


def test_gamma_2_8(kind):
    rig = make_rig(kind, 1, gamma=2.8)
    rig.pixels[0] = (0, 128, 255)
    assert (rig.chain.colors, rig.pixels[0]) == ([(0, 37, 255)], (0, 128, 255))


def test_full_white_is_sent_as_the_balance(kind):
    rig = make_rig(kind, 1, white_balance=(255, 176, 240), gamma=2.2)
    rig.pixels[0] = WHITE
    assert rig.chain.colors == [(255, 176, 240)]


def test_the_white_led_has_gamma_but_no_balance():
    rig = make_rig("SK6812", 1, bpp=4, wired_order="GRBW", gamma=2.8, white_balance=(9, 8, 7))
    rig.pixels[0] = (255, 255, 255, 128)
    assert rig.chain.colors == [(9, 8, 7, 37)]


@given(gamma=GAMMAS, balance=COLORS, brightness=st.floats(0, 1))
def test_light_is_rounded_once(gamma, balance, brightness):
    rig = make_rig("LC8822", 256, gamma=gamma, white_balance=balance, brightness=brightness)
    rig.pixels[:] = [(value,) * 3 for value in range(256)]
    for value, color in enumerate(rig.chain.colors):
        for sent, white in zip(color, balance):
            assert abs(sent - (value / 255) ** gamma * white * brightness) <= 0.500001


def test_each_setting_sends_a_frame_and_none_is_off(kind):
    rig = make_rig(kind, 1, brightness=0.5)
    pixels = rig.pixels
    pixels[0] = (255, 128, 1)
    pixels.gamma = 1
    pixels.white_balance = [100, 255, 255]
    pixels.max_milliamps = 500
    assert (pixels.gamma, pixels.white_balance, pixels.max_milliamps) == (1, (100, 255, 255), 500)
    pixels.gamma = pixels.white_balance = pixels.max_milliamps = None
    shown = [frame.colors[0] for frame in rig.chain.frames]
    assert shown == [(127, 64, 0), (128, 64, 1)] + [(50, 64, 1)] * 3 + [(127, 64, 0)] * 2


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("gamma", 0, ValueError),
        ("gamma", -1, ValueError),
        ("gamma", NAN, ValueError),
        ("gamma", float("inf"), ValueError),
        ("gamma", "2.2", TypeError),
        ("white_balance", (1, 2), ValueError),
        ("white_balance", (1, 2, 3, 4), ValueError),
        ("white_balance", (1, 2, 256), ValueError),
        ("white_balance", (1, 2, NAN), ValueError),
        ("white_balance", "red", TypeError),
        ("white_balance", 0xFFFFFF, TypeError),
        ("max_milliamps", -1, ValueError),
        ("max_milliamps", 0, ValueError),
        ("max_milliamps", NAN, ValueError),
        ("max_milliamps", "500", TypeError),
    ],
)
def test_a_refused_setting_changes_nothing(kind, name, value, error):
    with pytest.raises(error, match=name):
        make_rig(kind, 1, **{name: value})
    rig = make_rig(kind, 1, gamma=2.8)
    with pytest.raises(error, match=name):
        setattr(rig.pixels, name, value)
    assert rig.chain.frames == []
    rig.pixels[0] = (0, 128, 255)
    assert rig.chain.colors == [(0, 37, 255)]


@pytest.mark.parametrize("name", SINGLE_WIRE)
def test_milliamps_follow_the_datasheet_and_the_last_frame_sent(name):
    _, channel_ma, idle_ma = SINGLE_WIRE[name]
    pixels = make_rig("SK6812_SPI", 10, part=getattr(parts, name), auto_write=False).pixels
    pixels.fill(WHITE)
    assert pixels.milliamps == 10 * idle_ma
    pixels.show()
    pixels.fill(0)
    assert pixels.milliamps == pytest.approx(10 * (idle_ma + 3 * channel_ma))


def test_milliamps_count_the_current_level():
    pixels = make_rig("LC8822", 2).pixels
    pixels[:] = [WHITE, (255, 0, 0)]
    pixels.set_current(1, 10)
    assert pixels.milliamps == pytest.approx(2 * 0.0005 + 3 * 20 + 20 * 10 / 31)


def test_a_budget_under_the_idle_current_names_it():
    with pytest.raises(ValueError, match="300 mA"):
        make_rig("SK6812", 300, max_milliamps=299)


def test_idle_current_does_not_dim():
    rig = make_rig("SK6812_SPI", 100, max_milliamps=100 + 1300)
    rig.pixels.fill(WHITE)
    assert set(rig.chain.colors) == {(85, 85, 85)}


@pytest.mark.parametrize("variant", ["SK6812", "SK6812_SPI", "LC8822", "hd"])
@given(
    colors=st.lists(COLORS, min_size=1, max_size=20),
    light=st.fixed_dictionaries(
        {"brightness": st.just(1) | st.floats(0, 1)},
        optional={"gamma": GAMMAS, "white_balance": COLORS},
    ),
    levels=st.lists(st.integers(0, 31), max_size=20),
    share=st.floats(0, 1.2),
)
def test_no_frame_is_over_the_budget(variant, colors, light, levels, share):
    kind, options = ("LC8822", {"hd": True}) if variant == "hd" else (variant, {})
    n = len(colors)
    rig = make_rig(kind, n, **light, **options)
    for led, level in enumerate(levels[:n] if kind == "LC8822" else []):
        rig.pixels.set_current(led, level)
    rig.pixels[:] = colors
    free, free_ma = rig.chain.shown, rig.chain.milliamps
    channel_ma, idle_ma = (20, n * 0.0005) if kind == "LC8822" else (13, n)

    budget_ma = rig.pixels.max_milliamps = idle_ma + share * (free_ma - idle_ma)

    assert rig.chain.milliamps <= budget_ma + 1e-9
    assert rig.pixels.milliamps <= budget_ma
    assert rig.pixels.milliamps == pytest.approx(rig.chain.milliamps)
    assert list(rig.pixels) == colors
    if share > 1.000001:
        assert rig.chain.shown == free
    elif share <= 1:
        assert rig.chain.milliamps >= budget_ma - 3 * n * channel_ma / 255 - 1e-9
        for before, after in zip(free.light, rig.chain.shown.light):
            assert after == pytest.approx([share * value for value in before], abs=2 / 255)


def test_a_limit_alone_keeps_the_native_rounding(kind):
    rig = make_rig(kind, 1, brightness=0.3, max_milliamps=1000)
    rig.pixels[0] = (255, 99, 3)
    assert rig.chain.colors == [dimmed((255, 99, 3), 0.3)]
