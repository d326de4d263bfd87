"""The registers of a SAMD21 and a SAMD51. A pin's pulses are counted loops, which are not timed."""

import re
import struct
import tempfile
from functools import cache
from pathlib import Path

from .. import runtimes
from .board import Run, call
from .cortex import Chip, CortexBoard, Transfer, flashed

_CTRLA, _CTRLB, _BAUD, _INTFLAG, _DATA = 0, 4, 0x0C, 0x18, 0x28
_OUTCLR, _OUTSET = 0x14, 0x18


class _Samd(Chip):
    _sercom = None
    _spi_bytes, _edges, _has_received, _usb_busy = b"", "", False, 0

    def read(self, address, size):
        if address == self.RTC_COUNT:
            return self.clock_count(self.RTC_HZ)
        if address == self.USB_BUSY:  # the USB driver waits for this bit to rise, then to fall
            self._usb_busy ^= 1
            return self._usb_busy
        if address & ~0x3FF in self.SERCOMS:  # never in reset, and always ready to send
            offset, value = address & 0x3FF, self.register(address, size)
            self._has_received &= offset != _DATA
            flags = 3 + 4 * self._has_received
            return {_CTRLA: value & ~1, _CTRLB: value, _BAUD: value, _INTFLAG: flags}.get(offset, 0)
        return self.FIXED.get(address, 0)

    def write(self, address, value):
        if address - _DATA in self.SERCOMS:
            self._sercom, self._has_received = address - _DATA, True
            self._spi_bytes += bytes([value & 255])
        elif address & ~0x3FF in self.SERCOMS:  # a transfer ends by clearing its flags
            self.end_transfer()
        elif address & ~0x180 in (self.PORT + _OUTCLR, self.PORT + _OUTSET):
            self._edges += "H" if address & 8 else "L"

    def start_dma(self, channel):
        descriptor = self.register(self.DMA + 0x34) + 16 * channel
        control, count, source, target = struct.unpack("<HHII", self.cpu.mem_read(descriptor, 12))
        if target - _DATA in self.SERCOMS:
            self._sercom = target - _DATA
            if control & 0x400:  # a source that advances is given by its end
                self._spi_bytes += self.cpu.mem_read(source - count, count)
            else:
                self._spi_bytes += self.cpu.mem_read(source, 1) * count

    def end_transfer(self):
        spi_bytes, edges, self._spi_bytes, self._edges = self._spi_bytes, self._edges, b"", ""
        if spi_bytes:
            divider = 2 * self.register(self._sercom + _BAUD, 1) + 2
            self.note(Transfer(bytes(spi_bytes), self.sercom_hz(self._sercom) / divider))
        # neopixel_write clears the pin twice for a 0.
        self.note_bits(edges.lstrip("L").replace("HLL", "0").replace("HL", "1"))


class Samd21(_Samd):
    FLASH_BYTES, RAM_BYTES, FIRMWARE_START, DRIVE_KB = 0x40000, 0x8000, 0x2000, 64
    MEMORY = ((0x800000, 0x10000),)
    REGISTERS = (0x40000000, 0x3000000), (0x60000000, 0x1000)
    RTC_COUNT, RTC_HZ, USB_BUSY, DMA, PORT = 0x40001410, 2048, 0x41005002, 0x41004800, 0x41004400
    SERCOMS = range(0x42000800, 0x42002000, 0x400)
    FIXED = {  # noqa: RUF012
        0x40000438: 1,  # a power-on reset
        0x4000080C: 0xDF,  # the clocks are ready
        0x41004008: 0x31000,  # the flash's geometry
        0x41004014: 1,  # the flash is ready
        0x41004020: 0xFFFF,  # and unlocked
        DMA + 0x4E: 2,  # a transfer is done
    }

    def write(self, address, value):
        super().write(address, value)
        if address == self.DMA + 0x40 and value & 2:
            self.start_dma(self.register(self.DMA + 0x3F, 1))

    def sercom_hz(self, sercom):
        return 48e6


