"""Single-wire chains on the MOSI pin of an SPI bus."""

import sys

from micropython import const

from ._bus import open_bus
from ._chain import Chain, check_int
from ._default_part import SK6812_MINI_E, SingleWirePart
from ._runtime import cpython, numpy
from ._symbols import bytes_of, find_symbols

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ._types import BusPort, Encoder, PixelOrder, Spi, WhiteFromRgb

# The first suits most. 4 and 8 MHz are for the nRF52 and SAMD, 11 and 22 for the STM32F4.
_RATES_HZ = const((3_300_000, 4_000_000, 6_600_000, 8_000_000, 11_000_000, 16_000_000, 22_000_000))
# A Pi 4 or older adds an idle clock to each byte of a shorter transfer.
_MIN_FRAME_BYTES = const(96)
_NRF_PIECE_BYTES = const(8192)
# An RP2040 or RP2350 is reported to pause between bytes in phase 0; an FT232H has no other.
_PHASE = int(sys.platform.startswith("RP2"))


class SK6812_SPI(Chain):
    """A single-wire chain on MOSI, with every pulse inside the part's windows."""

    part: SingleWirePart
    """The part that the chain was made with."""
    _port: "BusPort"

    def __init__(
        self,
        spi: "Spi",
        n: int,
        *,
        part: SingleWirePart = SK6812_MINI_E,
        bpp: int = 3,
        baudrate: "int | None" = None,
        brightness: float = 1.0,
        auto_write: bool = True,
        pixel_order: "PixelOrder" = None,
        gamma: "float | None" = None,
        white_balance: "Sequence[float] | None" = None,
        max_milliamps: "float | None" = None,
        dither: int = 0,
        white_from_rgb: "WhiteFromRgb" = False,
    ) -> None:
        """Find a clock rate that fits the part. Nothing is sent yet.

        :param spi: The bus. Its MOSI goes to DIN.
        :param n: The number of LEDs, 1 to 65,535.
        :param part: Which LEDs these are, such as ``parts.WS2812B``.
        :param bpp: 3, or 4 for RGBW LEDs. An RGBW part implies 4.
        :param baudrate: The one clock rate to try. By default the driver finds a rate that fits.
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
        self._port, symbols, fastest_hz = _find_rate(spi, part, baudrate)
        self._sent = bytearray(len(self) * len(self._pixel_order))
        # A reset comes first too, because MOSI may idle high.
        reset_bytes = int(part.timing.reset_us * (fastest_hz // 1000 + 1)) // 8000 + 1
        size = max(len(self._sent) * len(symbols[0]) + 2 * reset_bytes, _MIN_FRAME_BYTES)
        self._encoder = _new_encoder(symbols, reset_bytes, len(self._sent), size)
        self._change(
            brightness=brightness,
            gamma=gamma,
            white_balance=white_balance,
            max_milliamps=max_milliamps,
            dither=dither,
        )
        # Only an nRF52840's first bus, which alone has 16 MHz, copies a long frame piece by piece.
        is_long = "nRF" in sys.platform and size - reset_bytes > _NRF_PIECE_BYTES
        if is_long and open_bus(spi, 16_000_000).read_rate_hz() == 16_000_000:
            from warnings import warn  # here, because the smallest boards lack it

            warn(
                "this bus pauses inside so long a frame, and the LEDs may take that for its end."
                + " Make another busio.SPI first, and give the chain the second one"
            )
        if cpython:
            led_bytes = len(self._pixel_order) * len(symbols[0])
            cpython.keep_in_one_transfer(spi, size, 2 * reset_bytes, led_bytes, _MIN_FRAME_BYTES)

    def _send(self, frame: bytearray) -> None:
        self._port.send(self._encoder.encode, frame)
        self._sent[:] = frame

    def _sent_load(self) -> int:
        return sum(self._sent)


def _find_rate(
    spi: "Spi", part: SingleWirePart, baudrate: "int | None"
) -> "tuple[BusPort, list[str], int]":
    """The bus at the first rate that fits, the symbols, and the fastest its clock may be."""
    rates_hz: "Sequence[int]" = _RATES_HZ
    if baudrate is not None:
        rates_hz = [check_int("baudrate", baudrate, 1, 50_000_000)]
    for asked_hz in rates_hz:
        bus = open_bus(spi, asked_hz, _PHASE)
        reported_hz = bus.read_rate_hz()
        if reported_hz is None:
            break
        real_hz = _possible_rates_hz(asked_hz, reported_hz)
        symbols = find_symbols(part.timing, min(real_hz), max(real_hz))
        if not symbols and baudrate and getattr(spi, "reports_real_rate", not cpython):
            real_hz = [reported_hz]  # a board's clock is just what it says
            symbols = find_symbols(part.timing, reported_hz, reported_hz)
        if symbols:
            return bus, symbols, max(real_hz)
    from ._errors import no_rate_fits

    raise no_rate_fits(part, baudrate, reported_hz)


def _possible_rates_hz(asked_hz: int, reported_hz: int) -> "list[int]":
    """The rates that the clock may really have."""
    rates_hz = [reported_hz]
    if reported_hz == asked_hz:
        # Blinka only repeats the question. An FT232H takes the nearest 30 MHz / n,
        # and a Pi rounds down to its core clock / even.
        rates_hz.append(30_000_000 // max(1, (30_000_000 + asked_hz // 2) // asked_hz))
        for half_core_hz in (100_000_000, 125_000_000, 200_000_000, 250_000_000):
            rates_hz.append(half_core_hz // -(-half_core_hz // asked_hz))
    return rates_hz


def _new_encoder(symbols: "list[str]", start: int, color_bytes: int, size: int) -> "Encoder":
    if cpython:
        return cpython.SymbolEncoder(symbols, start, size)
    if numpy:
        try:
            from ._encoders_ulab import SymbolEncoder

            return SymbolEncoder(symbols, start, color_bytes, size)
        except MemoryError:
            from warnings import warn

            # The loop needs less than half as much.
            warn("the heap has no room for the fast SPI encoder, so show() uses a slow loop")
    return _PlainEncoder(symbols, start, size)


class _PlainEncoder:
    """Fills a frame of ``size`` bytes, half a colour byte at a time.

    The frame is zeros up to ``start``, the symbols, then zeros.
    """

    def __init__(self, symbols: "list[str]", start: int, size: int) -> None:
        self._frame = bytearray(size)
        self._start = start
        self._size = size
        nibbles = ["".join([symbols[v >> shift & 1] for shift in (3, 2, 1, 0)]) for v in range(16)]
        # Symbols of odd length leave one SPI byte to be shared by the two halves.
        shared = len(nibbles[0]) % 8
        high = [bytes_of(bits + "0" * shared) for bits in nibbles]
        middle = [int(bits[:shared], 2) for bits in nibbles] if shared else None
        low = [bytes_of(bits[shared:]) for bits in nibbles] if shared else high
        self._tables = high, middle, low

    def encode(self, colors: bytearray) -> bytearray:
        high, middle, low = self._tables
        # A board's bytearray keeps its room when cut, and += is its fastest copy.
        frame = self._frame
        frame[self._start :] = b""
        for value in colors:
            frame += high[value >> 4]
            if middle:
                frame[-1] |= middle[value & 15]
            frame += low[value & 15]
        frame += bytes(self._size - len(frame))
        return frame
