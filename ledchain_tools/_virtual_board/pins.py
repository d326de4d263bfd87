"""What all the stand-ins share."""

from __future__ import annotations

from dataclasses import dataclass
from types import ModuleType
from typing import TypeVar

DeviceT = TypeVar("DeviceT", bound="Device")


@dataclass(frozen=True)
class Pin:
    id: str

    def __repr__(self) -> str:
        return f"board.{self.id}"


def name_of(pin: object) -> str:
    if not isinstance(pin, Pin):
        raise TypeError(f"pin must be of type Pin, not {type(pin).__name__}")
    return pin.id


class Device:
    def deinit(self) -> None:
        pass

    def __enter__(self: DeviceT) -> DeviceT:
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()


def module(name: str, **members: object) -> ModuleType:
    made = ModuleType(name)
    vars(made).update(members)
    return made
