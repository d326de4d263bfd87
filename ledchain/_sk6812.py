"""Single-wire chains on a pin, through ``neopixel_write``."""

from ._chain import Chain
from ._default_part import SK6812_MINI_E, SingleWirePart
from ._runtime import load

if False:
    from collections.abc import Sequence
    from typing import Any


class SK6812(Chain):
    """A single-wire chain on any pin. The pulse widths are the platform's.

    :param ~microcontroller.Pin pin: The pin that goes to DIN.
    :param int n: The number of LEDs, 1 to 65,535.
    :param ~ledchain.parts.SingleWirePart part: What the chain is made of.
    :param int bpp: 3, or 4 for RGBW LEDs. An RGBW part implies 4.
    :param float brightness: 0 to 1.
    :param bool auto_write: Whether each change sends a frame. If not, call ``show``.
    :param str pixel_order: The order on the wire, when it is not the part's own.
    :param float gamma: See :attr:`gamma`.
    :param tuple white_balance: See :attr:`white_balance`.
    :param float max_milliamps: See :attr:`max_milliamps`.
    :param int dither: See :attr:`dither`.
    """

    part: SingleWirePart

    def __init__(
        self,
        pin: "Any",
        n: int,
        *,
        part: SingleWirePart = SK6812_MINI_E,
        bpp: int = 3,
        brightness: float = 1.0,
        auto_write: bool = True,
        pixel_order: "str | tuple[int, ...] | None" = None,
        gamma: "float | None" = None,
        white_balance: "Sequence[float] | None" = None,
        max_milliamps: "float | None" = None,
        dither: int = 0,
    ) -> None:
        super().__init__(
            "SK6812",
            n,
            part,
            SingleWirePart,
            bpp,
            brightness,
            auto_write,
            pixel_order,
            gamma=gamma,
            white_balance=white_balance,
            max_milliamps=max_milliamps,
            dither=dither,
        )
        self._port = load("pin").Pin(pin, len(self) * self.bpp, part.timing.reset_us)
        self.pin = self._port.output

    def _send(self, frame: bytearray) -> None:
        self._port.write(frame)

    def _sent_load(self) -> int:
        return sum(self._port.buffer)
