"""An exception or a signal handler before each line of a frame, with each option of the light."""

import contextlib
import itertools

import pytest

from ledchain import parts
from ledchain_cpython.pixelbuf import WORKSPACE
from ledchain_cpython.turns import turns_on

from ..rig import KINDS, at_line, ctrl_c, make_rig

LIBRARY = ("ledchain.", "ledchain_cpython.")
BUDGET_MA = 20
BRIGHT, OTHER = [(200, 255, 200), (255, 200, 90)], [(0, 40, 250), (9, 0, 0)]
LIMIT = {"max_milliamps": BUDGET_MA}
TINT = {"part": parts.SK6812_RGBW, "white_from_rgb": (255, 190, 120)}
LIGHTS = {
    "plain": {"brightness": 0.9},
    "limit": LIMIT,
    "curve": {"gamma": 2.2, "white_balance": (255, 220, 180), **LIMIT},
    "dither": {"dither": 2, **LIMIT},
    "white": {**TINT, **LIMIT},
    "white and dither": {**TINT, "dither": 3, **LIMIT},
    "hd": {"hd": True, **LIMIT},
}
each_chain = pytest.mark.parametrize(
    ("kind", "light"),
    [
        (kind, light)
        for kind in KINDS
        for light in LIGHTS
        if not light.startswith("white" if kind == "LC8822" else "hd")
    ],
)


def rig_for(kind, light):
    strands = {"strands": 2} if kind == "SK6812_PIO" else {}
    rig = make_rig(kind, 2, auto_write=False, **strands, **LIGHTS[light])
    turns_on(rig.port).is_reentrant = True  # as on a Pi
    rig.pixels[:] = BRIGHT
    return rig


def light_of(frame):
    return [255 * fraction for color in frame.light for fraction in color]


def undisturbed(kind, light, colors):
    rig = rig_for(kind, light)
    rig.pixels[:] = colors
    rig.pixels.show()
    return pytest.approx(light_of(rig.chain.frames[-1]), abs=1.001 * bool(rig.pixels.dither))


def assert_kept_the_limit_and_ends_dark(rig):
    rig.pixels.deinit()
    assert not any(light_of(rig.chain.frames[-1]))
    part = rig.pixels.part
    for frame in rig.chain.frames if rig.pixels.max_milliamps else ():
        assert 2 * part.idle_ma + sum(light_of(frame)) / 255 * part.channel_ma <= BUDGET_MA + 1e-9
    assert rig.chain.violations == []


@each_chain
def test_an_exception_costs_only_its_frame(kind, light):
    other = undisturbed(kind, light, OTHER)
    for count in itertools.count():
        rig = rig_for(kind, light)
        with contextlib.suppress(KeyboardInterrupt), at_line(count, ctrl_c, LIBRARY) as acted:
            rig.pixels.show()
        if not acted:
            break
        rig.pixels[:] = OTHER
        rig.pixels.show()
        assert light_of(rig.chain.frames[-1]) == other
        assert_kept_the_limit_and_ends_dark(rig)
    assert count > 40


@each_chain
@pytest.mark.slow
def test_a_handlers_frame_leaves_the_interrupted_one_whole(kind, light):
    def handle():
        rig.pixels[:] = OTHER
        rig.pixels.show()

    bright, other = undisturbed(kind, light, BRIGHT), undisturbed(kind, light, OTHER)
    for count in itertools.count():
        rig = rig_for(kind, light)
        with at_line(count, handle, LIBRARY) as acted:
            rig.pixels.show()
        if not acted:
            break
        assert all(light_of(frame) in (bright, other) for frame in rig.chain.frames)
        assert light_of(rig.chain.frames[-1]) == other
        assert_kept_the_limit_and_ends_dark(rig)
    assert count > 40


def test_ctrl_c_before_each_line_of_deinit(kind):
    # Python gives no way to guard a function's first line.
    for count in itertools.count(1):
        rig = rig_for(kind, "dither")
        rig.pixels.show()
        with contextlib.suppress(KeyboardInterrupt), at_line(count, ctrl_c, LIBRARY) as acted:
            rig.pixels.deinit()
        if not acted:
            break
        assert not any(light_of(rig.chain.frames[-1]))
        with pytest.raises(RuntimeError, match="deinitialized"):
            rig.pixels.show()
    assert count > 40


def test_a_handlers_setting_is_not_lost_to_the_one_that_it_interrupts():
    def set_limit():
        rig.pixels.max_milliamps = BUDGET_MA

    lost = 0
    for count in itertools.count():
        rig = rig_for("SK6812", "plain")
        with at_line(count, set_limit, LIBRARY) as acted:
            rig.pixels.gamma = 2.2
        if not acted:
            break
        rig.pixels.show()
        lost += (rig.pixels.gamma, rig.chain.milliamps <= BUDGET_MA) != (2.2, True)
    assert lost == 0 < count


def test_a_setting_whose_frame_fails_is_refused(kind):
    rig = make_rig(kind, 2)
    rig.pixels.deinit()
    for name, value, before in ("gamma", 2.2, None), ("brightness", 0.5, 1), ("dither", 2, 0):
        with pytest.raises(RuntimeError):
            setattr(rig.pixels, name, value)
        assert getattr(rig.pixels, name) == before


def test_each_member_that_a_signal_handlers_frame_copies_exists():
    pixels = make_rig("LC8822", 2).pixels
    assert set(WORKSPACE) <= set(vars(pixels))
