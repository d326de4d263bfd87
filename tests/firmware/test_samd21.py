"""The smallest boards, on real firmware, with the library as the bundle compiles it."""

import pytest

from .boards import SAMD21

pytestmark = pytest.mark.firmware
BOARD = SAMD21

both_ways = pytest.mark.parametrize("in_module", [False, True])
GRB = bytes([128, 64, 192])


def frames_of(run):
    return [transfer.data for transfer in run.transfers]


@both_ways
@pytest.mark.parametrize("part", ["WS2812B", "SK6812_MINI_E"])
def test_sk6812(part, in_module):
    run = BOARD.light_up("SK6812", f"part=parts.{part}", in_module=in_module)
    assert frames_of(run) == [GRB * 8]
    assert int(run.lines[-1]) >= 3600


def test_a_part_of_another_family():
    assert frames_of(BOARD.light_up("SK6812", "part=parts.WS2811")) == [bytes([64, 128, 192]) * 8]


def test_another_order():
    run = BOARD.light_up("SK6812", "part=parts.WS2812B, pixel_order='BRG'")
    assert frames_of(run) == [bytes([192, 64, 128]) * 8]


@both_ways
def test_the_current_limit(in_module):
    run = BOARD.light_up("SK6812", "part=parts.WS2812B, max_milliamps=100", in_module=in_module)
    [frame] = frames_of(run)
    # 92 mA are 146 steps for each LED, where 384 were asked for.
    assert list(frame) == pytest.approx([value * 146 / 384 for value in GRB] * 8, abs=1)
    assert 8 + 20 * sum(frame) / 255 <= 100
    assert int(run.lines[-1]) >= 1800


@both_ways
def test_lc8822(in_module):
    run = BOARD.light_up("LC8822", "part=parts.APA102", in_module=in_module)
    assert frames_of(run) == [bytes(4) + bytes([255, 192, 128, 64]) * 8 + b"\xff" * 4 + bytes(5)]
    assert int(run.lines[-1]) >= 1000


@pytest.mark.parametrize(
    ("driver", "n", "options"),
    [
        ("SK6812", 300, "part=parts.WS2812B"),
        ("SK6812", 80, "part=parts.WS2812B, max_milliamps=400"),
        ("LC8822", 24, "part=parts.APA102"),
    ],
)
def test_the_manuals_longest_chains_fit(driver, n, options):
    [frame] = frames_of(BOARD.light_up(driver, options, n=n))
    assert len(frame) >= 3 * n and frame[3 * n - 1]


def test_the_drive_has_room_for_a_program():
    assert BOARD.run("pass").free_drive_bytes >= 1024
