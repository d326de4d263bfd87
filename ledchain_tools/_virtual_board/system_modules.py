"""Stand-ins for the modules that describe the chip and its firmware."""

from __future__ import annotations

import gc
import sys
import time
from collections.abc import Callable
from types import ModuleType, SimpleNamespace
from typing import NoReturn

from .pins import Pin, module

_TICKS_PERIOD_MS = 1 << 29


def ticks_ms() -> int:
    return int(time.monotonic() * 1000) % _TICKS_PERIOD_MS


def _restart() -> NoReturn:
    print("The program asked for a restart, so the run ends here.", file=sys.stderr)
    sys.exit()


def system_modules(pin: Callable[[str], Pin]) -> list[ModuleType]:
    """The figures are roughly a Pico's."""
    cpu = SimpleNamespace(frequency=125_000_000, temperature=25.0, voltage=3.3, uid=bytearray(8))
    runtime = SimpleNamespace(
        autoreload=True, serial_bytes_available=0, serial_connected=True, usb_connected=True
    )
    collector = {name: value for name, value in vars(gc).items() if not name.startswith("_")}
    return [
        module(
            "microcontroller",
            Pin=Pin,
            pin=module("pin", __getattr__=pin),
            cpu=cpu,
            cpus=(cpu,),
            nvm=bytearray(b"\xff" * 4096),
            delay_us=lambda delay: time.sleep(delay / 1e6),
            reset=_restart,
        ),
        module(
            "supervisor",
            runtime=runtime,
            ticks_ms=ticks_ms,
            reload=_restart,
            disable_autoreload=lambda: None,
            set_rgb_status_brightness=lambda brightness: None,
        ),
        module("gc", **collector, mem_free=lambda: 150_000, mem_alloc=lambda: 20_000),
    ]
