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
        ("SK6812", {"part": "mine"}, TypeError, "not the text 'mine'.*WS2812B"),
        ("SK6812", {"part": parts.LC8822_2020}, TypeError, "single-wire.*2020-6, use LC8822"),
        ("SK6812_SPI", {"part": parts.LC8822_2020}, TypeError, "^SK6812_SPI needs a single-wire"),
        ("LC8822", {"part": parts.SK6812_EC20}, TypeError, "SK6812-EC20, use SK6812 or"),
        ("SK6812_SPI", {"max_milliamps": 500}, ValueError, "=500.*draws 600 mA.*fewer LEDs"),
        ("SK6812", {"pixel_order": "grb"}, ValueError, "write 'GRB', not 'grb'"),
        ("SK6812", {"pixel_order": "GRB", "bpp": 4}, ValueError, "on RGBW LEDs, such as 'GRBW'"),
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


def test_an_unknown_part_is_answered_with_all_of_them():
    with pytest.raises(AttributeError, match="no 'WS2801'") as raised:
        _ = parts.WS2801
    named = str(raised.value).partition("Choose from ")[2].split(", ")
    assert named == [
        name for name in dir(parts) if hasattr(getattr(parts, name), "order") and name.isupper()
    ]


def changed(part, field, value):
    if field.startswith("timing."):
        return part._replace(timing=part.timing._replace(**{field[7:]: value}))
    return part._replace(**{field: value})


@pytest.mark.parametrize(
    ("field", "value", "error"),
    [
        ("channel_ma", (12, 12, 12), TypeError),
        ("channel_ma", "20", TypeError),
        ("idle_ma", None, TypeError),
        ("idle_ma", -1, ValueError),
        ("idle_ma", float("nan"), ValueError),
        ("order", None, TypeError),
        ("order", "grb", ValueError),
        ("order", "GRG", ValueError),
        ("timing", (1200, 300), TypeError),
        ("timing.zero_high_ns", 300, TypeError),
        ("timing.one_high_ns", (900, 600), ValueError),
        ("timing.zero_low_ns", (700, 1000), TypeError),
        ("timing.reset_us", "280", TypeError),
        ("clock_pulse_ns", -1, ValueError),
        ("setup_ns", (10,), TypeError),
    ],
)
def test_a_wrong_field_of_ones_own_part_is_named(kind, field, value, error):
    part = parts.APA102 if kind == "LC8822" else parts.WS2812B
    if field.split(".")[0] not in part._fields:
        part, kind = (parts.WS2812B, "SK6812") if kind == "LC8822" else (parts.APA102, "LC8822")
    with pytest.raises(error, match=f"the part's {field} (must|takes)"):
        getattr(ledchain, kind)(make_port(kind, 1), 1, part=changed(part, field, value))
