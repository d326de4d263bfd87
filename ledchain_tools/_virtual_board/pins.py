"""What all the stand-ins share."""

from __future__ import annotations

import gc
import sys
from dataclasses import dataclass
from string import digits
from types import ModuleType
from typing import TypeVar
from weakref import ref

from adafruit_pixelbuf import PixelBuf

from .wiring import caller_of_type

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


class Claims:
    """A board gives each pin to one user at a time, and Blinka does not mind.

    So a pin is given again, with a warning, if its user was dropped or one chain follows another.
    """

    def __init__(self) -> None:
        self._owners: dict[str, tuple[ref[object], bool]] = {}

    def take(self, pin: object, owner: object, count: int = 1) -> None:
        """The pin, and with a ``count`` those whose numbers follow it."""
        first = name_of(pin)
        prefix = first.rstrip(digits)
        number = first[len(prefix) :]
        names = [first, *(f"{prefix}{int(number) + k}" for k in range(1, count if number else 0))]
        is_for_a_chain = caller_of_type(PixelBuf) is not None
        if name := next((name for name in names if name in self._owners), None):
            last_owner, was_for_a_chain = self._owners[name]
            gc.collect()
            if last_owner() and not (is_for_a_chain and was_for_a_chain):
                raise ValueError(f"{name} in use")
            warning = (
                f"a board would stop here with '{name} in use'. Call deinit() on its last user"
            )
            print(f"Warning: {warning}", file=sys.stderr)
        self._owners.update(dict.fromkeys(names, (ref(owner), is_for_a_chain)))

    def release(self, owner: object) -> None:
        self._owners = {name: each for name, each in self._owners.items() if each[0]() is not owner}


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
