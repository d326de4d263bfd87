"""What the SAMD21, the SAMD51 and the nRF52840 share: a processor from unicorn, and a console.

Only the registers that the firmware needs are modelled, so there are no interrupts and no input,
and time passes only when the firmware looks at its clock.
"""

import re
import struct
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from ledchain_tools import ClockedChain, SingleWireChain, VirtualPin, VirtualSPI

from .board import Board, Run, make_disk

_CLEAR_LINE = b"\x1b[2K\x1b[0G"
_RESET = 0xE000ED0C
_MOST_SECONDS = 300


@dataclass
class Transfer:
    data: bytes
    #: For SPI, the clock rate that the registers give.
    rate_hz: float = 0
    #: For a pin, the high of a 0, the high of a 1 and the period, if the registers give them.
    pulses_ns: tuple = ()


class Chip:
    """One power-up. A subclass gives its addresses, and can ``read`` and ``write`` registers."""

    FLASH_BYTES, RAM_BYTES = 0x100000, 0x40000
    #: Where a .bin goes, and where the drive is, with its size.
    FIRMWARE_START = DRIVE = DRIVE_KB = None
    #: More of each, as pairs of a start and a size.
    MEMORY = REGISTERS = ()

    def __init__(self, flash, start, most_transfers=None):
        import unicorn

        self.unicorn, self.arm = unicorn, unicorn.arm_const
        self.cpu = unicorn.Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS)
        for base, size in (0, self.FLASH_BYTES), (0x20000000, self.RAM_BYTES), *self.MEMORY:
            self.cpu.mem_map(base, size)
        for base, size in (0xE0000000, 0x100000), *self.REGISTERS:
            self.cpu.mmio_map(base, size, self._on_read, base, self._on_write, base)
        self.cpu.mem_write(0, bytes(flash))
        self.console, self.transfers, self.seconds = b"", [], 0
        self._start, self._most_transfers = start, most_transfers
        self._stored, self._has_started, self._has_ended = {}, False, False

    def find_print_routine(self):
        """It is the last function to be given the start-up's "clear the line" and its length."""
        found = []

        def on_block(cpu, address, *_):
            text, length = self.arguments()
            if length == 8 and text < self.FLASH_BYTES - 8 and cpu.mem_read(text, 8) == _CLEAR_LINE:
                [opcode] = struct.unpack("<H", cpu.mem_read(address, 2))
                if opcode >> 8 == 0xB5 or opcode == 0xE92D:  # push {..., lr}
                    found.append((address, self.seconds))
            if found and self.seconds > found[-1][1]:
                self.end()

        self.cpu.hook_add(self.unicorn.UC_HOOK_BLOCK, on_block)
        self._run()
        return found[-1][0]

    def run_code_py(self, print_routine):
        def on_print(cpu, *_):
            self.end_transfer()
            self.console += cpu.mem_read(*self.arguments())
            self._has_started |= b"code.py output:" in self.console[-40:]
            if b"Code done running." in self.console[-40:]:
                self.end()

        self.cpu.hook_add(self.unicorn.UC_HOOK_CODE, on_print, None, print_routine, print_routine)
        self._run()
        return self

    def lines(self):
        """The program's output. Raises a MemoryError or a RuntimeError if the program failed."""
        text = self.console.decode(errors="replace").split("code.py output:", 1)[-1]
        text = re.sub(r"\x1b\].*?\x1b\\|\x1b\[\d\w|\r|Code done running\.", "", text).strip()
        if re.search("(?m)^MemoryError", text):
            raise MemoryError(text[-2000:])
        if "Traceback" in text:
            raise RuntimeError(f"the program failed:\n{text[-2000:]}")
        return text.splitlines()

    def arguments(self):
        return self.cpu.reg_read(self.arm.UC_ARM_REG_R0), self.cpu.reg_read(self.arm.UC_ARM_REG_R1)

    def end(self):
        self._has_ended = True
        self.cpu.emu_stop()

    def store(self, address, value, size=4):
        for k in range(size):
            self._stored[address + k] = value >> 8 * k & 255

    def register(self, address, size=4):
        """What was last written there."""
        return sum(self._stored.get(address + k, 0) << 8 * k for k in range(size))

    def clock_count(self, rate_hz):
        self.end_transfer()
        self.seconds += 1 / 8192 if self._has_started else 1 / 512  # the start-up has long waits
        return int(self.seconds * rate_hz)

    def end_transfer(self):
        """For a chip that gathers a transfer piece by piece."""

    def note(self, transfer):
        if self._has_started and not self._has_ended:
            self.transfers.append(transfer)
            if len(self.transfers) == self._most_transfers:
                self.end()

    def note_bits(self, bits, pulses_ns=()):
        if re.fullmatch("([01]{8})+", bits):  # anything else is digitalio's
            self.note(Transfer(int(bits, 2).to_bytes(len(bits) // 8, "big"), pulses_ns=pulses_ns))

    def _run(self):
        stack, address = struct.unpack("<II", self.cpu.mem_read(self._start, 8))
        self.cpu.reg_write(self.arm.UC_ARM_REG_SP, stack)
        deadline_s = time.monotonic() + _MOST_SECONDS
        while not self._has_ended:
            if time.monotonic() > deadline_s:
                raise RuntimeError(f"the program did not end:\n{self.console.decode()}")
            # This returns when the firmware sleeps.
            self.cpu.emu_start(address | 1, 0, timeout=1_000_000 * _MOST_SECONDS)
            address = self.cpu.reg_read(self.arm.UC_ARM_REG_PC)
            self.seconds += 1 / 1024

    def _on_read(self, cpu, offset, size, base):
        return self.read(base + offset, size)

    def _on_write(self, cpu, offset, size, value, base):
        self.store(base + offset, value, size)
        if base + offset == _RESET and value & 4:
            self.console += b"\nTraceback: the firmware reset itself, on the way to safe mode"
            self.end()
        self.write(base + offset, value)


@cache
def flashed(chip_class, firmware):
    """The flash with a UF2 or a .bin in it, where that starts, and its print routine."""
    flash, data = bytearray(b"\xff" * chip_class.FLASH_BYTES), Path(firmware).read_bytes()
    blocks = [(chip_class.FIRMWARE_START, len(data), data)]
    if data.startswith(b"UF2\n"):
        blocks = list(struct.iter_unpack("<12xII12x476s4x", data))
    for address, size, payload in blocks:
        flash[address : address + size] = payload[:size]
    start = blocks[0][0]
    return bytes(flash), start, chip_class(flash, start).find_print_routine()


class CortexBoard(Board):
    chip_class = Chip

    def what_is_missing(self):
        return super().what_is_missing() or (not find_spec("unicorn") and "it needs unicorn")

    def run(self, program, *, libraries=(), files=None, most_transfers=None):
        flash, start, print_routine = flashed(self.chip_class, self.firmware)
        size_kb = self.chip_class.DRIVE_KB
        chip = self.chip_class(flash, start, most_transfers)
        with tempfile.TemporaryDirectory() as scratch:
            options = ["-f1", f"-s{1 + size_kb // 2048}"]
            disk = make_disk(scratch, size_kb, options, program, libraries, files)
            chip.cpu.mem_write(chip.DRIVE, disk.read_bytes())
        return Run(chip.run_code_py(print_routine).lines(), transfers=chip.transfers)

    def chain_after(self, program, kind, libraries=(), **options):
        chain = (ClockedChain if kind == "LC8822" else SingleWireChain)(**options)
        for transfer in self.run(program, libraries=libraries, most_transfers=8).transfers:
            if transfer.rate_hz:
                spi = VirtualSPI(chain)
                spi.try_lock()
                spi.configure(baudrate=transfer.rate_hz)
                spi.write(transfer.data)
                spi.unlock()
            else:
                names = "zero_high_ns", "one_high_ns", "period_ns"
                VirtualPin(chain, **dict(zip(names, transfer.pulses_ns))).neopixel_write(
                    transfer.data
                )
        return chain
