"""How each platform drives the wire, and what the real drivers make of it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import ledchain
from ledchain.parts import ClockedPart, SingleWirePart
from ledchain_cpython.adapters import FTDI_TRANSFER_BYTES
from ledchain_cpython.rp1_pio import most_leds_per_strand
from ledchain_cpython.transfers import PI_4_TRANSFER_BYTES

from .._chips.chain import VirtualChain, first_violations
from .._chips.clocked import ClockedChain
from .._chips.ports import VirtualPin, VirtualSPI
from .._chips.single_wire import SingleWireChain
from .._chips.windows import TIMES_IN_WORDS, format_ns, windows_of
from .catalog import Part

PI_3, PI_4, PI_5 = "Pi 3 and older", "Pi 4", "Pi 5"
SAMD21, NRF52 = "SAMD21", "nRF52"

#: ``neopixel_write``: a zero's high, a one's high and the period, in ns.
PIN_BACKENDS = {
    "RP2040": (312, 703, 1250),
    "RP2350": (312, 703, 1250),
    "ESP32": (325, 725, 1312),
    SAMD21: (248, 772, 1250),
    "SAMD51": (300, 688, 1250),
    NRF52: (312, 750, 1250),
    "STM32F4": (300, 768, 1180),
    "i.MX RT": (440, 840, 1250),
    PI_3: (417, 833, 1250),
    PI_4: (407, 815, 1222),
    PI_5: (375, 875, 1250),
}


def _divided(source_hz: float, step: int) -> Callable[[int], float]:
    return lambda asked_hz: source_hz / (step * math.ceil(source_hz / asked_hz / step))


def _nearest(source_hz: float, step: int) -> Callable[[int], float]:
    """As CircuitPython rounds up to 10.2. Later versions round down."""
    return lambda asked_hz: source_hz / (step * max(1, int(source_hz / asked_hz / step + 0.5)))


def _halved(fastest_hz: float) -> Callable[[int], float]:
    return lambda asked_hz: fastest_hz / 2 ** max(0, math.ceil(math.log2(fastest_hz / asked_hz)))


#: SPI: the real rate for the one asked for, and whether ``frequency`` tells it.
SPI_BACKENDS: dict[str, tuple[Callable[[int], float], bool]] = {
    "RP2040": (_divided(125e6, 2), True),
    "RP2350": (_divided(150e6, 2), True),
    "ESP32": (_nearest(80e6, 1), True),
    SAMD21: (_nearest(48e6, 2), True),
    "SAMD51": (_nearest(48e6, 2), True),
    NRF52: (_halved(32e6), True),
    "STM32F4": (_halved(42e6), True),
    PI_3: (_divided(250e6, 2), False),
    PI_4: (_divided(500e6, 2), False),
    PI_5: (_divided(200e6, 2), False),
    "FT232H": (lambda asked_hz: 30e6 / round(30e6 / asked_hz), False),
}


#: Where SPI may pause inside a frame, going by the source: after how many bytes, and why.
SUSPECTED_PAUSES = {
    "RP2350": (0, "with PSRAM, CircuitPython 10.0 to 10.2 sends without DMA"),
    "ESP32": (4092, "it starts a new transaction every 4092 bytes"),
    NRF52: (8192, "its first bus copies the next piece every 8192 bytes"),
    "STM32F4": (0, "it sends without DMA, so an interrupt can stretch a pulse"),
    PI_3: (0, "on SPI1 only, which has no DMA"),
    PI_4: (0, "on SPI1 and SPI3 to SPI6, which have no DMA"),
    "FT232H": (1024, "the PC must refill its 1024-byte buffer in time"),
}
#: Where SPI is known to cut a longer frame, which the driver therefore refuses.
LONGEST_TRANSFER_BYTES = {
    PI_3: PI_4_TRANSFER_BYTES,
    PI_4: PI_4_TRANSFER_BYTES,
    "FT232H": FTDI_TRANSFER_BYTES,
}
#: The longest chain of each class whose buffers fit.
SAMD21_LEDS = {"SK6812": 300, "SK6812_SPI": 0, "LC8822": 24}
#: An nRF52's PWM sends no more, and the firmware keeps a word for each of their bits.
NRF52_PIN_BYTES, NRF52_HEAP_PER_BYTE = 4095, 16


def buffer_bytes(driver: str, part: Part, n: int) -> int:
    """What a dimmed chain takes on a board with ulab. The firmware's tests hold it to that."""
    colors = len(part.order) * n
    stored = 2 * colors  # as set, and dimmed
    if driver == "SK6812":
        return stored + colors
    if driver == "SK6812_PIO":
        return stored + 3 * colors
    frames = 2 * spi_frame(part, n).size_bytes  # the one that is sent, and a dark one to start from
    return stored + frames + (2 * n if driver == "LC8822" else 3 * colors)


