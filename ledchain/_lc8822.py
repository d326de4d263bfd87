"""Clock-and-data chains with a 5-bit current level for each LED."""

from ._chain import Chain, check_int
from ._runtime import atomic, editable, load
from .parts import LC8822_2020, ClockedPart

if False:
    from collections.abc import Sequence
    from typing import Any

_FULL_LEVEL = 31


class LC8822(Chain):
    """A chain of LC8822, APA102 or SK9822 LEDs on the clock and MOSI pins of an SPI bus.

    :param ~busio.SPI spi: The bus, or any object with its interface, such as ``bitbangio.SPI``.
    :param int current: Every LED's current level, 0 to 31.
    :param int baudrate: The clock rate. The LC8822 allows 16,666,666 Hz at most.
    :param str end_frame: ``"ones"`` as in the datasheet, or ``"zeros"``, which does not light
        an LED beyond the last one declared.
    :param bool hd: Choose each LED's current level together with its PWM values, for finer
        steps in dim colours. ``current`` is then the ceiling.
    :param ~ledchain.parts.ClockedPart part: What the chain is made of.

    The other arguments are those of :class:`SK6812`. There is no ``bpp``.
    """

    def __init__(
        self,
        spi: "Any",
        n: int,
        *,
        current: int = 31,
        baudrate: int = 4_000_000,
        end_frame: str = "ones",
        hd: bool = False,
        part: ClockedPart = LC8822_2020,
        brightness: float = 1.0,
        auto_write: bool = True,
        pixel_order: "str | tuple[int, ...] | None" = None,
        gamma: "float | None" = None,
        white_balance: "Sequence[float] | None" = None,
        max_milliamps: "float | None" = None,
        dither: int = 0,
    ) -> None:
        super().__init__(
            "LC8822",
            n,
            part,
            ClockedPart,
            3,
            brightness,
            auto_write,
            pixel_order,
            gamma=gamma,
            white_balance=white_balance,
            max_milliamps=max_milliamps,
            dither=dither,
            hd=bool(hd) or None,
        )
        n = len(self)
        if end_frame not in ("ones", "zeros"):
            from ._arguments import refusal

            raise refusal("end_frame", "'ones' or 'zeros'", end_frame, isinstance(end_frame, str))
        self._current = check_int("current", current, 0, _FULL_LEVEL)
        self._levels = bytearray(bytes([self._current]) * n)

        self._open_bus(spi, baudrate, part)

        # 32 zero bits latch the frame, and each LED delays them by half a clock.
        ones = b"\xff\xff\xff\xff" if end_frame == "ones" else b""
        end = 4 + 4 * n
        self._sent = bytearray(end + len(ones) + 4 + (n + 15) // 16)
        self._sent[end : end + len(ones)] = ones
        self._layout = load("clocked").Layout(self._sent, n)

    # This method also keeps the class from having exactly 12 names. That would fill its hash
    # table on a board, where each pixels[i] = color would then take a tenth longer.
    def _open_bus(self, spi: "Any", baudrate: int, part: ClockedPart) -> None:
        max_hz = int(499_999_999 // part.clock_pulse_ns)
        self._port = load("bus").Bus(spi, check_int("baudrate", baudrate, 1, max_hz))
        real_hz = self._port.read_rate_hz() or 0
        if real_hz > max_hz:
            raise RuntimeError(
                f"this bus rounds baudrate={baudrate} up to {real_hz} Hz, and the {part.name}"
                + f" takes at most {max_hz} Hz. Give a lower baudrate"
            )

    @property
    def current(self) -> int:
        """The current level, 0 to 31, last given to the whole chain. Setting it sets every LED."""
        return self._current

    @current.setter
    def current(self, level: int) -> None:
        self._current = check_int("current", level, 0, _FULL_LEVEL)
        self._set_levels(range(len(self)), level)

    def set_current(self, index_or_slice: "int | slice", level: int) -> None:
        """Set the current level, 0 to 31, of one LED or of a slice of them."""
        level = check_int("level", level, 0, _FULL_LEVEL)
        if isinstance(index_or_slice, slice):
            self._set_levels(range(*index_or_slice.indices(len(self))), level)
        else:
            self.get_current(index_or_slice)
            self._set_levels((index_or_slice,), level)

    def get_current(self, index: int) -> int:
        """The current level of one LED."""
        if isinstance(index, slice):
            raise TypeError("get_current takes the index of one LED, not a slice")
        self[index]  # raises for an index that is none of the chain's
        return self._levels[index]

    def _set_levels(self, leds: "Sequence[int]", level: int) -> None:
        self._store_levels(leds, level)
        if self.auto_write:
            self.show()

    @atomic
    def _store_levels(self, leds: "Sequence[int]", level: int) -> None:
        levels = editable(self._levels)
        for led in leds:
            levels[led] = level
        self._levels = levels

    def _frame_of(self, colors: bytearray) -> "tuple[bytearray, bytearray]":
        return colors, self._levels

    def _encode(self, frame: "tuple[bytearray, bytearray]") -> bytearray:
        self._layout.fill(*frame)
        return self._sent

    def _send(self, frame: "tuple[bytearray, bytearray]") -> None:
        self._port.send(self._encode, frame)

    def _sent_load(self) -> int:
        sent = self._sent
        return sum(
            (sent[i] & 31) * (sent[i + 1] + sent[i + 2] + sent[i + 3])
            for i in range(4, 4 + 4 * len(self), 4)
        )
