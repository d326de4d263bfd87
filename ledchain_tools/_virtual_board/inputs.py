"""The buttons, knobs and touch pads that a program has opened, and what works them."""

from __future__ import annotations

import time
from bisect import bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from string import ascii_lowercase, digits, punctuation
from typing import NamedTuple

_TAP_S = 0.3
_FULL_SCALE = 65535
_KEYS = ascii_lowercase + digits + punctuation
_MOST_KEYS_IN_FULL = 8


class Setting(NamedTuple):
    """What ``--input`` says: a pin reads a value from so many seconds on."""

    seconds: float
    value: int
    name: str


@dataclass
class Input:
    """Its whole history is kept, so that keypad misses no press between two looks."""

    name: str
    kind: str
    #: What it reads until something changes it.
    resting: int
    #: When it changes, on the monotonic clock, and to what.
    changes: list[tuple[float, int]]

    def changes_until(self, now_s: float) -> list[tuple[float, int]]:
        return self.changes[: self._count_at(now_s)]

    @property
    def value(self) -> int:
        count = self._count_at(time.monotonic())
        return self.changes[count - 1][1] if count else self.resting

    @property
    def is_active(self) -> bool:
        return bool(self.value) != bool(self.resting)

    def set(self, value: int) -> None:
        now_s = time.monotonic()
        self.changes.insert(self._count_at(now_s), (now_s, value))

    def work(self, is_capital: bool) -> None:
        """Act on this input's key."""
        raise NotImplementedError

    def describe(self, key: str) -> str:
        raise NotImplementedError

    def _count_at(self, now_s: float) -> int:
        return bisect_right(self.changes, (now_s, float("inf")))


class Switch(Input):
    """A button or a touch pad. A terminal tells of no key's release, so holding is a toggle."""

    _release: tuple[float, int] | None = None

    def work(self, is_capital: bool) -> None:
        is_releasing = is_capital and self.is_active
        if self._release in self.changes[self._count_at(time.monotonic()) :]:
            self.changes.remove(self._release)  # the key is repeating
        self.set(self.resting if is_releasing else int(not self.resting))
        if not is_capital:
            self._release = (time.monotonic() + _TAP_S, self.resting)
            insort(self.changes, self._release)

    def describe(self, key: str) -> str:
        state = "pressed" if self.is_active else "released"
        keys = f" ({key} taps it, {key.upper()} holds it)" if key else ""
        return f"{self.name}: {self.kind}, {state}, reads {int(bool(self.value))}{keys}"


class Knob(Input):
    """An analogue input, or an encoder, which has no end stops."""

    def work(self, is_capital: bool) -> None:
        direction = -1 if is_capital else 1
        if self.kind == "encoder":
            self.set(self.value + direction)
        else:
            self.set(min(max(self.value + direction * 4096, 0), _FULL_SCALE))

    def describe(self, key: str) -> str:
        keys = f" ({key} turns it up, {key.upper()} down)" if key else ""
        return f"{self.name}: {self.kind}, reads {self.value}{keys}"


class Inputs:
    """The open inputs, by pin name. Each gets a key, in the order of opening."""

    def __init__(self, settings: Iterable[Setting]) -> None:
        self.opened: dict[str, Input] = {}
        start_s = time.monotonic()
        self._changes: dict[str, list[tuple[float, int]]] = defaultdict(list)
        for seconds, value, name in sorted(settings, key=lambda setting: setting.seconds):
            self._changes[name].append((start_s + seconds, value))
        self._scripted = set(self._changes)

    def switch(self, name: str, kind: str, resting: int) -> Switch:
        self.opened[name] = switch = Switch(name, kind, resting, self._changes[name.upper()])
        return switch

    def knob(self, name: str, kind: str, resting: int) -> Knob:
        self.opened[name] = knob = Knob(name, kind, resting, self._changes[name.upper()])
        return knob

    def withdraw(self, name: str) -> None:
        """The pin has become an output."""
        self.opened.pop(name, None)

    def press(self, key: str) -> None:
        for own_key, opened in zip(_KEYS, list(self.opened.values())):
            if key.lower() == own_key:
                opened.work(key.isupper())

    def describe(self) -> list[str]:
        """A line for each input, but a keyboard gets one for each row of its matrix."""
        opened = list(self.opened.values())
        is_keyboard = sum(each.kind == "key" for each in opened) > _MOST_KEYS_IN_FULL
        lines, rows = [], defaultdict(list)
        for k, each in enumerate(opened):
            if is_keyboard and each.kind == "key":
                row, cell = each.name.rpartition("+")[0], "[{}]" if each.is_active else " {} "
                rows[row].append(cell.format(_KEYS[k : k + 1] or "·"))
            else:
                lines.append(each.describe(ascii_lowercase[k : k + 1]))
        if rows:
            lines.append("Type a key to tap it, or its capital to hold it:")
        return lines + [f"{row:5}{''.join(cells)}" for row, cells in rows.items()]

    def unused(self) -> list[str]:
        """The pins that ``--input`` names, and the program never opened."""
        return sorted(self._scripted - {name.upper() for name in self.opened})
