"""Runs a program as code.py on real CircuitPython firmware, in an emulated SAMD21.

The firmware formats its own drive, which then gets the library as the bundle compiles it. Only the
registers that it needs are modelled, so there is no timing, no interrupt and no input.
"""

import os
import re
import shutil
import struct
import subprocess
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from .. import boards

FIRMWARE = os.environ.get("LEDCHAIN_SMALL_FIRMWARE")

_FLASH_BYTES, _DRIVE_BYTES, _FIRMWARE_START = 0x40000, 0x10000, 0x2000
_RTC_COUNT, _USB_BUSY, _RESET = 0x40001410, 0x41005002, 0xE000ED0C
_DMA, _PORT, _SERCOMS = 0x41004800, 0x41004400, range(0x42000800, 0x42002000)
_CTRLA, _CTRLB, _BAUD, _INTFLAG, _DATA = 0, 4, 0x0C, 0x18, 0x28
_FIXED_REGISTERS = {
    0x40000438: 1,  # a power-on reset
    0x4000080C: 0xDF,  # the clocks are ready
    0x41004008: 0x31000,  # the flash's geometry
    0x41004014: 1,  # the flash is ready
    0x41004020: 0xFFFF,  # and unlocked
    _DMA + 0x4E: 2,  # a transfer is done
}
_MOST_SECONDS = 30


def what_is_missing():
    """Why the emulator cannot run, or nothing."""
    if not FIRMWARE:
        return "LEDCHAIN_SMALL_FIRMWARE names no UF2: get one for a SAMD21 from circuitpython.org"
    tools = {
        "mtools": shutil.which("mcopy"),
        "mpy-cross": boards.MPY_CROSS,
        "unicorn": find_spec("unicorn"),
    }
    absent = [name for name, found in tools.items() if not found]
    return absent and f"the emulator needs {', '.join(absent)}"


