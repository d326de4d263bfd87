"""Which Pi this is, and which of a Pi 5's pins are taken. Its PIO does not ask the kernel."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from weakref import WeakValueDictionary

ROOT = Path("/")
PI_5_GPIOS = range(28)

_SPI_PINS = {0: (9, 10, 11), 1: (19, 20, 21), 2: (1, 2, 3), 3: (5, 6, 7), 5: (13, 14, 15)}
_CHIP_SELECT_PINS = {0: (8, 7), 1: (18, 17, 16), 2: (0, 24), 3: (4, 25), 5: (12, 26)}
_I2C_PINS = {0: (0, 1), 1: (2, 3), 2: (4, 5), 3: (6, 7)}
_UART_PINS = {0: (14, 15), 1: (0, 1), 2: (4, 5), 3: (8, 9), 4: (12, 13)}

_CHAINS: WeakValueDictionary[int, object] = WeakValueDictionary()  # by GPIO


def is_pi_5() -> bool:
    from adafruit_blinka.agnostic import detector

    return bool(detector.board.any_raspberry_pi_5_board)


def is_pi_4_or_older() -> bool:
    from adafruit_blinka.agnostic import detector

    return str(detector.board.id).startswith("RASPBERRY_PI") and not is_pi_5()


def buses_by_gpio(root: Path) -> dict[int, str]:
    """The enabled buses of a Pi 5, on the pins that they have unless an overlay moves them."""

    def exists(*paths: str) -> bool:
        return any((root / path).exists() for path in paths)

    buses = {}
    for bus, selects in _CHIP_SELECT_PINS.items():
        for k, select in enumerate(selects):
            if exists(f"dev/spidev{bus}.{k}", f"sys/bus/spi/devices/spi{bus}.{k}"):
                buses.update(dict.fromkeys((*_SPI_PINS[bus], select), f"SPI{bus}"))
    for bus, gpios in _I2C_PINS.items():
        if exists(f"dev/i2c-{bus}", f"sys/bus/i2c/devices/i2c-{bus}"):
            buses.update(dict.fromkeys(gpios, f"I2C{bus}"))
    for bus, gpios in _UART_PINS.items():
        if exists(f"dev/ttyAMA{bus}", f"sys/class/tty/ttyAMA{bus}"):
            buses.update(dict.fromkeys(gpios, f"UART{bus}"))
    return buses


def refuse_pins_of_buses(gpios: Iterable[int]) -> None:
    buses = buses_by_gpio(ROOT)
    for gpio in gpios:
        if gpio in buses:
            raise ValueError(
                f"D{gpio} belongs to {buses[gpio]}, which is switched on. Choose other pins"
                f" (D16 to D27 are usually free), or switch {buses[gpio]} off and reboot"
            )


def claim_pins(gpios: Iterable[int], port: object) -> None:
    """They are the port's until it releases them, or is dropped."""
    for gpio in gpios:
        if _CHAINS.setdefault(gpio, port) is not port:
            release_pins(port)
            raise ValueError(f"D{gpio} is in use by another chain")


def release_pins(port: object) -> None:
    for gpio in [gpio for gpio, owner in list(_CHAINS.items()) if owner is port]:
        _CHAINS.pop(gpio, None)
