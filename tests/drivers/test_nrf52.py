"""What only an nRF52 cannot send. tests/firmware shows the same on the real firmware."""

import sys
import warnings

import pytest

from ledchain import SK6812_SPI, parts
from ledchain_tools import VirtualSPI

from ..rig import make_rig


@pytest.fixture(autouse=True)
def _on_an_nrf(monkeypatch):
    monkeypatch.setattr(sys, "platform", "nRF52840")


@pytest.mark.parametrize(("part", "most_leds"), [(parts.WS2812B, 1365), (parts.SK6812_RGBW, 1023)])
def test_a_pin_takes_no_more_bits_than_its_pwm_can_count(part, most_leds):
    make_rig("SK6812", most_leds, part=part)
    with pytest.raises(RuntimeError, match=r"at most 1365 RGB or 1023 RGBW.*SK6812_SPI"):
        make_rig("SK6812", most_leds + 1, part=part)


def test_a_chain_that_is_too_long_for_the_pwms_heap_is_sent_in_a_loop(monkeypatch):
    def no_room(_):
        raise MemoryError

    monkeypatch.setattr("ledchain._arguments.bytearray", no_room, raising=False)
    assert len(make_rig("SK6812", 3000).pixels) == 3000


@pytest.mark.parametrize(
    ("n", "fastest_hz", "warns"), [(540, 32e6, False), (600, 32e6, True), (600, 8e6, False)]
)
def test_a_long_chain_on_the_first_bus_warns(n, fastest_hz, warns):
    rates_hz = [fastest_hz / 2**halvings for halvings in range(6)]
    spi = VirtualSPI(None, real_rate=lambda asked: max(hz for hz in rates_hz if hz <= asked))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        SK6812_SPI(spi, n)
    assert ["the second one" in str(each.message) for each in caught] == [True] * warns
