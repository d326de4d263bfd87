"""Testing your own code on a virtual chain. Run it with: pytest ledchain_pytest.py"""

from ledchain import SK6812_SPI, parts
from ledchain_tools import SingleWireChain, VirtualSPI


def show_level(pixels, fraction):
    """The code under test: a bar of green."""
    lit = round(fraction * len(pixels))
    pixels[:] = [(0, 255, 0)] * lit + [(0, 0, 0)] * (len(pixels) - lit)


def test_half_a_bar():
    chain = SingleWireChain(4, part=parts.WS2812B)
    pixels = SK6812_SPI(VirtualSPI(chain), 4, part=parts.WS2812B, brightness=0.5)

    show_level(pixels, 0.5)

    assert chain.colors == [(0, 127, 0), (0, 127, 0), (0, 0, 0), (0, 0, 0)]
    assert chain.milliamps < 25
    assert chain.violations == []
