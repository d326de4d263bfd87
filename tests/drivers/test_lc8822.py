import pytest

from ledchain import LC8822
from ledchain_tools import ClockedChain, VirtualSPI

from ..rig import BLACK, WHITE, make_rig


def test_brightness_scales_the_colour_and_not_the_header():
    rig = make_rig("LC8822", 1)
    rig.pixels[0] = (200, 100, 50)
    rig.pixels.brightness = 0.5
    assert rig.port.last_write.hex(" ", -4) == "00000000 ff193264 ffffffff 00000000 00"


@pytest.mark.parametrize(("end_frame", "ones"), [("ones", b"\xff" * 4), ("zeros", b"")])
@pytest.mark.parametrize(("n", "zeros"), [(1, 5), (16, 5), (17, 6), (144, 13), (1024, 68)])
def test_the_end_frame_latches_every_led(end_frame, ones, n, zeros):
    rig = make_rig("LC8822", n, end_frame=end_frame, current=3)
    rig.pixels.fill((1, 2, 3))
    assert rig.port.last_write == bytes(4) + b"\xe3\3\2\1" * n + ones + bytes(zeros)
    assert (rig.chain.colors, rig.chain.violations) == ([(1, 2, 3)] * n, [])


@pytest.mark.parametrize(("end_frame", "extra"), [("ones", WHITE), ("zeros", BLACK)])
def test_the_led_beyond_the_declared_length(end_frame, extra):
    chain = ClockedChain(3)
    LC8822(VirtualSPI(chain), 2, end_frame=end_frame).fill(0x010203)
    assert chain.colors[2] == extra


def test_colour_brightness_and_current_leave_each_other_alone():
    rig = make_rig("LC8822", 4, current=7)
    pixels = rig.pixels
    pixels.set_current(-1, 31)
    pixels.set_current(slice(0, 2), 0)
    pixels.fill((200, 100, 50))
    pixels.brightness = 0.5
    assert rig.chain.levels == [pixels.get_current(led) for led in range(4)] == [0, 0, 7, 31]
    pixels.current = 12
    assert (pixels.current, rig.chain.levels) == (12, [12] * 4)
    assert (pixels[-1], rig.chain.colors[-1]) == ((200, 100, 50), (100, 50, 25))
    assert len(rig.chain.frames) == 5


@pytest.mark.parametrize(
    ("action", "error"),
    [
        (lambda p: setattr(p, "current", 32), ValueError),
        (lambda p: setattr(p, "current", 0.5), TypeError),
        (lambda p: p.set_current(0, -1), ValueError),
        (lambda p: p.set_current(2, 1), IndexError),
        (lambda p: p.set_current("0", 1), TypeError),
        (lambda p: p.get_current(-3), IndexError),
        (lambda p: p.get_current(slice(1)), TypeError),
    ],
)
def test_a_refused_level_changes_nothing(action, error):
    rig = make_rig("LC8822", 2, current=5)
    with pytest.raises(error):
        action(rig.pixels)
    assert (rig.pixels.current, rig.pixels.get_current(0), rig.chain.frames) == (5, 5, [])


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"baudrate": 16_666_667}, ValueError),
        ({"baudrate": 30_000_000}, ValueError),
        ({"baudrate": 0}, ValueError),
        ({"baudrate": 4e6}, TypeError),
        ({"current": 32}, ValueError),
        ({"end_frame": "one"}, ValueError),
        ({"end_frame": 1}, TypeError),
        ({"pixel_order": "GRBW"}, ValueError),
    ],
)
def test_wrong_arguments(options, error):
    with pytest.raises(error, match=next(iter(options))):
        make_rig("LC8822", 1, **options)


def test_the_fastest_clock_is_in_spec():
    rig = make_rig("LC8822", 1, baudrate=16_666_666)
    rig.pixels.show()
    assert (len(rig.chain.frames), rig.chain.violations) == (1, [])


def test_a_bus_that_rounds_up_past_the_limit_is_refused():
    with pytest.raises(RuntimeError, match="24000000"):
        LC8822(VirtualSPI(None, real_rate=lambda asked: 24e6), 1, baudrate=16_000_000)


def test_a_bitbanged_bus_has_no_frequency(monkeypatch):
    monkeypatch.delattr(VirtualSPI, "frequency")
    rig = make_rig("LC8822", 1)
    rig.pixels[0] = WHITE
    assert rig.chain.colors == [WHITE]
