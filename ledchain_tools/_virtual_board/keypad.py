"""A stand-in for ``keypad``. Blinka's own starts a thread that never ends."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from types import ModuleType

from .inputs import Inputs, Switch
from .pins import Device, Pin, module, name_of
from .system_modules import ticks_ms


@dataclass(unsafe_hash=True)
class Event:
    key_number: int = 0
    pressed: bool = True
    timestamp: int = field(default_factory=ticks_ms, compare=False)

    @property
    def released(self) -> bool:
        return not self.pressed


class EventQueue:
    overflowed = False

    def __init__(self, switches: list[Switch]) -> None:
        self._switches = switches
        self._seen = [0] * len(switches)
        self._pressed = [False] * len(switches)
        self._events: deque[Event] = deque()

    def get(self) -> Event | None:
        return self._events.popleft() if self else None

    def get_into(self, event: Event) -> bool:
        new = self.get()
        if new:
            vars(event).update(vars(new))
        return new is not None

    def clear(self) -> None:
        self._catch_up()
        self._events.clear()

    def report_held_keys_again(self) -> None:
        self._catch_up()
        self._events.extend(Event(number) for number, held in enumerate(self._pressed) if held)

    def __len__(self) -> int:
        self._catch_up()
        return len(self._events)

    def _catch_up(self) -> None:
        news = []
        now_s = time.monotonic()  # one moment for all keys, which another thread may be pressing
        for number, switch in enumerate(self._switches):
            changes = switch.changes_until(now_s)
            news += [
                (at_s, number, bool(value) != bool(switch.resting))
                for at_s, value in changes[self._seen[number] :]
            ]
            self._seen[number] = len(changes)
        for _, number, pressed in sorted(news, key=lambda change: change[0]):
            if pressed != self._pressed[number]:
                self._pressed[number] = pressed
                self._events.append(Event(number, pressed))


def keypad_module(inputs: Inputs) -> ModuleType:
    class Scanner(Device):
        def __init__(self, names: list[str], resting: int) -> None:
            self.key_count = len(names)
            self.events = EventQueue([inputs.switch(name, "key", resting) for name in names])

        def reset(self) -> None:
            self.events.report_held_keys_again()

    class Keys(Scanner):
        def __init__(self, pins: Sequence[Pin], *, value_when_pressed: bool, **_: object) -> None:
            super().__init__(list(map(name_of, pins)), int(not value_when_pressed))

    class KeyMatrix(Scanner):
        def __init__(
            self, row_pins: Sequence[Pin], column_pins: Sequence[Pin], *_: object, **__: object
        ) -> None:
            super().__init__(
                [f"{name_of(row)}+{name_of(column)}" for row in row_pins for column in column_pins],
                0,
            )
            self._columns = len(column_pins)

        def key_number_to_row_column(self, key_number: int) -> tuple[int, int]:
            return divmod(key_number, self._columns)

        def row_column_to_key_number(self, row: int, column: int) -> int:
            return row * self._columns + column

    class ShiftRegisterKeys(Scanner):
        def __init__(self, *, key_count: int | Sequence[int], **_: object) -> None:
            count = key_count if isinstance(key_count, int) else sum(key_count)
            super().__init__([f"KEY{number}" for number in range(count)], 0)

    scanners = {kind.__name__: kind for kind in (Keys, KeyMatrix, ShiftRegisterKeys)}
    return module("keypad", Event=Event, EventQueue=EventQueue, **scanners)
