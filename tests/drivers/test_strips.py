"""What the common strips add: a white die, and two more ways to latch."""

import re

import pytest

from ledchain import SK6812, SK6812_SPI, parts
from ledchain._errors import SOLD_AS, constant_for
from ledchain_tools import ClockedChain, SingleWireChain, VirtualPin, VirtualSPI
from ledchain_tools._hardware.catalog import PARTS

from ..datasheets import SINGLE_WIRE
from ..rig import WHITE, make_rig
from ..runtimes import ROOT


@pytest.mark.parametrize("kind", ["SK6812", "SK6812_SPI", "SK6812_PIO"])
def test_an_rgbw_part_implies_four_channels_and_budgets_the_white(kind):
    rig = make_rig(kind, 10, part=parts.SK6812_RGBW)
    rig.pixels.fill((255, 255, 255, 255))
    assert (rig.pixels.bpp, rig.pixels.milliamps) == (4, 10 * (1 + 4 * 20))
    rig.pixels.max_milliamps = 110
    rig.pixels.fill((0, 0, 0, 255))
    assert rig.chain.colors == [(0, 0, 0, 127)] * 10  # 100 of 200 mA
    assert rig.chain.violations == []
    with pytest.raises(ValueError, match="GRBW"):
        make_rig(kind, 10, part=parts.SK6812_RGBW, pixel_order="GRB")


@pytest.mark.parametrize(("part", "channel_ma"), [(parts.APA102, 26.5), (parts.SK9822, 20)])
@pytest.mark.parametrize("end_frame", ["ones", "zeros"])
@pytest.mark.parametrize("n", [1, 200])
def test_the_clocked_strips(part, channel_ma, end_frame, n):
    rig = make_rig("LC8822", n, part=part, end_frame=end_frame)
    for color in (1, 2, 3), WHITE:
        rig.pixels.fill(color)
    assert [frame.colors for frame in rig.chain.frames] == [[(1, 2, 3)] * n, [WHITE] * n]
    assert (rig.pixels.milliamps, rig.chain.violations) == (n * (1 + 3 * channel_ma), [])


