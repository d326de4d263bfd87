"""Long chains through the real Blinka and PureIO. Only the kernel's side is replaced."""

import ctypes
import errno
import os
import re
import struct
import sys
from types import SimpleNamespace

import pytest

from ledchain import LC8822, SK6812_SPI
from ledchain_tools import ClockedChain, SingleWireChain, VirtualSPI

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="spidev is Linux's")

SPI_IOC_MESSAGE = 0x40206B00
SPI_IOC_WR_MAX_SPEED_HZ = 0x40046B04
COLORS = [(led % 256, led // 4, 255 - led % 256) for led in range(1024)]


class Kernel:
    """A spidev device that pauses for 100 us after each transfer."""

    def __init__(self, chain, bufsiz):
        self.bufsiz = bufsiz
        self.wire = VirtualSPI(chain)
        self.wire.try_lock()

    def ioctl(self, handle, request, argument, *_):
        if request == SPI_IOC_WR_MAX_SPEED_HZ:
            self.wire.configure(baudrate=struct.unpack("I", argument)[0])
        elif request == SPI_IOC_MESSAGE:
            address, _, length = struct.unpack_from("QQI", argument)
            if -(-length // 128) * 128 > self.bufsiz:  # aligned for DMA, as on arm64
                raise OSError(errno.EMSGSIZE, "Message too long")
            self.wire.write(ctypes.string_at(address, length))
            if isinstance(self.wire.chain, SingleWireChain):
                self.wire.chain.feed([(0, 100_000)])


@pytest.fixture(params=["with /sys", "without /sys"])
def open_bus(request, monkeypatch, tmp_path):
    import busio
    from adafruit_blinka.agnostic import detector
    from Adafruit_PureIO import spi as pureio

    def open_bus(chain, bufsiz):
        kernel = Kernel(chain, bufsiz)
        parameter = tmp_path / "bufsiz"
        if request.param == "with /sys":
            parameter.write_text(f"{bufsiz}\n")
        monkeypatch.setattr("ledchain_cpython.transfers.BUFSIZ_PATH", str(parameter))
        monkeypatch.setattr(pureio, "ioctl", kernel.ioctl)
        device_files = SimpleNamespace(
            path=SimpleNamespace(exists=lambda path: path == "/dev/spidev0.0"),
            open=lambda *_: 99,
            O_RDWR=os.O_RDWR,
            environ=os.environ,
        )
        monkeypatch.setattr(pureio, "os", device_files)
        # A PC has no SPI pins, so Blinka is told that it runs on a board that has.
        monkeypatch.setattr(detector.board, "_board_id", "RASPBERRY_PI_4B")
        pins = SimpleNamespace(spiPorts=[(0, "SCLK", "MOSI", "MISO")])
        monkeypatch.setitem(sys.modules, "microcontroller.pin", pins)
        monkeypatch.setitem(sys.modules, "microcontroller", SimpleNamespace(pin=pins))
        monkeypatch.delenv("SPI_BUFSIZE", raising=False)
        return busio.SPI("SCLK", "MOSI"), kernel.wire

    return open_bus


def test_1024_leds_go_in_one_transfer(open_bus):
    spi, wire = open_bus(SingleWireChain(1024), 65536)
    pixels = SK6812_SPI(spi, 1024)
    assert wire.chain.frames == []
    transfers = wire.write_count
    pixels[:] = COLORS
    assert wire.write_count == transfers + 1
    assert (wire.chain.colors, wire.chain.violations) == (COLORS, [])


def test_the_setting_that_the_refusal_names_is_enough(open_bus):
    spi, wire = open_bus(SingleWireChain(1024), 4096)
    with pytest.raises(RuntimeError, match=r"cmdline\.txt") as caught:
        SK6812_SPI(spi, 1024)
    assert (wire.write_count, spi._spi._spi.chunk_size, spi.try_lock()) == (0, 4096, True)

    bufsiz = int(re.search(r"spidev\.bufsiz=(\d+)", str(caught.value))[1])
    assert 12 * 1024 < bufsiz < 12 * 1024 + 256
    spi, wire = open_bus(SingleWireChain(1024), bufsiz)
    SK6812_SPI(spi, 1024)[:] = COLORS
    assert wire.chain.colors == COLORS


def test_a_short_chain_needs_no_setting(open_bus):
    spi, wire = open_bus(SingleWireChain(300), 4096)
    SK6812_SPI(spi, 300)[:] = COLORS[:300]
    assert (wire.write_count, wire.chain.colors) == (1, COLORS[:300])


def test_a_clocked_chain_may_be_cut(open_bus):
    spi, wire = open_bus(ClockedChain(1024), 4096)
    LC8822(spi, 1024)[:] = COLORS
    assert (wire.write_count, wire.chain.colors) == (2, COLORS)


def test_a_bus_that_was_deinitialized_is_called_so(open_bus):
    spi, _ = open_bus(ClockedChain(1), 4096)
    pixels = LC8822(spi, 1)
    spi.deinit()
    with pytest.raises(RuntimeError, match="was deinitialized"):
        pixels.fill(1)
