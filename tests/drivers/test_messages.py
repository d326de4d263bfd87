"""A new user's mistakes: each error names the value, the limit and the way out."""

import pytest

import ledchain
from ledchain import parts

from ..rig import make_port


@pytest.mark.parametrize(
    ("kind", "options", "error", "words"),
    [
        ("SK6812", {"part": "SK6812MINI-E"}, TypeError, "'SK6812MINI-E'.*part=parts.SK6812_MINI_E"),
        ("LC8822", {"part": "lc8822_2020"}, TypeError, "part=parts.LC8822_2020"),
        ("SK6812", {"part": "mine"}, TypeError, "such as parts.SK6812_MINI_E, not 'mine'"),
        ("SK6812", {"part": parts.LC8822_2020}, TypeError, "single-wire.*2020-6, use LC8822"),
        ("SK6812_SPI", {"part": parts.LC8822_2020}, TypeError, "^SK6812_SPI needs a single-wire"),
        ("LC8822", {"part": parts.SK6812_EC20}, TypeError, "SK6812-EC20, use SK6812 or"),
        ("SK6812_SPI", {"max_milliamps": 500}, ValueError, "=500.*draws 600 mA.*fewer LEDs"),
        ("SK6812", {"pixel_order": "grb"}, ValueError, "write 'GRB', not 'grb'"),
        ("SK6812", {"pixel_order": "GRB", "bpp": 4}, ValueError, "bpp=4, such as 'GRBW'"),
        ("LC8822", {"pixel_order": "GRBW"}, ValueError, "such as 'BGR', not 'GRBW'"),
        ("SK6812", {"bpp": 24}, ValueError, "3 for RGB LEDs or 4 for RGBW LEDs, not 24"),
        ("SK6812", {"gamma": 0}, ValueError, "from 0.01 to 100, such as 2.2, not 0"),
        ("LC8822", {"current": 0.5}, TypeError, "whole number.*0 to 31, not 0.5"),
    ],
)
def test_a_wrong_argument(kind, options, error, words):
    with pytest.raises(error, match=words):
        getattr(ledchain, kind)(make_port(kind, 600), 600, **options)


def test_a_typo_in_an_import():
    with pytest.raises(ImportError, match=r"no 'SK6821'.*SK6812, SK6812_SPI"):
        from ledchain import SK6821  # noqa: F401
    with pytest.raises(AttributeError, match=r"no 'NeoPixel'.*SK6812, SK6812_SPI"):
        _ = ledchain.NeoPixel
    assert not hasattr(ledchain, "NeoPixel")