class _Chip:
    """One power-up. ``console`` gets the printed text, and ``frames`` what left a pin or SPI."""

    def __init__(self, flash):
        import unicorn
        from unicorn import arm_const

        self._unicorn, self._arm = unicorn, arm_const
        self.cpu = unicorn.Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS)
        for start, size in ((0, _FLASH_BYTES), (0x800000, 0x10000), (0x20000000, 0x8000)):
            self.cpu.mem_map(start, size)
        for start, size in ((0x40000000, 0x3000000), (0x60000000, 0x1000), (0xE000E000, 0x1000)):
            self.cpu.mmio_map(start, size, self._read, start, self._write, start)
        self.cpu.mem_write(0, bytes(flash))
        self.console, self.frames = b"", []
        self._registers, self._ticks, self._has_ended = {}, 0, False
        self._spi_bytes, self._edges, self._has_received = bytearray(), "", False

    def find_print_routine(self):
        """It is the last function to be given the start-up's "clear the line" and its length."""
        found = []

        def on_block(cpu, address, *_):
            text, length = self._arguments()
            is_function = cpu.mem_read(address + 1, 1) == b"\xb5"  # push {..., lr}
            is_text = length == 8 and text < _FLASH_BYTES - 8
            if is_function and is_text and cpu.mem_read(text, 8) == b"\x1b[2K\x1b[0G":
                found.append(address)
            if (found and self._ticks > 64) or _USB_BUSY in self._registers:
                self._end()

        self.cpu.hook_add(self._unicorn.UC_HOOK_BLOCK, on_block)
        self._run()
        return found[-1]

    def run_code_py(self, print_routine):
        def on_print(cpu, *_):
            self._end_frame()
            self.console += cpu.mem_read(*self._arguments())
            if b"Code done running." in self.console[-40:]:
                self._end()

        self.cpu.hook_add(self._unicorn.UC_HOOK_CODE, on_print, None, print_routine, print_routine)
        self._run()
        return self

    def _arguments(self):
        return [self.cpu.reg_read(r) for r in (self._arm.UC_ARM_REG_R0, self._arm.UC_ARM_REG_R1)]

    def _run(self):
        stack, address = struct.unpack("<II", self.cpu.mem_read(_FIRMWARE_START, 8))
        self.cpu.reg_write(self._arm.UC_ARM_REG_SP, stack)
        deadline_s = time.monotonic() + _MOST_SECONDS
        while not self._has_ended:
            if time.monotonic() > deadline_s:
                raise RuntimeError(f"the program did not end:\n{self.console.decode()}")
            self.cpu.emu_start(address | 1, 0, timeout=1_000_000)  # a sleep also ends this
            address, self._ticks = self.cpu.reg_read(self._arm.UC_ARM_REG_PC), self._ticks + 64

    def _end(self):
        self._has_ended = True
        self.cpu.emu_stop()

    def _end_frame(self):
        bits = self._edges.replace("HLL", "0").replace("HL", "1")  # a 0 clears the pin twice
        if re.fullmatch("([01]{8})+", bits):
            self.frames.append(int(bits, 2).to_bytes(len(bits) // 8, "big"))
        if self._spi_bytes:
            self.frames.append(bytes(self._spi_bytes))
        self._spi_bytes, self._edges = bytearray(), ""

    def _read(self, cpu, offset, size, base):
        address = base + offset
        value = self._registers.get(address, 0)
        if address == _RTC_COUNT:
            self._end_frame()
            self._ticks += 4
            return self._ticks
        if address == _USB_BUSY:  # the USB driver waits for this bit to rise, then to fall
            self._registers[address] = 1 - value
            return 1 - value
        if address in _SERCOMS:  # never in reset, and always ready to send
            register = address & 0x3FF
            self._has_received &= register != _DATA
            flags = 3 + 4 * self._has_received
            return {_CTRLA: value & ~1, _CTRLB: value, _BAUD: value, _INTFLAG: flags}.get(
                register, 0
            )
        return _FIXED_REGISTERS.get(address, 0)

    def _write(self, cpu, offset, size, value, base):
        address = base + offset
        self._registers[address] = value
        if address in _SERCOMS and address & 0x3FF == _DATA:
            self._spi_bytes.append(value & 255)
            self._has_received = True
        elif address in _SERCOMS and address & 0x3FF == _INTFLAG:  # the end of a transfer
            self._end_frame()
        elif address == _DMA + 0x40 and value & 2:
            self._start_dma()
        elif address & ~0x80 in (_PORT + 0x14, _PORT + 0x18):  # OUTCLR and OUTSET
            self._edges += "H" if address & 8 else "L"
        elif address == _RESET:
            self.console += b"Traceback: the firmware reset itself, on the way to safe mode"
            self._end()

    def _start_dma(self):
        descriptor = self._registers[_DMA + 0x34] + 16 * self._registers[_DMA + 0x3F]
        control, count, source, target = struct.unpack("<HHII", self.cpu.mem_read(descriptor, 12))
        if target in _SERCOMS and control & 0x400:  # a source that advances is given by its end
            self._spi_bytes += self.cpu.mem_read(source - count, count)
        elif target in _SERCOMS:
            self._spi_bytes += self.cpu.mem_read(source, 1) * count


def _mtools(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@cache
def _installed():
    """The flash with the library on its drive, where that drive is, and the print routine."""
    flash, data = bytearray(b"\xff" * _FLASH_BYTES), Path(FIRMWARE).read_bytes()
    blocks = [(_FIRMWARE_START, len(data), data)]  # a .bin
    if data.startswith(b"UF2\n"):
        blocks = struct.iter_unpack("<12xII12x476s4x", data)
    for address, size, payload in blocks:
        flash[address : address + size] = payload[:size]
    print_routine = _Chip(flash).find_print_routine()
    flash = _Chip(flash).run_code_py(print_routine).cpu.mem_read(0, _FLASH_BYTES)
    start = flash.index(b"\xeb\xfe\x90MSDOS5.0", _FLASH_BYTES - _DRIVE_BYTES - 512)
    drive = slice(start, start + _DRIVE_BYTES)
    with tempfile.TemporaryDirectory() as lib:
        boards.compile_bundle(lib)
        flash, _ = _with_files(flash, drive, {"lib": list(Path(lib).iterdir())})
    return flash, drive, print_routine


def _with_files(flash, drive, paths_by_folder):
    """A copy of the flash with more on its drive, and the bytes that are then free."""
    with tempfile.TemporaryDirectory() as scratch:
        disk = Path(scratch, "disk.img")
        disk.write_bytes(flash[drive])
        for folder, paths in paths_by_folder.items():
            _mtools("mcopy", "-so", "-i", disk, *paths, f"::{folder}")
        free = re.search(r"([\d ]+) bytes free", _mtools("mdir", "-i", disk))[1]
        flash = flash[: drive.start] + disk.read_bytes() + flash[drive.stop :]
    return flash, int(free.replace(" ", ""))


@dataclass
class Run:
    lines: list
    frames: list
    free_drive_bytes: int


def run(program, **modules):
    """Raises a MemoryError if the program does. ``modules`` are more source files, by name."""
    flash, drive, print_routine = _installed()
    with tempfile.TemporaryDirectory() as scratch:
        for name, source in dict(modules, code=program).items():
            Path(scratch, f"{name}.py").write_text(source)
        flash, free_bytes = _with_files(flash, drive, {"": list(Path(scratch).iterdir())})
    chip = _Chip(flash).run_code_py(print_routine)
    text = chip.console.decode(errors="replace").split("code.py output:", 1)[-1]
    text = re.sub(r"\x1b\].*?\x1b\\|\x1b\[\d\w|\r|Code done running\.", "", text).strip()
    if "MemoryError" in text:
        raise MemoryError(text)
    if "Traceback" in text:
        raise RuntimeError(f"the program failed:\n{text}")
    return Run(text.splitlines(), chip.frames, free_bytes)


def light_up(driver, options, *, n=8, in_module=False):
    """Fills the LEDs with (64, 128, 192). The last line of output is the heap that is left."""
    port = "board.D5" if driver == "SK6812" else "board.SPI()"
    making = f"import board\nfrom ledchain import {driver}, parts\n"
    making += f"pixels = {driver}({port}, {n}, {options})\n"
    using = "pixels.fill((64, 128, 192))\nimport gc\ngc.collect()\nprint(gc.mem_free())\n"
    if in_module:
        making, using = making + using.splitlines(True)[0], using.split("\n", 1)[1]
        return run("from lights import pixels\n" + using, lights=making)
    return run(making + using)
