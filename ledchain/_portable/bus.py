"""An SPI bus through ``SPIDevice``, which cannot hang and is never left locked."""

import sys
import time

try:
    from adafruit_bus_device.spi_device import SPIDevice
except RuntimeError:
    # It imports digitalio for its annotations, and Blinka's raises this with no GPIO package.
    # An ImportError is what it can live with.
    sys.modules["digitalio"] = None  # type: ignore[assignment]
    try:
        from adafruit_bus_device.spi_device import SPIDevice
    finally:
        del sys.modules["digitalio"]

if False:
    from typing import Any


class Bus:
    """The caller's bus at one clock rate.

    ``SPIDevice`` spins for ever on a locked bus, and keeps the lock after an error or a Ctrl-C.
    It is given this object in place of the bus, so that the wait ends and the lock is known.
    """

    def __init__(self, spi: "Any", baudrate: int, phase: int = 0) -> None:
        if not hasattr(spi, "try_lock"):
            raise TypeError(
                f"spi must be an SPI bus, not {spi!r}. Use board.SPI(),"
                + " or on a Pico busio.SPI(board.GP2, MOSI=board.GP3)"
            )
        self._spi = spi
        self._holds_lock = False
        self._device = SPIDevice(self, baudrate=baudrate, phase=phase)

    def read_rate_hz(self) -> "int | None":
        """The clock rate that the bus reports, if it reports one."""
        try:
            return int(self._while_locked(lambda: self._spi.frequency))
        except (AttributeError, NotImplementedError):
            return None

    def keep_in_one_transfer(self, frame_bytes: int, leds_in: "Any") -> None:
        """Raise if a write of this size would be cut into pieces. A board does not tell."""

    def send(self, encode: "Any", frame: object) -> None:
        """Write ``encode(frame)``, which is called only once the bus is ours."""
        self._while_locked(lambda: self._spi.write(encode(frame)))

    def deinit(self) -> None:
        """The bus is the caller's, and stays open."""

    def _while_locked(self, action: "Any") -> "Any":
        try:
            with self._device:
                return action()
        except BaseException:
            self.unlock()
            raise

    # SPIDevice calls these three.

    def try_lock(self) -> bool:
        for _ in range(200):
            self._holds_lock = True  # in case Ctrl-C comes before the answer is stored
            self._holds_lock = self._spi.try_lock()
            if self._holds_lock:
                return True
            time.sleep(0.005)
        raise RuntimeError(
            "the SPI bus stayed locked for a second. Whatever called try_lock() must unlock() it"
        )

    def configure(self, **settings: int) -> None:
        self._spi.configure(**settings)

    def unlock(self) -> None:
        if self._holds_lock:
            self._spi.unlock()
            self._holds_lock = False