@pytest.mark.parametrize("n", [1, 60, 200])
@pytest.mark.parametrize("filler", [b"\0", b"\xff"])
def test_an_apa102_needs_no_zeros_but_half_a_clock_per_led(n, filler):
    def send(part, end_bytes):
        spi = VirtualSPI(ClockedChain(n, part=part))
        for blue in (1, 2):
            spi.try_lock()
            spi.write(bytes(4) + bytes([255, blue, 0, 0]) * n + filler * end_bytes)
            spi.unlock()
        return [frame.colors[-1][2] for frame in spi.chain.frames], set(spi.chain.violation_counts)

    enough = -(-n // 16)
    assert send(parts.APA102, enough) == ([1, 2], set())
    assert "latch" in send(parts.SK9822, enough)[1]
    if n > 1:
        assert "end frame" in send(parts.APA102, enough - 1)[1]


@pytest.mark.parametrize("color", [(255, 0, 0), (0, 128, 128), WHITE])
def test_a_ws2815_stays_within_its_limit_whatever_the_colour(color):
    rig = make_rig("SK6812_SPI", 100, part=parts.WS2815, max_milliamps=700)
    rig.pixels.fill(color)
    # Its colours are in series, so the brightest one decides the current.
    real_ma = sum(2.1 + 15 * max(sent) / 255 for sent in rig.chain.colors)
    assert 210 < real_ma <= rig.pixels.milliamps + 1e-9 <= 700 + 1e-9


def test_sk6812_refuses_a_part_that_cannot_read_its_pulses():
    slow = parts.WS2811_400KHZ
    with pytest.raises(ValueError, match=r"400kHz cannot read.*SK6812_SPI or SK6812_PIO"):
        make_rig("SK6812", 1, part=slow)
    with pytest.raises(ValueError, match="cannot read"):
        SK6812("a real pin, which is not even opened", 1, part=slow)
    chain = SingleWireChain(1, part=slow)
    slow_pin = VirtualPin(chain, zero_high_ns=500, one_high_ns=1200, period_ns=2500)
    SK6812(slow_pin, 1, part=slow)[0] = (1, 2, 3)
    assert (chain.colors, chain.violations) == ([(1, 2, 3)], [])


@pytest.mark.parametrize("name", sorted(set(SINGLE_WIRE) - {"WS2811_400KHZ"}))
def test_sk6812_takes_every_800_khz_part_even_if_it_is_out_of_spec(name):
    rig = make_rig("SK6812", 1, part=getattr(parts, name))
    rig.pixels[0] = (1, 2, 3)
    assert rig.chain.colors == [(1, 2, 3)]


@pytest.mark.parametrize("kind", ["SK6812", "SK6812_SPI", "SK6812_PIO"])
def test_a_ws2814_takes_its_white_first(kind):
    rig = make_rig(kind, 1, part=parts.WS2814, wired_order="RGBW")
    for _ in range(2):
        rig.pixels[0] = (1, 2, 3, 4)
    assert rig.chain.colors == [(4, 1, 2, 3)]
    # neopixel_write leaves 547 ns after a 1, where this part needs 580.
    assert set(rig.chain.violation_counts) == ({"1 low"} if kind == "SK6812" else set())


@pytest.mark.parametrize(
    ("name", "constant"),
    [
        ("WS2812", "WS2812B"),
        ("ws2812b", "WS2812B"),
        ("WS2812B_V5", "WS2812B"),
        ("NeoPixel", "WS2812B"),
        ("neopixel_rgbw", "SK6812_RGBW"),
        ("SK6805MINI_E_001", "SK6805_MINI_E"),
        ("mini_e", "SK6812_MINI_E"),
        ("GS8208", "WS2815"),
        ("sm16703p", "WS2811"),
        ("WS2814_RGBW", "WS2814"),
        ("WS2811 400kHz", "WS2811_400KHZ"),
        ("SK6812SIDE-A", "SK6812_SIDE_A"),
        ("DotStar", "APA102"),
        ("LC8822", "LC8822_2020"),
    ],
)
def test_a_name_that_people_use_leads_to_its_part(name, constant):
    with pytest.raises(AttributeError, match=rf"Write parts\.{constant}$"):
        getattr(parts, name)
    with pytest.raises(TypeError, match=rf"part=parts\.{constant}$"):
        SK6812(None, 1, part=name)


@pytest.mark.parametrize("name", ["SK6812", "sk6812_rgb"])
def test_a_familys_name_leads_to_all_of_its_parts(name):
    family = "SK6812_5050, SK6812_EC20, SK6812_EC3210F, SK6812_MINI_E, SK6812_RGBW, SK6812_SIDE_A$"
    with pytest.raises(AttributeError, match=f"Choose from {family}"):
        getattr(parts, name)
    with pytest.raises(TypeError, match=f"one of {family}"):
        SK6812(None, 1, part=name)


def test_each_parts_own_names_lead_to_it():
    for constant, part in PARTS.items():
        assert constant_for(constant.lower()) == constant_for(part.name) == constant


def test_the_manual_has_the_same_names():
    page = (ROOT / "docs" / "parts.rst").read_text(encoding="utf-8").upper()
    for constant, *words in map(str.split, SOLD_AS.splitlines()):
        rows = "".join(re.sub("[-_ ]", "", row) for row in page.splitlines() if constant in row)
        assert [word for word in words if word not in rows] == []


def test_the_manuals_way_out_for_a_ws2811_sends_a_longer_one():
    page = (ROOT / "docs" / "troubleshooting.rst").read_text(encoding="utf-8")
    spi = VirtualSPI(None)
    part = eval(re.search(r"part = (parts.SingleWirePart.*)", page)[1])
    SK6812_SPI(spi, 1, part=part).fill(0xF00000)
    assert spi.last_write.hex().strip("0") == "eeee" + "8" * 20
