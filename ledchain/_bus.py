"""An SPI bus through ``SPIDevice``, which cannot hang and is never left locked."""

import time

from micropython import const

from ._runtime import cpython

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ._types import BusPort, Spi


def open_bus(spi: "Spi", baudrate: int, phase: int = 0) -> "BusPort":
    """The caller's bus at one clock rate."""
    if not hasattr(spi, "try_lock"):
        from ._errors import not_a_bus

        raise not_a_bus(spi)
    return (cpython.SharedBus if cpython else BoardBus)(spi, baudrate, phase)


class BoardBus:
    """``SPIDevice`` spins for ever on a locked bus, and keeps the lock after an error or a Ctrl-C.

    It is given this object in place of the bus, so that the wait ends and the lock is known.
    """

    def __init__(self, spi: "Spi", baudrate: int, phase: int) -> None:
        from adafruit_bus_device.spi_device import SPIDevice

        self._spi = spi
        self._holds_lock = False
        self.configure = spi.configure
        self._device = SPIDevice(self, baudrate=baudrate, phase=phase)

    def read_rate_hz(self) -> "int | None":
        try:
            with self._device:
                return int(self._spi.frequency)
        except (AttributeError, NotImplementedError):
            return None
        finally:
            self.unlock()

    def send(self, encode: "Callable[[bytearray], bytearray]", colors: bytearray) -> None:
        try:
            with self._device:
                self._spi.write(encode(colors))
        except OSError as error:
            from ._errors import cannot_write

            raise cannot_write(self._spi, error) from None
        finally:
            self.unlock()

    def wait(self) -> None:
        """A write returns when it has ended, and the bus is the caller's to open and close."""

    open = deinit = wait

    # SPIDevice calls these two, and configure.

    def try_lock(self) -> bool:
        for _ in range(200):
            self._holds_lock = True  # in case Ctrl-C comes before the answer is stored
            self._holds_lock = self._spi.try_lock()
            if self._holds_lock:
                return True
            time.sleep(0.005)
        from ._errors import bus_stays_locked

        raise bus_stays_locked(self._spi)

    def unlock(self) -> None:
        if self._holds_lock:
            self._spi.unlock()
            self._holds_lock = False
