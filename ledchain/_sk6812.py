"""Single-wire chains on a pin, through ``neopixel_write``."""

import sys
import time

from micropython import const

from ._chain import Chain
from ._default_part import KNOWN_PARTS, SK6812_MINI_E, SingleWirePart
from ._runtime import cpython

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from digitalio import DigitalInOut

    from ._types import Pin, PinPort, PixelOrder, WhiteFromRgb

_BIT_NS = const(1250)
_MOST_NRF_BYTES = const(4095)


class SK6812(Chain):
    """A single-wire chain on any pin. The pulse widths are the platform's."""

    part: SingleWirePart
    """The part that the chain was made with."""
    _port: "PinPort"

    def __init__(
        self,
        pin: "Pin",
        n: int,
        *,
        part: SingleWirePart = SK6812_MINI_E,
        bpp: int = 3,
        brightness: float = 1.0,
        auto_write: bool = True,
        pixel_order: "PixelOrder" = None,
        gamma: "float | None" = None,
        white_balance: "Sequence[float] | None" = None,
        max_milliamps: "float | None" = None,
        dither: int = 0,
        white_from_rgb: "WhiteFromRgb" = False,
    ) -> None:
        """Claim the pin. Nothing is sent yet.

        :param pin: The pin that goes to DIN.
        :param n: The number of LEDs, 1 to 65,535.
        :param part: Which LEDs these are, such as ``parts.WS2812B``.
        :param bpp: 3, or 4 for RGBW LEDs. An RGBW part implies 4.
        :param brightness: 0 to 1.
        :param auto_write: Whether each change sends a frame. If not, call ``show``.
        :param pixel_order: The order on the wire, when it is not the part's own.
        :param gamma: Such as 2.2, to make fades look even.
        :param white_balance: The ``(r, g, b)`` that full white is sent as.
        :param max_milliamps: The most current that the LEDs may draw. A brighter frame is dimmed.
        :param dither: Extra bits of depth for dim colours, 0 to 4.
        :param white_from_rgb: ``True`` makes an RGBW chain a list of RGB colours, and the driver
            works out the white. An ``(r, g, b)`` is the white LED's tint.
        """
        super().__init__(n, part, SingleWirePart, bpp, auto_write, pixel_order, white_from_rgb)
        timing = part.timing
        size = len(self) * len(self._pixel_order)
        if part not in KNOWN_PARTS or timing.period_ns > _BIT_NS or size > _MOST_NRF_BYTES:
            from ._arguments import check_pulses

            check_pulses(part, pin, size)
        port = BoardPin(pin, size, timing.reset_us)
        self._port = cpython.SharedPin(port, pin, timing.reset_us) if cpython else port
        self._change(
            brightness=brightness,
            gamma=gamma,
            white_balance=white_balance,
            max_milliamps=max_milliamps,
            dither=dither,
        )
        try:
            self._port.open()
        except Exception as error:
            from ._errors import cannot_open_pin

            raise cannot_open_pin(error) from error
        self.pin = self._port.output
        """The ``DigitalInOut`` that the driver opened. Only ``SK6812`` has it."""

    def _send(self, frame: bytearray) -> None:
        self._port.write(frame)

    def _sent_load(self) -> int:
        return sum(self._port.buffer)


class BoardPin:
    def __init__(self, pin: "Pin", size: int, reset_us: int) -> None:
        self.buffer = bytearray(size)
        self.output: "DigitalInOut | None" = None
        self._power: "DigitalInOut | None" = None
        self._pin = pin
        self._reset_us = reset_us

    def open(self) -> None:
        if self.output:
            return
        import neopixel_write  # isort: skip  # first, since it is the likeliest to be missing
        import board
        from digitalio import DigitalInOut

        self._write = neopixel_write.neopixel_write
        output = DigitalInOut(self._pin)
        output.switch_to_output(False)
        self.output = output
        if self._pin is getattr(board, "NEOPIXEL", None):
            from ._power_switch import switch_on

            self._power = switch_on()

    def write(self, colors: bytearray) -> None:
        self.buffer[:] = colors
        self._write(self.output, self.buffer)
        # Every firmware but the bare-metal Pi's keeps frames at least 976 us apart.
        if self._reset_us >= 976 or sys.platform == "BROADCOM":
            self.wait()

    def wait(self) -> None:
        time.sleep(self._reset_us / 1e6 + 0.002)  # a sleep may be a tick short

    def deinit(self) -> None:
        for claimed in (self.output, self._power):
            if claimed:
                claimed.deinit()
        self.output = self._power = None
