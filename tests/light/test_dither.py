"""Dithering, seen from the virtual chain over several frames."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain import parts

from ..rig import BLACK, WHITE, make_rig

BYTES = st.integers(0, 255)
COLORS = st.tuples(BYTES, BYTES, BYTES)


def frames_of(rig, count):
    rig.chain.frames.clear()
    for _ in range(count):
        rig.pixels.show()
    return [frame.colors for frame in rig.chain.frames]


def mean_of(frames, led):
    return [sum(frame[led][k] for frame in frames) / len(frames) for k in range(len(frames[0][0]))]


@given(
    bits=st.integers(1, 4),
    colors=st.lists(COLORS, min_size=1, max_size=4),
    gamma=st.none() | st.floats(0.5, 3),
    balance=st.just(WHITE) | st.tuples(st.integers(2, 255), BYTES, BYTES),
    brightness=st.floats(0, 1),
    frames_before=st.integers(0, 5),
)
def test_any_run_of_frames_averages_to_the_light(
    kind, bits, colors, gamma, balance, brightness, frames_before
):
    light = {"gamma": gamma, "white_balance": balance, "brightness": brightness}
    rig = make_rig(kind, len(colors), dither=bits, **light)
    rig.pixels.fill((99, 150, 201))  # which leaves errors of its own
    rig.pixels[:] = colors
    frames = frames_of(rig, frames_before + 2**bits)[frames_before:]
    for led, color in enumerate(colors):
        ideal = [(v / 255) ** (gamma or 1) * white * brightness for v, white in zip(color, balance)]
        assert mean_of(frames, led) == pytest.approx(ideal, abs=0.501 / 2**bits)
        assert all(frame[led] == pytest.approx(ideal, abs=1) for frame in frames)


@pytest.mark.parametrize(("bits", "at_least"), [(0, 52), (3, 200)])
def test_the_levels_of_a_dim_ramp(bits, at_least):
    rig = make_rig("SK6812_SPI", 256, gamma=2.2, brightness=0.2, dither=bits)
    rig.pixels[:] = [(value, 0, 0) for value in range(256)]
    frames = frames_of(rig, 8)
    assert len({mean_of(frames, led)[0] for led in range(256)}) >= at_least


def test_black_stays_black(kind):
    rig = make_rig(kind, 16, dither=4, brightness=0.31)
    rig.pixels.fill((7, 8, 9))
    rig.pixels.fill(0)
    assert frames_of(rig, 16) == [[BLACK] * 16] * 16


@pytest.mark.parametrize("bits", [1, 2, 3, 4])
def test_a_fill_does_not_pulse(bits):
    rig = make_rig("SK6812", 16, bpp=4, wired_order="GRBW", dither=bits, brightness=0.5)
    rig.pixels.fill((3, 0, 0, 1))
    for frame in frames_of(rig, 4):
        assert [sum(channel) for channel in zip(*frame)] == [24, 0, 0, 8]


@given(
    bits=st.integers(1, 4),
    colors=st.lists(COLORS, min_size=1, max_size=8),
    brightness=st.just(1) | st.floats(0, 1),
    level=st.integers(0, 31),
    share=st.floats(0, 1.1),
)
def test_no_single_frame_is_over_the_budget(kind, bits, colors, brightness, level, share):
    rig = make_rig(kind, len(colors), dither=bits, gamma=2.2, brightness=brightness)
    idle_ma = rig.pixels.milliamps
    if kind == "LC8822":
        rig.pixels.set_current(0, level)
    rig.pixels[:] = colors
    budget_ma = rig.pixels.max_milliamps = idle_ma + share * max(0, rig.chain.milliamps - idle_ma)
    for _ in range(2**bits):
        rig.pixels.show()
        assert rig.chain.milliamps <= budget_ma + 1e-9


def test_dim_leds_still_dither_beside_bright_ones_under_the_limit():
    rig = make_rig("SK6812", 2, dither=3, max_milliamps=2 + 39 / 2)
    rig.pixels[:] = [WHITE, (3, 0, 0)]
    frames = frames_of(rig, 8)
    assert mean_of(frames, 0) == pytest.approx([127] * 3, abs=3)
    assert mean_of(frames, 1)[0] == pytest.approx(1.5, abs=0.2)


def test_it_is_a_property_that_is_off_by_default(kind):
    rig = make_rig(kind, 1, brightness=0.5)
    rig.pixels[0] = (1, 0, 0)
    assert rig.pixels.dither == 0
    rig.pixels.dither = 1
    assert (rig.pixels.dither, mean_of(frames_of(rig, 2), 0)) == (1, [0.5, 0, 0])
    rig.pixels.dither = 0
    assert (rig.pixels.dither, frames_of(rig, 2)) == (0, [[BLACK]] * 2)


@pytest.mark.parametrize(("bits", "error"), [(5, ValueError), (-1, ValueError), (2.0, TypeError)])
def test_a_wrong_number_of_bits(kind, bits, error):
    with pytest.raises(error, match=r"dither.*0 \(off\) to 4"):
        make_rig(kind, 1, dither=bits)


def test_it_is_refused_with_hd():
    with pytest.raises(ValueError, match="dither=2 cannot be used with hd"):
        make_rig("LC8822", 1, hd=True, dither=2)
    pixels = make_rig("LC8822", 1, hd=True).pixels
    with pytest.raises(ValueError, match="hd"):
        pixels.dither = 1
    assert pixels.dither == 0


@pytest.mark.parametrize(("before", "after"), [(1, 3), (3, 1), (4, 2)])
@pytest.mark.parametrize("light", [{}, {"max_milliamps": 500}], ids=str)
def test_a_change_of_depth_takes_effect(before, after, light):
    rig = make_rig("SK6812", 1, brightness=0.125, dither=before, auto_write=False, **light)
    rig.pixels.fill((85, 0, 0))
    rig.pixels.dither = after
    for _ in range(16):
        rig.pixels.show()
    mean = sum(frame.colors[0][0] for frame in rig.chain.frames) / 16
    assert mean == {1: 10.5, 2: 10.75, 3: 10.625}[after]  # 85 / 8, to the nearest step


@pytest.mark.parametrize("bits", [1, 2, 4])
@pytest.mark.parametrize(("value", "limit_ma"), [(255, 420), (255, 371), (30, 380)])
def test_a_limit_with_no_room_for_dithering_keeps_the_leds_lit(bits, value, limit_ma):
    rig = make_rig("SK6812", 300, part=parts.WS2812B, max_milliamps=limit_ma, dither=bits)
    rig.pixels.fill((value,) * 3)
    # 300 mA are for the dark LEDs, and each step of white takes 70.6 more.
    assert max(rig.chain.colors) == (1, 1, 1) and rig.chain.milliamps <= limit_ma
