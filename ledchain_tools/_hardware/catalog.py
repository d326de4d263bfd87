"""The parts by name, and the datasheet figures that only a desktop needs."""

from __future__ import annotations

import difflib
import math
import re
from dataclasses import dataclass, replace
from typing import Union

from ledchain import parts
from ledchain._errors import choices_for, constant_for
from ledchain.parts import ClockedPart, SingleWirePart

Part = Union[SingleWirePart, ClockedPart]

_BY_NAME: dict[str, Part] = {
    name: part
    for name, part in vars(parts).items()
    if isinstance(part, (SingleWirePart, ClockedPart))
}
COMMON_STRIPS = (
    *("WS2812B", "SK6812_5050", "SK6812_RGBW", "WS2811", "WS2811_400KHZ", "WS2813", "WS2814"),
    *("WS2815", "APA102", "SK9822"),
)
_SMALL_PACKAGES = sorted(
    (name for name in _BY_NAME if name not in COMMON_STRIPS),
    key=lambda name: isinstance(_BY_NAME[name], ClockedPart),
)
#: The small packages come first, so the default part wins where several fit a signal.
PARTS = {name: _BY_NAME[name] for name in (*_SMALL_PACKAGES, *COMMON_STRIPS)}


@dataclass(frozen=True)
class Package:
    """What a datasheet says about wiring."""

    pins: tuple[str, ...]
    size_mm: str
    resistor: str = "about 500 ohm"
    supply_v: tuple[float, float] = (3.7, 5.5)
    #: The lowest logic high, as a fraction of the supply.
    logic_high: float = 0.7
    #: The highest logic low, likewise.
    logic_low: float = 0.3
    #: How far above the supply, or below ground, an input may go.
    logic_over_v: float = 0.5
    #: Where the sheet is unclear or silent about the logic high.
    logic_note: str = ""
    #: What most strips of it run on.
    usual_supply_v: float = 5
    #: The most that its logic runs on, if it makes that from a higher supply.
    regulated_v: float = math.inf
    #: Whether one colour draws as much as white.
    has_colors_in_series: bool = False
    #: What else someone who wires it must know.
    remark: str = ""
    #: How often it repaints an LED, and the most that its pins may warm to, if its sheet says.
    pwm_hz: float = math.inf
    hottest_pin_c: int | None = None

    def logic_supply_v(self, supply_v: float) -> float:
        return min(supply_v, self.regulated_v)

    def high_range_v(self, supply_v: float) -> tuple[float, float]:
        """The lowest and the highest voltage that the input takes as a high."""
        logic_v = self.logic_supply_v(supply_v)
        return round(self.logic_high * logic_v, 6), logic_v + self.logic_over_v

    def low_range_v(self, supply_v: float) -> tuple[float, float]:
        return -self.logic_over_v, round(self.logic_low * self.logic_supply_v(supply_v), 6)


