"""One state machine in a Pi 5's RP1 chip, through the ioctls of the kernel's ``rp1-pio`` driver."""

from __future__ import annotations

import ctypes
import errno
import os
import struct
from collections.abc import Sequence
from contextlib import suppress

from . import raspberry_pi

PATH = "/dev/pio0"
SYSTEM_HZ = 200_000_000
FIFO_WORDS = 16
#: The ioctls that every kernel has count bytes in 16 bits.
MOST_BYTES = 65_532
UDEV_RULE = 'SUBSYSTEM=="*-pio", GROUP="gpio", MODE="0660"'

# Each ioctl's number and arguments, from rp1_pio_if.h.
_CONFIG_XFER = 0, "4H"  # machine, direction, bytes in a buffer, buffers
_XFER_DATA = 1, "4HP"  # machine, direction, bytes, 0, address
_ADD_PROGRAM = 11, "34H"  # length, origin, instructions
_CLAIM = 20, "H"  # a mask of machines
_INIT = 30, "HH4I"  # machine, first address, CLKDIV, EXECCTRL, SHIFTCTRL, PINCTRL
_SET_PINS = 35, "HHII"  # machine, 0, levels, mask
_SET_PINDIRS = 36, "HHII"  # machine, 0, directions, mask
_SET_ENABLED = 37, "HBB"  # a mask of machines, on, 0
_GPIO_SET_FUNCTION = 51, "HH"  # GPIO, function

_IOCTL_WRITE, _IOCTL_TYPE = 1 << 30, 102 << 8
_ANY_MACHINE, _ANY_ORIGIN, _TO_MACHINE, _PIO_FUNCTION = 0, 0xFFFF, 0, 7
_JOIN_FIFOS, _OUT_RIGHT, _IN_RIGHT, _AUTO_PULL = 1 << 30, 1 << 19, 1 << 18, 1 << 17
_PROGRAM_ROOM = 32
# The kernel copies as many bytes back over an argument as it returns: up to a program's address.
_ARGUMENT_ROOM = 68
_ALL_TAKEN: tuple[int, ...] = (errno.EPERM, errno.EBUSY, errno.ENOSPC)
_TRIES = 3
_SHARE_THE_PIO = (
    "Drive up to 8 chains from one with strands=, deinit() another chain,"
    " or stop the other program that uses the PIO"
)


def divider_for(asked_hz: int) -> int:
    """In 256ths."""
    return 256 * SYSTEM_HZ // asked_hz


