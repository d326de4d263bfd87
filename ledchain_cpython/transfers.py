"""Keeps a single-wire frame in one SPI transfer: a pause between two may latch half a frame.

Blinka has no public way to ask how it cuts a write, so this looks at its backends.
"""

from __future__ import annotations

import errno
from typing import Any

from .adapters import usb_adapter
from .bus import SharedBus
from .raspberry_pi import is_pi_4_or_older

BUFSIZ_PATH = "/sys/module/spidev/parameters/bufsiz"
DEFAULT_BUFSIZ = 4096
#: The kernel of a Pi 4 or older splits a longer transfer, whatever ``spidev.bufsiz`` is.
PI_4_TRANSFER_BYTES = 65_532
_PROBE_HZ = 4_000_000


def bufsiz_for(frame_bytes: int) -> int:
    """The smallest ``spidev.bufsiz`` that holds a frame, which the kernel aligns for DMA."""
    return -(-frame_bytes // 128) * 128


def keep_in_one_transfer(
    spi: object, frame_bytes: int, reset_bytes: int, led_bytes: int, least_frame_bytes: int
) -> None:
    """Lift PureIO's chunk size to the frame's, or raise if something would still cut the frame."""
    spidev: Any = getattr(getattr(spi, "_spi", None), "_spi", None)
    limit = usb_adapter(spi)
    is_spidev = not limit and hasattr(spidev, "chunk_size")
    if is_spidev and is_pi_4_or_older():
        limit = "the kernel of a Pi 4 or older", PI_4_TRANSFER_BYTES
    if limit and frame_bytes > limit[1]:
        most_leds = (limit[1] - reset_bytes) // led_bytes if limit[1] >= least_frame_bytes else 0
        raise _would_be_cut(frame_bytes, *limit, most_leds)
    if not is_spidev:
        return
    chunk_bytes = spidev.chunk_size
    spidev.chunk_size = max(chunk_bytes, frame_bytes)
    if not _kernel_takes(frame_bytes, spi):
        spidev.chunk_size = chunk_bytes
        raise RuntimeError(
            f"a frame of {frame_bytes} bytes does not fit the kernel's SPI buffer. Add"
            f" spidev.bufsiz={bufsiz_for(frame_bytes)} to the kernel command line"
            " (on a Pi, /boot/firmware/cmdline.txt) and reboot"
        )


def _would_be_cut(frame_bytes: int, cutter: str, transfer_bytes: int, most_leds: int) -> Exception:
    if most_leds > 0:
        way_out = f"Use at most {most_leds} LEDs on this bus"
    else:
        way_out = "Use SK6812 on one of its pins if it has neopixel_write, or an FT232H"
    return RuntimeError(
        f"{cutter} would cut this frame of {frame_bytes} bytes into pieces of {transfer_bytes},"
        f" and the LEDs take each pause for the frame's end. {way_out}."
        " An LC8822 chain does not mind pauses"
    )


def _kernel_takes(frame_bytes: int, spi: object) -> bool:
    try:
        with open(BUFSIZ_PATH) as file:
            return bufsiz_for(frame_bytes) <= int(file.read())
    except OSError:
        pass
    # With no /sys, as in some containers, ask by holding the line low, which lights nothing.
    try:
        if frame_bytes > DEFAULT_BUFSIZ:
            bus = SharedBus(spi, _PROBE_HZ, 0)
            bus.turns.hold(bus.send, bytearray, bytearray(frame_bytes))
    except OSError as error:
        if error.errno != errno.EMSGSIZE:
            raise
        return False
    return True
