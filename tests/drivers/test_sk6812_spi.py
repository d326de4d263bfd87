"""SK6812_SPI's wave, measured here against the datasheets as well as by the virtual chain."""

import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain import SK6812_SPI, parts
from ledchain_tools import SingleWireChain, VirtualSPI

from ..datasheets import SINGLE_WIRE, WS2814
from ..rig import run_python

COLORS = [(0xA5, 0x00, 0xFF), (0x01, 0x80, 0x5A)]


def divided(source_hz, step, rounding=math.ceil):
    return lambda asked: source_hz / (step * max(1, rounding(source_hz / asked / step)))


def from_list(rates_hz):
    return lambda asked: max([rate for rate in rates_hz if rate <= asked] or [min(rates_hz)])


#: The real rate, and whether the bus reports it.
PLATFORMS = {
    "RP2040": (divided(125e6, 2), True),
    "SAMD": (divided(48e6, 2), True),
    "SAMD rounding up": (divided(48e6, 2, math.floor), True),
    "nRF52840": (from_list([1e6, 2e6, 4e6, 8e6]), True),
    "ESP32": (divided(80e6, 1), True),
    "ESP32 rounding up": (divided(80e6, 1, round), True),
    "STM32F4": (from_list([84e6 / 2**n for n in range(1, 9)]), True),
    "Pi at 250": (divided(250e6, 2), False),
    "Pi at 400": (divided(400e6, 2), False),
    "Pi at 500": (divided(500e6, 2), False),
    "Pi 5": (divided(200e6, 2), False),
    "FT232H": (divided(30e6, 1, round), False),
}


def send(name, platform, **options):
    part = getattr(parts, name)
    real_rate, reports = PLATFORMS[platform]
    spi = VirtualSPI(SingleWireChain(2, part=part), real_rate=real_rate, reports_real_rate=reports)
    SK6812_SPI(spi, 2, part=part, **options)[:] = COLORS
    return spi


def wire_bits(spi):
    return "".join(f"{byte:08b}" for byte in spi.last_write)


def assert_in_spec(spi, windows):
    bit_ns = 1e9 / spi.real_rate_hz
    bits = wire_bits(spi)
    decoded = ""
    for high, low in re.findall("(1+)(0+)", bits):
        high_ns, low_ns = round(len(high) * bit_ns, 6), round(len(low) * bit_ns, 6)
        [bit] = [bit for bit in "01" if windows[bit][0][0] <= high_ns <= windows[bit][0][1]]
        assert low_ns >= windows[bit][1] and high_ns + low_ns >= windows["period"]
        decoded += bit
        assert low_ns < 20_000 or len(decoded) == 48
    order = "RGB" if spi.chain.part.name.startswith("WS2811") else "GRB"
    assert decoded == "".join(f"{color['RGB'.index(c)]:08b}" for color in COLORS for c in order)
    assert bits.index("1") * bit_ns > windows["reset"] < bits[::-1].index("1") * bit_ns
    assert (spi.write_count, spi.chain.colors, spi.chain.violations) == (1, COLORS, [])
    assert len(spi.last_write) >= 96


@pytest.mark.parametrize("platform", PLATFORMS)
@pytest.mark.parametrize("name", SINGLE_WIRE)
def test_every_part_is_in_spec_on_every_platform(name, platform):
    assert_in_spec(send(name, platform), SINGLE_WIRE[name][0])


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_ws2814s_lows_are_long_enough_on_every_platform(platform, monkeypatch):
    monkeypatch.setattr(parts, "WS2814", parts.WS2814._replace(order="GRB"))  # for COLORS
    assert_in_spec(send("WS2814", platform), WS2814)


@pytest.mark.parametrize("baudrate", [12_000_000, 16_000_000])
def test_a_board_that_gives_just_the_rate_asked_for_is_believed(baudrate):
    part = parts.SK6812_EC3210F
    spi = VirtualSPI(SingleWireChain(2, part=part), real_rate=float, reports_real_rate=True)
    SK6812_SPI(spi, 2, part=part, baudrate=baudrate)[:] = COLORS
    assert_in_spec(spi, SINGLE_WIRE["SK6812_EC3210F"][0])


@pytest.mark.parametrize("platform", PLATFORMS)
@given(
    name=st.sampled_from(["SK6812_MINI_E", "SK6812_EC3210F"]),
    baudrate=st.integers(10, 200).map(lambda n: n * 100_000) | st.integers(1_000_000, 20_000_000),
)
def test_a_given_rate_is_in_spec_or_refused(platform, name, baudrate):
    try:
        spi = send(name, platform, baudrate=baudrate)
    except ValueError as error:
        assert f"leave baudrate={baudrate} out" in str(error)
    else:
        assert_in_spec(spi, SINGLE_WIRE[name][0])


@pytest.mark.parametrize(
    ("platform", "baudrate", "zero", "one"),
    [
        # 1100 fits too, but its 608 ns are nearer an edge than the 912 of 1110.
        ("RP2040", None, "1000", "1110"),
        # Here 1110 would be 1000 ns, right on the edge.
        ("SAMD", None, "1000", "1100"),
        ("nRF52840", None, "10000", "11100"),
        ("SAMD", 8_000_000, "1100000000", "1111110000"),
    ],
)
def test_the_shortest_pattern_with_the_widest_margin(platform, baudrate, zero, one):
    bits = wire_bits(send("SK6812_MINI_E", platform, baudrate=baudrate))
    assert bits.lstrip("0").startswith(zero * 8 + one + zero + one)


def test_a_bus_with_no_fitting_rate_is_refused():
    spi = VirtualSPI(SingleWireChain(1), real_rate=lambda asked: 2e6)
    with pytest.raises(RuntimeError, match=r"SK6812MINI-E.*2000000"):
        SK6812_SPI(spi, 1)
    assert (spi.write_count, spi.locked) == (0, False)


def test_a_bus_with_no_frequency_is_refused(monkeypatch):
    monkeypatch.delattr(VirtualSPI, "frequency")
    with pytest.raises(RuntimeError, match="no frequency"):
        SK6812_SPI(VirtualSPI(None), 1)


@pytest.mark.parametrize(("baudrate", "error"), [(0, ValueError), (3.3e6, TypeError)])
def test_a_wrong_baudrate(baudrate, error):
    with pytest.raises(error, match="baudrate"):
        SK6812_SPI(VirtualSPI(None), 1, baudrate=baudrate)


@pytest.mark.parametrize(("platform", "phase"), [("RP2040", "1"), ("Espressif", "0")])
def test_only_an_rp2_leaves_phase_0(platform, phase):
    script = f"""
import sys, ledchain_cpython.bus
from tests.scripts.stand_in_pins.wire import Wire
import ledchain._chain
sys.platform = {platform!r}
spi = Wire()
spi.frequency = 3_289_473
spi.configure = lambda **settings: print(settings["phase"])
ledchain.SK6812_SPI(spi, 1).show()
"""
    assert run_python("-c", script).stdout.split()[-1] == phase


def test_a_users_own_part():
    timing = parts.Timing(2500, (350, 650), 1850, (1050, 1350), 1150, 5_000, 50)
    part = parts.SingleWirePart("a 400 kHz part", "RGB", 18, 1, timing)
    chain = SingleWireChain(2, part=part)
    SK6812_SPI(VirtualSPI(chain), 2, part=part)[:] = COLORS
    assert (chain.colors, chain.violations) == (COLORS, [])
    assert chain.measured_ns["period"][0] >= 2500