class Samd51(_Samd):
    FIRMWARE_START, DRIVE, DRIVE_KB = 0x4000, 0x04000000, 4088
    MEMORY = (0x800000, 0x10000), (DRIVE, 0x1000000), (0x47000000, 0x2000)
    REGISTERS = ((0x40000000, 0x4000000),)
    RTC_COUNT, RTC_HZ, USB_BUSY, DMA, PORT = 0x40002418, 16384, 0x41000002, 0x4100A000, 0x41008000
    GCLK, QSPI = 0x40001C00, 0x42003400
    #: Each with its channel of the clock controller.
    SERCOMS = {  # noqa: RUF012
        **{0x40003000: 7, 0x40003400: 8, 0x41012000: 23, 0x41014000: 24},
        **{0x43000000 + 0x400 * k: 34 + k for k in range(4)},
    }
    FIXED = {  # noqa: RUF012
        0x40000C00: 1,  # a power-on reset
        0x40001040: 3,  # both PLLs are locked
        0x40001054: 3,
        0x41004008: 0x60400,  # the flash's geometry
        0x41004012: 1,  # the flash is ready
        0x4200280A: 1,  # a random number is ready
        QSPI + 0x1C: 0x400,  # a command to the drive's chip is done
    }
    #: What that chip answers: a W25Q32's identity, that it is not busy, and that quad mode is on.
    ANSWERS = {0x9F: b"\xef\x40\x16", 0x05: b"\0", 0x35: b"\2"}  # noqa: RUF012
    _drive_start = None

    def read(self, address, size):
        if self._is_dma_channel(address) and address & 15 == 14:  # each is done at once
            return 2
        if self.GCLK + 0x20 <= address < self.GCLK + 0x140 or address & ~0x180 == self.PORT:
            return self.register(address, size)  # the port's DIR tells that a pin is in use
        return super().read(address, size)

    def write(self, address, value):
        super().write(address, value)
        if self._is_dma_channel(address) and address & 15 == 0 and value & 2:
            self.start_dma((address - self.DMA - 0x40) // 16)
        elif address & ~0x180 in (self.PORT + 4, self.PORT + 8):  # DIRCLR and DIRSET
            outputs = self.register(address & ~15)
            self.store(address & ~15, outputs | value if address & 8 else outputs & ~value)
        elif address == self.QSPI and self._drive_start:
            self.cpu.mem_write(self.DRIVE, self._drive_start)
            self._drive_start = None
        elif address == self.QSPI + 0x38:
            self._command_the_drive(self.register(self.QSPI + 0x34, 1), has_address=value & 0x20)

    def sercom_hz(self, sercom):
        channel = self.register(self.GCLK + 0x80 + 4 * self.SERCOMS[sercom])
        generator = self.register(self.GCLK + 0x20 + 4 * (channel & 15))
        return {6: 48e6, 7: 120e6}[generator & 15] / max(generator >> 16, 1)

    def _is_dma_channel(self, address):
        return self.DMA + 0x40 <= address < self.DMA + 0x240

    def _command_the_drive(self, command, has_address):
        """The drive is plain memory, whose first bytes an answer borrows."""
        if not has_address:
            self._drive_start = bytes(self.cpu.mem_read(self.DRIVE, 4))
            self.cpu.mem_write(self.DRIVE, self.ANSWERS.get(command, b"\0"))
        elif command == 0x20:  # erase a sector
            self.cpu.mem_write(self.DRIVE + self.register(self.QSPI + 0x30), b"\xff" * 4096)


class Samd51Board(CortexBoard):
    chip_class = Samd51


class Samd21Board(CortexBoard):
    """The firmware formats its own drive, which then gets the library as the bundle compiles it."""

    def what_is_missing(self):
        return super().what_is_missing() or (not runtimes.MPY_CROSS and "it needs mpy-cross")

    def run(self, program, *, libraries=(), files=None, most_transfers=None):
        flash, drive, start, print_routine = _installed(self.firmware)
        with tempfile.TemporaryDirectory() as scratch:
            runtimes.copy_libraries(libraries, scratch)
            for name, content in {**(files or {}), "code.py": program.encode()}.items():
                Path(scratch, name).write_bytes(content)
            flash, free_bytes = _with_files(flash, drive, "", scratch)
        chip = Samd21(flash, start, most_transfers).run_code_py(print_routine)
        return Run(chip.lines(), transfers=chip.transfers, free_drive_bytes=free_bytes)

    def light_up(self, driver, options, *, n=8, in_module=False):
        """Fills the LEDs with (64, 128, 192). The last line of output is the heap that is left."""
        making = f"import board\nfrom ledchain import {driver}, parts\n"
        making += (
            f"pixels = {driver}({self.pin if driver == 'SK6812' else self.spi}, {n}, {options})\n"
        )
        making += "pixels.fill((64, 128, 192))\n"
        measuring = "import gc\ngc.collect()\nprint(gc.mem_free())\n"
        if in_module:
            files = {"lights.py": making.encode()}
            return self.run("from lights import pixels\n" + measuring, files=files)
        return self.run(making + measuring)


@cache
def _installed(firmware):
    """The flash with the library on its drive, where that drive is, and what ``flashed`` found."""
    flash, start, print_routine = flashed(Samd21, firmware)
    flash = Samd21(flash, start).run_code_py(print_routine).cpu.mem_read(0, Samd21.FLASH_BYTES)
    drive_bytes = 1024 * Samd21.DRIVE_KB
    first = flash.index(b"\xeb\xfe\x90MSDOS5.0", Samd21.FLASH_BYTES - drive_bytes - 512)
    drive = slice(first, first + drive_bytes)
    with tempfile.TemporaryDirectory() as lib:
        runtimes.compile_bundle(lib)
        flash, _ = _with_files(flash, drive, "lib", lib)
    return flash, drive, start, print_routine


def _with_files(flash, drive, folder, source):
    """A copy of the flash with the source's files in a folder, and the bytes that are then free."""
    with tempfile.TemporaryDirectory() as scratch:
        disk = Path(scratch, "disk.img")
        disk.write_bytes(flash[drive])
        call("mcopy", "-so", "-i", disk, *Path(source).iterdir(), f"::{folder}")
        free = re.search(r"([\d ]+) bytes free", call("mdir", "-i", disk))[1]
        flash = flash[: drive.start] + disk.read_bytes() + flash[drive.stop :]
    return flash, int(free.replace(" ", ""))
