"""The parts by name, and the datasheet figures that only a desktop needs."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Union

from ledchain import parts
from ledchain.parts import ClockedPart, SingleWirePart

Part = Union[SingleWirePart, ClockedPart]

PARTS: dict[str, Part] = {
    name: part
    for name, part in vars(parts).items()
    if isinstance(part, (SingleWirePart, ClockedPart))
}


@dataclass(frozen=True)
class Package:
    """What a datasheet says about wiring."""

    pins: tuple[str, ...]
    size_mm: str
    resistor: str = "about 500 ohm"
    supply_v: tuple[float, float] = (3.7, 5.5)
    #: The lowest logic high, as a fraction of the supply.
    logic_high: float = 0.7
    #: How far above the supply an input may go.
    logic_over_v: float = 0.5
    #: Where the sheet is unclear or silent about the logic high.
    logic_note: str = ""

    def high_range_v(self, supply_v: float) -> tuple[float, float]:
        """The lowest and the highest voltage that the input takes as a high."""
        return round(self.logic_high * supply_v, 6), supply_v + self.logic_over_v


_STRIP_WITH_CLOCK = Package(
    ("SDI", "CKI", "GND", "VCC", "CKO", "SDO"),
    "5.0x5.0",
    resistor="33 ohm (27 to 51)",
    supply_v=(0, 5.5),
    logic_over_v=0.3,
)
_PACKAGES = {
    "MINI-E": Package(("VDD", "DOUT", "GND", "DIN"), "3.2x2.8"),
    "SIDE-A": Package(("DIN", "VDD", "DOUT", "GND"), "4.0x2.0"),
    "EC20": Package(("VDD", "DOUT", "GND", "DIN"), "2.0x2.0"),
    "EC3210F": Package(
        ("GND", "DOUT", "DIN", "VDD"),
        "3.2x1.0",
        logic_high=2.6 / 5,
        logic_note='the sheet prints "2.6*VDD", read as 2.6 V at 5 V',
    ),
    "2020-6": Package(
        ("VCC", "CKO", "SDO", "SDI", "CKI", "GND"),
        "2.0x2.0",
        resistor="33 ohm (27 to 51)",
        supply_v=(0, 5.5),
        logic_over_v=0.3,
        logic_note="the sheet gives none, so 0.7 x the supply is assumed",
    ),
    "WS2812B": Package(("VDD", "DOUT", "GND", "DIN"), "5.0x5.0", supply_v=(3.7, 5.3)),
    "5050": Package(("VDD", "DOUT", "GND", "DIN"), "5.0x5.0"),
    "RGBW": Package(("VDD", "DOUT", "GND", "DIN"), "5.0x5.0"),
    "APA102": _STRIP_WITH_CLOCK,
    "SK9822": replace(
        _STRIP_WITH_CLOCK,
        supply_v=(0, 5.3),
        logic_note="the sheet gives none, so 0.7 x the supply is assumed",
    ),
}


def package_of(part: Part) -> Package:
    return next(package for end, package in _PACKAGES.items() if part.name.endswith(end))


def _key(name: str) -> str:
    return re.sub(r"[-_\s]", "", name).upper()


def find_part(name: str) -> Part | None:
    """The part with this name in ``parts`` or in its datasheet, however it is spelled."""
    for constant, part in PARTS.items():
        if _key(name) in (_key(constant), _key(part.name)):
            return part
    return {"LC8822": parts.LC8822_2020, "APA102C": parts.APA102}.get(_key(name))