def virtual_chain(part: Part, n: int | None, **options: Any) -> SingleWireChain | ClockedChain:
    """The model for a part's kind."""
    if isinstance(part, ClockedPart):
        return ClockedChain(n, part=part, **options)
    return SingleWireChain(n, part=part, **options)


def spi_driver(part: Part, spi: object, n: int, **options: Any) -> Any:
    """The SPI driver for a part's kind."""
    driver = ledchain.LC8822 if isinstance(part, ClockedPart) else ledchain.SK6812_SPI
    return driver(spi, n, part=part, **options)  # type: ignore[arg-type]


@dataclass(frozen=True)
class SpiFrame:
    """One frame as the driver sends it."""

    size_bytes: int
    rate_hz: float

    @property
    def fps(self) -> float:
        return self.rate_hz / (8 * self.size_bytes)


def spi_frame(part: Part, n: int, **options: Any) -> SpiFrame:
    """The frame for ``n`` LEDs on a bus that gives the rate asked for."""
    spi = VirtualSPI(None)
    spi_driver(part, spi, n, **options).show()
    return SpiFrame(len(spi.last_write), spi.real_rate_hz)


def single_wire_fps(part: SingleWirePart, n: int, bit_ns: float) -> float:
    """The frame rate of ``n`` LEDs on one wire, with a reset after each frame."""
    return 1e9 / (8 * len(part.order) * n * bit_ns + 1000 * part.timing.reset_us)


def _faults_of(chain: VirtualChain) -> list[str]:
    """The broken rules, in words that need no datasheet."""
    faults = []
    for fault in first_violations(chain):
        if fault.rule not in TIMES_IN_WORDS:
            faults.append(fault.message)
            continue
        shortest_ns, longest_ns = chain.measured_ns[fault.rule]
        if shortest_ns < windows_of(chain.part)[fault.rule].low_ns:
            problem = f"too short ({format_ns(shortest_ns)})"
        else:
            problem = f"too long ({format_ns(longest_ns)})"
        faults.append(f"{TIMES_IN_WORDS[fault.rule]} is {problem}")
    return faults


def _spi_of(platform: str, chain: SingleWireChain | ClockedChain | None) -> VirtualSPI:
    real_rate, reports_real_rate = SPI_BACKENDS[platform]
    return VirtualSPI(chain, real_rate=real_rate, reports_real_rate=reports_real_rate)


def pin_faults(part: SingleWirePart, platform: str) -> list[str]:
    """How a platform's ``neopixel_write`` misses a part's windows."""
    zero_ns, one_ns, period_ns = PIN_BACKENDS[platform]
    chain = SingleWireChain(1, part=part)
    pin = VirtualPin(chain, zero_high_ns=zero_ns, one_high_ns=one_ns, period_ns=period_ns)
    pin.neopixel_write(b"\x55" * len(part.order))
    return _faults_of(chain)


def try_spi(part: Part, platform: str) -> tuple[float, list[str]]:
    """The rate that the driver settles on with a platform's SPI, and any rule that it breaks."""
    chain = virtual_chain(part, 1)
    spi = _spi_of(platform, chain)
    spi_driver(part, spi, 1).fill(0x55AA55)
    return spi.real_rate_hz, _faults_of(chain)


def leds_in_transfer(part: SingleWirePart, platform: str, transfer_bytes: int) -> int:
    """The most LEDs whose frame, with its resets, fits in so many bytes on a platform's SPI."""

    def frame_bytes(n: int) -> int:
        spi = _spi_of(platform, None)
        spi_driver(part, spi, n).show()
        return len(spi.last_write)

    some_leds = 100  # enough that the frame needs no padding
    their_bytes = frame_bytes(some_leds)
    led_bytes = frame_bytes(some_leds + 1) - their_bytes
    return max(0, some_leds + (transfer_bytes - their_bytes) // led_bytes)


@dataclass(frozen=True)
class PioFrame:
    """One frame of ``SK6812_PIO``. An RP2040 and a Pi 5 run its program at the same rate."""

    bit_ns: float
    faults: list[str]

    def fps(self, part: SingleWirePart, strand_leds: int) -> float:
        return single_wire_fps(part, strand_leds, self.bit_ns)

    def most_leds_on_a_pi_5(self, part: SingleWirePart) -> int:
        """With the number of strands that allows the most."""
        bpp = len(part.order)
        return max(k * most_leds_per_strand(k, bpp, self.bit_ns) for k in (1, 8))


def try_pio(part: SingleWirePart) -> PioFrame:
    chain = SingleWireChain(1, part=part)
    ledchain.SK6812_PIO(VirtualPin(chain), 1, part=part).fill(0x55AA55)
    return PioFrame(chain.measured_ns["period"][1], _faults_of(chain))