_STRIP_WITH_CLOCK = Package(
    ("SDI", "CKI", "GND", "VCC", "CKO", "SDO"),
    "5.0x5.0",
    resistor="33 ohm (27 to 51)",
    supply_v=(0, 5.5),
    logic_over_v=0.3,
)
_WS2811 = Package(
    ("OUTR", "OUTG", "OUTB", "GND", "DOUT", "DIN", "SET", "VDD"),
    "varies",
    supply_v=(3.7, 24),
    usual_supply_v=12,
    regulated_v=5,
    logic_note="its logic runs on 5 V, so never give DIN 12 V",
    remark="On a 12 V strip, one pixel is usually three LEDs: count pixels. Some strings are 5 V",
)
_BACKUP_INPUT = "Join the first LED's BIN to ground"
_MINI_E = Package(("VDD", "DOUT", "GND", "DIN"), "3.2x2.8", pwm_hz=1200, hottest_pin_c=40)
_SIDE_A = Package(("DIN", "VDD", "DOUT", "GND"), "4.0x2.0", pwm_hz=1200, hottest_pin_c=60)
_EC20 = Package(("VDD", "DOUT", "GND", "DIN"), "2.0x2.0", pwm_hz=1200)
_EC3210F = Package(
    ("GND", "DOUT", "DIN", "VDD"),
    "3.2x1.0",
    logic_high=2.6 / 5,
    logic_low=1.7 / 5,
    logic_note='the sheet prints "2.6*VDD", read as 2.6 V at 5 V',
    pwm_hz=4000,
    hottest_pin_c=60,
)
_PACKAGES: dict[Part, Package] = {
    **dict.fromkeys((parts.SK6812_MINI_E, parts.SK6805_MINI_E), _MINI_E),
    **dict.fromkeys((parts.SK6812_SIDE_A, parts.SK6805_SIDE_A), _SIDE_A),
    **dict.fromkeys((parts.SK6812_EC20, parts.SK6805_EC20), _EC20),
    **dict.fromkeys((parts.SK6812_EC3210F, parts.SK6805_EC3210F), _EC3210F),
    parts.LC8822_2020: Package(
        ("VCC", "CKO", "SDO", "SDI", "CKI", "GND"),
        "2.0x2.0",
        resistor="33 ohm (27 to 51)",
        supply_v=(0, 5.5),
        logic_over_v=0.3,
        logic_note="the sheet gives none, so 0.7 x the supply is assumed",
        pwm_hz=1200,
        hottest_pin_c=50,
    ),
    parts.WS2812B: Package(("VDD", "DOUT", "GND", "DIN"), "5.0x5.0", supply_v=(3.7, 5.3)),
    parts.WS2811: _WS2811,
    parts.WS2811_400KHZ: _WS2811,
    parts.WS2814: replace(
        _WS2811, pins=(), remark="One pixel is usually 3 LEDs at 12 V, or 6 at 24 V: count pixels"
    ),
    parts.WS2813: Package(
        ("NC", "VDD", "DOUT", "DIN", "GND", "BIN"),
        "5.0x5.0",
        supply_v=(3.7, 5.3),
        remark=_BACKUP_INPUT,
    ),
    parts.WS2815: Package(
        ("VCC", "VDD", "DOUT", "DIN", "GND", "BIN"),
        "5.0x5.0",
        supply_v=(9.5, 13),
        usual_supply_v=12,
        regulated_v=5,
        logic_note="its logic runs on 5 V, so never give DIN 12 V",
        has_colors_in_series=True,
        remark=_BACKUP_INPUT,
    ),
    parts.SK6812_5050: Package(("VDD", "DOUT", "GND", "DIN"), "5.0x5.0"),
    parts.SK6812_RGBW: Package(("VDD", "DOUT", "GND", "DIN"), "5.0x5.0"),
    parts.APA102: _STRIP_WITH_CLOCK,
    parts.SK9822: replace(
        _STRIP_WITH_CLOCK,
        supply_v=(0, 5.3),
        logic_note="the sheet gives none, so 0.7 x the supply is assumed",
    ),
}


def package_of(part: Part) -> Package:
    return _PACKAGES[part]


def _key(name: str) -> str:
    return re.sub(r"[-_\s]", "", name).upper()


def find_part(name: str) -> Part | None:
    """The part with this name in ``parts`` or in its datasheet, however it is spelled."""
    for constant, part in PARTS.items():
        if _key(name) in (_key(constant), _key(part.name)):
            return part
    return {"LC8822": parts.LC8822_2020, "APA102C": parts.APA102}.get(_key(name))


_CANNOT_DRIVE = ("WS2801", "WS2805", "WS2816", "TM1814", "HD108")


def advice_for_unknown(name: str) -> str:
    key = _key(name)
    if chip := next((chip for chip in _CANNOT_DRIVE if key.startswith(chip)), None):
        return f"ledchain cannot drive the {chip}, which has another protocol"
    constants = {_key(constant): constant for constant in PARTS}
    guesses = [constant] if (constant := constant_for(name)) else []
    if not key.startswith("SK68"):  # whose parts differ in a few letters, and by much
        guesses += [constants[each] for each in difflib.get_close_matches(key, constants, 1, 0.75)]
    if guesses:
        return f"did you mean {guesses[0]}? 'ledchain plan' lists all the parts"
    return f"choose from {choices_for(name)}"