class Rp1Device:
    """Closing the file frees the machine, its DMA channel and its program."""

    def __init__(self, gpios: range, shifts_right: bool) -> None:
        self._gpios = gpios
        self._shifts_right = shifts_right
        self._pin_mask = sum(1 << gpio for gpio in gpios)
        self._file: int | None = None
        self._machine: int | None = None

    @property
    def is_open(self) -> bool:
        return self._file is not None

    def open(self, program: Sequence[int], asked_hz: int, frame_bytes: int) -> None:
        for tries_left in reversed(range(_TRIES)):
            try:
                self._file = _open_file()
                self._start(program, asked_hz, frame_bytes)
                return
            except BaseException as error:
                self.close()
                if not (tries_left and isinstance(error.__cause__, InterruptedError)):
                    raise

    def write(self, frame: bytes) -> None:
        """An older kernel returns when the DMA has ended, and a newer one when it has begun."""
        buffer = ctypes.create_string_buffer(frame, len(frame))
        self._call(_XFER_DATA, self._machine, _TO_MACHINE, len(frame), 0, ctypes.addressof(buffer))

    def close(self) -> None:
        """Stop at once. The pins stay driven, and low."""
        if self._machine is not None:
            with suppress(OSError):  # the file must be closed, whatever has become of the device
                self._call(_SET_ENABLED, 1 << self._machine, False, 0)
                self._call(_SET_PINS, self._machine, 0, 0, self._pin_mask)
        self.let_go()

    def let_go(self) -> None:
        """Close the file alone. In a forked child, that leaves the machine to the parent."""
        file, self._file, self._machine = self._file, None, None
        if file is not None:
            os.close(file)

    def _start(self, program: Sequence[int], asked_hz: int, frame_bytes: int) -> None:
        # What each step may run out of, and the errors that say so.
        lack, its_errors = f"free state machine. {_SHARE_THE_PIO}", _ALL_TAKEN
        try:
            machine = self._machine = self._call(_CLAIM, _ANY_MACHINE)
            lack = f"room for its program. {_SHARE_THE_PIO}"
            unused = [0] * (_PROGRAM_ROOM - len(program))
            first = self._call(_ADD_PROGRAM, len(program), _ANY_ORIGIN, *program, *unused)
            lack = "free DMA channel. Stop something that uses one, such as audio"
            its_errors += (errno.ENODEV,)
            # One buffer holds a frame, so the DMA has no gap in it, and no other frame can queue.
            self._call(_CONFIG_XFER, machine, _TO_MACHINE, frame_bytes, 1)
            its_errors = ()
            self._call(_SET_PINS, machine, 0, 0, self._pin_mask)
            self._call(_SET_PINDIRS, machine, 0, self._pin_mask, self._pin_mask)
            for gpio in self._gpios:
                self._call(_GPIO_SET_FUNCTION, gpio, _PIO_FUNCTION)
            self._call(_INIT, machine, first, *self._registers(first, len(program), asked_hz))
            self._call(_SET_ENABLED, 1 << machine, True, 0)
        except OSError as error:
            if error.errno in its_errors:
                problem = f"found no {lack}"
            elif error.errno == errno.EINTR:
                problem = "was interrupted each time that it set up the PIO. Try again"
            elif error.errno in (errno.ENODEV, errno.ENXIO):
                problem = f"found that {PATH} has gone away. Reboot, and run 'ledchain doctor'"
            else:
                problem = f"could not set up the PIO. Update the Pi: {raspberry_pi.UPGRADE}"
            raise RuntimeError(f"SK6812_PIO {problem} ({error})") from error

    def _registers(self, first: int, length: int, asked_hz: int) -> tuple[int, int, int, int]:
        clkdiv = divider_for(asked_hz) << 8
        execctrl = (first + length - 1) << 12 | first << 7  # where the program wraps
        # The DMA's bursts can overflow a FIFO that is not joined.
        shiftctrl = _JOIN_FIFOS | _IN_RIGHT | _AUTO_PULL | (_OUT_RIGHT if self._shifts_right else 0)
        pinctrl = len(self._gpios) << 20 | self._gpios[0]
        return clkdiv, execctrl, shiftctrl, pinctrl

    def _call(self, ioctl: tuple[int, str], *arguments: int | None) -> int:
        import fcntl  # Windows has none

        number, layout = ioctl
        packed = struct.pack(layout, *arguments)
        assert self._file is not None
        request = _IOCTL_WRITE | len(packed) << 16 | _IOCTL_TYPE | number
        return fcntl.ioctl(self._file, request, bytearray(packed.ljust(_ARGUMENT_ROOM, b"\0")))


def _open_file() -> int:
    try:
        return os.open(PATH, os.O_RDWR)
    except FileNotFoundError as error:
        reason, steps = raspberry_pi.why_no_pio(raspberry_pi.ROOT)
        raise RuntimeError(
            f"SK6812_PIO needs {PATH}, which is missing: {reason}. Run: {'; '.join(steps)}."
            f" Start a container with --device {PATH}"
        ) from error
    except PermissionError as error:
        raise RuntimeError(
            f"SK6812_PIO may not use {PATH}. Join the group gpio, and put the line {UDEV_RULE}"
            " into /etc/udev/rules.d/99-pio.rules. 'ledchain doctor' prints the commands"
        ) from error
    except OSError as error:
        raise RuntimeError(
            f"SK6812_PIO cannot open {PATH} ({error}). Run 'ledchain doctor'"
        ) from error
