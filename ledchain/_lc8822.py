"""Clock-and-data chains with a 5-bit current level for each LED."""

from micropython import const

from ._bus import open_bus
from ._chain import Chain, check_int
from ._clocked_parts import LC8822_2020, ClockedPart
from ._runtime import cpython, numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ._types import BusPort, Encoder, PixelOrder, Spi

_FULL_LEVEL = const(31)


class LC8822(Chain):
    """A chain of LC8822, APA102 or SK9822 LEDs on the clock and MOSI pins of an SPI bus."""

    part: ClockedPart
    """The part that the chain was made with."""
    _port: "BusPort"
    _frame_levels: bytearray

    def __init__(
        self,
        spi: "Spi",
        n: int,
        *,
        current: int = 31,
        baudrate: int = 4_000_000,
        end_frame: str = "ones",
        hd: bool = False,
        part: ClockedPart = LC8822_2020,
        brightness: float = 1.0,
        auto_write: bool = True,
        pixel_order: "PixelOrder" = None,
        gamma: "float | None" = None,
        white_balance: "Sequence[float] | None" = None,
        max_milliamps: "float | None" = None,
        dither: int = 0,
    ) -> None:
        """Check the clock rate. Nothing is sent yet.

        :param spi: The bus, or any object with its interface, such as ``adafruit_bitbangio``'s.
        :param n: The number of LEDs, 1 to 65,535.
        :param current: The current level that all LEDs start with, 0 to 31.
        :param baudrate: The clock rate. The LC8822 allows 16,666,666 Hz at most.
        :param end_frame: ``"ones"`` as in the datasheet, or ``"zeros"``, which does not light an
            LED beyond the last one declared.
        :param hd: Choose each LED's current level together with its PWM values, for finer steps in
            dim colours. ``current`` is then the ceiling.
        :param part: Which LEDs these are, such as ``parts.APA102``.
        :param brightness: 0 to 1.
        :param auto_write: Whether each change sends a frame. If not, call ``show``.
        :param pixel_order: The order on the wire, when it is not the part's own.
        :param gamma: Such as 2.2, to make fades look even.
        :param white_balance: The ``(r, g, b)`` that full white is sent as.
        :param max_milliamps: The most current that the LEDs may draw. A brighter frame is dimmed.
        :param dither: Extra bits of depth for dim colours, 0 to 4.
        """
        super().__init__(n, part, ClockedPart, 3, auto_write, pixel_order)
        n = len(self)
        if end_frame not in ("ones", "zeros"):
            from ._arguments import refusal

            raise refusal("end_frame", "'ones' or 'zeros'", end_frame, isinstance(end_frame, str))
        self._current = check_int("current", current, 0, _FULL_LEVEL)
        self._levels = bytearray(bytes([self._current]) * n)
        self._frame_levels = bytearray(self._levels)  # a copy for each frame, which hd may lower

        max_hz = int(499_999_999 // (part.clock_pulse_ns or 1))
        self._port = open_bus(spi, check_int("baudrate", baudrate, 1, max_hz))
        real_hz = self._port.read_rate_hz() or 0
        if real_hz > max_hz:
            from ._errors import clock_too_fast

            raise clock_too_fast(part, baudrate, real_hz, max_hz)

        # 32 zero bits latch the frame, and each LED delays them by half a clock.
        ones = b"\xff\xff\xff\xff" if end_frame == "ones" else b""
        self._sent = bytearray(4 + 4 * n + len(ones) + 4 + (n + 15) // 16)
        self._sent[4 + 4 * n : 4 + 4 * n + len(ones)] = ones
        self._encoder = _new_encoder(self._sent, self._frame_levels)
        self._change(
            brightness=brightness,
            gamma=gamma,
            white_balance=white_balance,
            max_milliamps=max_milliamps,
            dither=dither,
            hd=bool(hd) or None,
        )

    @property
    def current(self) -> int:
        """The current level, 0 to 31, last given to the whole chain. Setting it sets every LED."""
        return self._current

    @current.setter
    def current(self, level: int) -> None:
        self._current = check_int("current", level, 0, _FULL_LEVEL)
        self._levels[:] = bytes([self._current]) * len(self)
        if self.auto_write:
            self.show()

    def set_current(self, index_or_slice: "int | slice", level: int) -> None:
        """Set the current level, 0 to 31, of one LED or of a slice of them."""
        level = check_int("level", level, 0, _FULL_LEVEL)
        if isinstance(index_or_slice, slice):
            leds = range(*index_or_slice.indices(len(self)))
            try:
                self._levels[index_or_slice] = bytes([level]) * len(leds)
            except RuntimeError:  # a board has no stepped slices, and not all say NotImplemented
                for led in leds:
                    self._levels[led] = level
        else:
            self.get_current(index_or_slice)
            self._levels[index_or_slice] = level
        if self.auto_write:
            self.show()

    def get_current(self, index: int) -> int:
        """The current level of one LED."""
        if isinstance(index, slice):
            from ._errors import not_one_led

            raise not_one_led()
        self[index]  # raises for an index that is none of the chain's
        return self._levels[index]

    def _transmit(self, colors: bytearray) -> None:
        self._frame_levels[:] = self._levels
        super()._transmit(colors)

    def _send(self, frame: bytearray) -> None:
        self._port.send(self._encoder.encode, frame)

    def _sent_load(self) -> int:
        sent = self._sent
        return sum(
            (sent[i] & 31) * (sent[i + 1] + sent[i + 2] + sent[i + 3])
            for i in range(4, 4 + 4 * len(self), 4)
        )


class _PlainEncoder:
    """Writes each LED's header and three colours after the frame's four start bytes."""

    def __init__(self, frame: bytearray, levels: bytearray) -> None:
        self._frame = frame
        self._levels = levels

    def encode(self, colors: bytearray) -> bytearray:
        frame = self._frame
        source = 0
        target = 4
        for level in self._levels:
            frame[target] = 0xE0 | level
            frame[target + 1] = colors[source]
            frame[target + 2] = colors[source + 1]
            frame[target + 3] = colors[source + 2]
            source += 3
            target += 4
        return frame


_new_encoder: "Callable[[bytearray, bytearray], Encoder]" = _PlainEncoder
if cpython:
    _new_encoder = cpython.ClockedEncoder
elif numpy:
    from ._encoders_ulab import ClockedEncoder

    _new_encoder = ClockedEncoder
