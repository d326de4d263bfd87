"""Stand-ins for a board's hardware modules, so that a board program runs on a PC."""

from __future__ import annotations

import enum
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import Any

from .._chips.ports import VirtualSPI
from .._chips.state_machine import VirtualStateMachine
from .wiring import Wiring, sleep_until

# Any name in capitals is a pin. These are the ones that "from board import *" brings.
_COMMON_PINS = [
    *(f"{prefix}{number}" for prefix in ("A", "D", "GP", "IO") for number in range(49)),
    *("SCK", "SCLK", "MOSI", "MISO", "SCL", "SDA", "TX", "RX", "LED", "NEOPIXEL"),
    *("APA102_SCK", "APA102_MOSI", "SPI"),
]


@dataclass(frozen=True)
class Pin:
    id: str

    def __repr__(self) -> str:
        return f"board.{self.id}"


Direction = enum.Enum("Direction", "INPUT OUTPUT")
DriveMode = enum.Enum("DriveMode", "PUSH_PULL OPEN_DRAIN")
Pull = enum.Enum("Pull", "UP DOWN")


class DigitalInOut:
    """A pin with nothing on it: an input reads as it is pulled."""

    def __init__(self, pin: Pin) -> None:
        if not isinstance(pin, Pin):
            raise TypeError(f"pin must be of type Pin, not {type(pin).__name__}")
        self.pin = pin
        self.switch_to_input()

    def switch_to_output(self, value: bool = False, drive_mode: Any = DriveMode.PUSH_PULL) -> None:
        self.direction, self.value, self.drive_mode = Direction.OUTPUT, value, drive_mode

    def switch_to_input(self, pull: Pull | None = None) -> None:
        self.direction, self.pull, self._driven = Direction.INPUT, pull, False

    @property
    def value(self) -> bool:
        return self._driven if self.direction is Direction.OUTPUT else self.pull is Pull.UP

    @value.setter
    def value(self, value: bool) -> None:
        self._driven = bool(value)

    def deinit(self) -> None:
        self.switch_to_input()

    def __enter__(self) -> DigitalInOut:
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()


class _Absent:
    def __init__(self, *_: object, **__: object) -> None:
        raise RuntimeError("the virtual board has pins and SPI, but no I2C or UART")


def _module(name: str, **members: object) -> ModuleType:
    module = ModuleType(name)
    vars(module).update(members)
    return module


def _modules(wiring: Wiring) -> list[ModuleType]:
    @cache
    def pin(name: str) -> Pin:
        if not name[0].isupper():
            raise AttributeError(f"the virtual board has no {name}")
        return Pin(name)

    class SPI(VirtualSPI):
        def __init__(self, clock: Pin, MOSI: Pin | None = None, MISO: Pin | None = None) -> None:
            super().__init__(None)
            self.pin_name = (MOSI or clock).id

        def write(self, buffer: Any, *, start: int = 0, end: int | None = None) -> None:
            with wiring.spi_transfer(self.pin_name, self):
                super().write(buffer, start=start, end=end)

    class StateMachine(VirtualStateMachine):
        def __init__(self, program: Any, frequency: int, **options: Any) -> None:
            first = options.get("first_out_pin")
            if not isinstance(first, Pin):
                raise TypeError("the virtual board's rp2pio serves only ledchain's SK6812_PIO")
            strands = options.get("out_pin_count", 1)
            name = first.id if strands == 1 else f"{first.id} and the next {strands - 1}"
            super().__init__(
                lambda: wiring.pin_chain(name), program, frequency=frequency, **options
            )
            self._busy_until_s = 0.0

        def background_write(self, once: Any = None, **options: Any) -> None:
            sleep_until(self._busy_until_s)  # the program draws while the last frame is sent
            start_s = time.monotonic()
            super().background_write(once, **options)
            self._busy_until_s = start_s + self.frame_ns / 1e9

    def neopixel_write(digitalinout: DigitalInOut, buf: bytes) -> None:
        wiring.pin_write(digitalinout.pin.id, bytes(buf))

    return [
        _module(
            "board",
            __getattr__=pin,
            __all__=_COMMON_PINS,
            board_id="ledchain_virtual",
            SPI=cache(lambda: SPI(pin("SCK"), pin("MOSI"), pin("MISO"))),
            I2C=_Absent,
            UART=_Absent,
        ),
        _module("busio", SPI=SPI, I2C=_Absent, UART=_Absent),
        _module("bitbangio", SPI=SPI, I2C=_Absent),
        _module(
            "digitalio",
            DigitalInOut=DigitalInOut,
            Direction=Direction,
            DriveMode=DriveMode,
            Pull=Pull,
        ),
        _module("microcontroller", Pin=Pin, pin=_module("pin", __getattr__=pin)),
        _module("neopixel_write", neopixel_write=neopixel_write),
        _module("rp2pio", StateMachine=StateMachine),
    ]


@contextmanager
def virtual_board(wiring: Wiring) -> Iterator[None]:
    """Put the stand-ins in the place of Blinka's modules for a while."""
    modules = {module.__name__: module for module in _modules(wiring)}
    replaced = {name: sys.modules[name] for name in modules if name in sys.modules}
    sys.modules.update(modules)
    try:
        yield
    finally:
        for name in modules:
            sys.modules.pop(name, None)
        sys.modules.update(replaced)
