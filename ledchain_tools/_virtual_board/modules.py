"""Stand-ins for a board's hardware modules, so that a board program runs on a PC."""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from types import ModuleType
from typing import Any

import adafruit_pixelbuf

from .._chips.ports import VirtualSPI
from .._chips.state_machine import VirtualStateMachine
from .drawing_modules import drawing_modules
from .inputs import Inputs
from .keypad import keypad_module
from .missing import left_out
from .pin_modules import pin_modules
from .pins import Claims, Pin, module, name_of
from .pixelbuf import PixelBuf
from .system_modules import system_modules
from .wiring import Wiring, sleep_until

# Any name in capitals is a pin. These are the ones that "from board import *" brings.
_COMMON_PINS = [
    *(f"{prefix}{number}" for prefix in ("A", "D", "GP", "IO") for number in range(49)),
    *("SCK", "SCLK", "MOSI", "MISO", "SCL", "SDA", "TX", "RX", "LED", "NEOPIXEL"),
    *("APA102_SCK", "APA102_MOSI", "SPI"),
]


class _Absent:
    def __init__(self, *_: object, **__: object) -> None:
        raise RuntimeError(left_out(f"{type(self).__name__} devices"))


class I2C(_Absent):
    pass


class UART(_Absent):
    pass


def _modules(wiring: Wiring, inputs: Inputs) -> list[ModuleType]:
    claims = Claims()

    @cache
    def pin(name: str) -> Pin:
        if not name[0].isupper():
            raise AttributeError(f"the virtual board has no {name}")
        if match := re.fullmatch(r"(GPIO|GP|IO|[AD](?=.*\d))(\d*O[\dO]*)", name):  # an O for a zero
            raise AttributeError(
                f"no board has {name}: did you mean {match[1]}{match[2].replace('O', '0')}?"
            )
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
            if first is None:
                raise TypeError("the virtual board's rp2pio serves only ledchain's SK6812_PIO")
            strands = options.get("out_pin_count", 1)
            name = name_of(first) + (f" and the next {strands - 1}" if strands > 1 else "")
            find_chain = partial(wiring.pin_chain, name)
            super().__init__(find_chain, program, frequency=frequency, **options)
            claims.take(first, self, strands)
            self._busy_until_s = 0.0

        def background_write(self, once: Any = None, **options: Any) -> None:
            chain, idle_s = self._find_chain(), max(0, time.monotonic() - self._busy_until_s)
            if self.frame_ns:  # the time between two frames lengthens the reset
                chain.check_reset(self.reset_ns + 1e9 * idle_s)
            sleep_until(self._busy_until_s)  # the program draws while the last frame is sent
            start_s = time.monotonic()
            super().background_write(once, **options)
            self._busy_until_s = start_s + self.frame_ns / 1e9
            chain.feed([(0, 1000 * chain.part.timing.reset_us)])

        def deinit(self) -> None:
            super().deinit()
            claims.release(self)

    def neopixel_write(digitalinout: Any, buf: bytes) -> None:
        wiring.pin_write(digitalinout.pin.id, bytes(buf))

    return [
        module(
            "board",
            __getattr__=pin,
            __all__=_COMMON_PINS,
            board_id="ledchain_virtual",
            SPI=cache(lambda: SPI(pin("SCK"), pin("MOSI"), pin("MISO"))),
            I2C=I2C,
            STEMMA_I2C=I2C,
            UART=UART,
        ),
        module("busio", SPI=SPI, I2C=I2C, UART=UART),
        module("bitbangio", SPI=SPI, I2C=I2C),
        module("neopixel_write", neopixel_write=neopixel_write),
        module("rp2pio", StateMachine=StateMachine),
        module(
            "adafruit_pixelbuf", PixelBuf=PixelBuf, __getattr__=partial(getattr, adafruit_pixelbuf)
        ),
        keypad_module(inputs),
        *pin_modules(inputs, claims),
        *system_modules(pin),
        *drawing_modules(),
    ]


@contextmanager
def virtual_board(wiring: Wiring, inputs: Inputs) -> Iterator[None]:
    """Put the stand-ins in the place of Blinka's modules for a while."""
    modules: dict[str, Any] = {each.__name__: each for each in _modules(wiring, inputs)}
    modules.update(pulseio=None, usb_hid=None)  # Blinka's own would use this computer's hardware
    replaced = {name: sys.modules[name] for name in modules if name in sys.modules}
    sys.modules.update(modules)
    try:
        yield
    finally:
        for name in modules:
            sys.modules.pop(name, None)
        sys.modules.update(replaced)
