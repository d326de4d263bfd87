import pytest
from hypothesis import given
from hypothesis import strategies as st

from ..rig import WHITE, make_rig


def grey_ramp(**options):
    """Level x PWM for the inputs 0 to 255."""
    rig = make_rig("LC8822", 256, gamma=2.8, **options)
    rig.pixels[:] = [(value,) * 3 for value in range(256)]
    return [level * color[0] for level, color in zip(rig.chain.levels, rig.chain.colors)]


@pytest.mark.parametrize(
    ("steps", "at_least", "plain"), [(255, 240, 163), (64, 224, 65), (16, 190, 17), (8, 160, 9)]
)
def test_a_grey_ramp_keeps_its_steps(steps, at_least, plain):
    ramp = grey_ramp(hd=True, brightness=steps / 255)
    assert len(set(ramp)) >= at_least
    assert len(set(grey_ramp(brightness=steps / 255))) == plain
    assert ramp == sorted(ramp)
    ideal = [(value / 255) ** 2.8 * steps * 31 for value in range(128, 256)]
    assert ramp[128:] == pytest.approx(ideal, rel=0.015)


@given(brightness=st.floats(0, 1), budget_ma=st.none() | st.floats(1, 5000))
def test_the_ramp_never_steps_backwards(brightness, budget_ma):
    ramp = grey_ramp(hd=True, brightness=brightness, max_milliamps=budget_ma)
    assert ramp == sorted(ramp)


def test_dim_white_is_still_lit():
    rig = make_rig("LC8822", 1, hd=True, gamma=2.8, brightness=0.03)
    rig.pixels[0] = WHITE
    assert str(rig.chain.shown) == "#ededed/1"  # 0.03 x 255 x 31 = 237


@given(
    color=st.tuples(*[st.integers(0, 255)] * 3),
    brightness=st.floats(0, 1),
    ceiling=st.integers(0, 31),
)
def test_the_smallest_level_that_holds_the_brightest_channel(color, brightness, ceiling):
    rig = make_rig("LC8822", 1, hd=True, brightness=brightness, current=ceiling)
    rig.pixels[0] = color
    [level], [sent] = rig.chain.levels, rig.chain.colors
    ideal = [value * brightness * ceiling for value in color]
    assert level <= ceiling == rig.pixels.get_current(0)
    assert level <= 1 or max(ideal) / (level - 1) > 255.499
    assert [level * value for value in sent] == pytest.approx(ideal, abs=level / 2 + 0.001)
    assert rig.pixels[0] == color


def test_each_led_has_its_own_ceiling():
    rig = make_rig("LC8822", 2, hd=True)
    rig.pixels.fill(WHITE)
    rig.pixels.set_current(0, 5)
    assert str(rig.chain.shown) == "#ffffff/5 #ffffff/31"


def test_the_limit_lowers_the_level_and_keeps_the_pwm_steps():
    rig = make_rig("LC8822", 1, hd=True, max_milliamps=60 * 2 / 31 + 0.001)
    rig.pixels[0] = WHITE
    assert rig.chain.levels == [2]
    assert rig.chain.colors[0][0] >= 254


@given(
    colors=st.lists(st.tuples(*[st.integers(0, 255)] * 3), min_size=3, max_size=3),
    ceilings=st.lists(st.integers(0, 31), min_size=3, max_size=3),
)
def test_mixed_ceilings_are_within_a_step(colors, ceilings):
    rig = make_rig("LC8822", 3, hd=True)
    for led, ceiling in enumerate(ceilings):
        rig.pixels.set_current(led, ceiling)
    rig.pixels[:] = colors
    for color, ceiling, sent, level in zip(colors, ceilings, rig.chain.colors, rig.chain.levels):
        assert level <= ceiling
        ideal = [value * ceiling for value in color]
        assert [level * value for value in sent] == pytest.approx(ideal, abs=level)
