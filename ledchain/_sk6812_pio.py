"""Single-wire chains on the pins of an RP2040, an RP2350 or a Pi 5, sent in the background.

A frame is 32-bit words: the bits on each strand less one, the data, 1 to 4 bytes of padding, and
the cycles of the reset. The PIO program waits only with its pins low, and ends each frame with the
reset, so frames can be queued back to back.
"""

import struct
import time
from array import array

from micropython import const

from ._chain import Chain, check_int
from ._default_part import SK6812_MINI_E, SingleWirePart, Timing
from ._runtime import cpython
from ._symbols import find_symbols

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from digitalio import DigitalInOut
    from rp2pio import StateMachine

    from ._types import MachineOptions, Pin, PioPort, PixelOrder, WhiteFromRgb

# The first suits all of ledchain's parts. The others are for narrower or slower windows.
_RATES_HZ = (20_000_000, 40_000_000, 10_000_000, 5_000_000)
_WORD_BYTES = const(4)
_MOST_CYCLES = const(32)  # of one instruction with its delay
_LOOP_CYCLES = const(2)  # the jmp and the out, which add to each low
_FIFO_BITS = const(9 * 32)  # eight words, and the one being shifted out
# The firmware loads a program once only if it is the same object, and a PIO has room for three.
_programs: "dict[bytes, array[int]]" = {}
_running: "list[BoardStateMachine]" = []


class SK6812_PIO(Chain):
    """Single-wire chains on any pins of an RP2040, an RP2350 or a Pi 5, with every pulse in spec.

    ``show`` returns while the frame is still being sent, and you can draw the next one meanwhile.
    """

    part: SingleWirePart
    """The part that the chain was made with."""
    _port: "PioPort"

    def __init__(
        self,
        pin: "Pin",
        n: int,
        *,
        strands: "int | Sequence[int]" = 1,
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
        """Claim the pins and a state machine. Nothing is sent yet.

        :param pin: The pin that goes to the first strand's DIN.
        :param n: The number of LEDs on all strands together.
        :param strands: The chains, 1 to 8, on consecutive GPIOs. Give their lengths, such as
            ``(60, 144, 30)``, or their number if they are equally long. They form one list. With a
            number, strand ``k`` starts at ``k * ceil(n / strands)``.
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
        lengths = _lengths_of(strands, len(self))
        self._strands = len(lengths)
        self._bytes_by_strand = [length * len(self._pixel_order) for length in lengths]
        self._strand_bytes = max(self._bytes_by_strand)
        # One strand takes a bit for each bit of colour; several take a byte, with a bit each.
        data_bytes = self._strand_bytes * (1 if self._strands == 1 else 8)
        frame_words = 1 + (data_bytes // _WORD_BYTES + 1) + 1  # the count, data and padding, reset
        options = _machine_options(pin, self._strands)
        self._port = _open_pio(options, lengths, len(self._pixel_order), _WORD_BYTES * frame_words)
        self._change(
            brightness=brightness,
            gamma=gamma,
            white_balance=white_balance,
            max_milliamps=max_milliamps,
            dither=dither,
        )
        self._sent = self._frame_for_sending(self._strand_bytes * self._strands)
        self._reset_cycles = int(part.timing.reset_us * self._start_program() / 1_000_000) + 1

    @property
    def strands(self) -> int:
        """The number of strands."""
        return self._strands

    def _frame_for_sending(self, size: int) -> bytearray:
        """Room for the strands at one length. A short strand ends in zeros."""
        _, steps = self._light
        last_frame = steps[-1].frame if steps else None
        # This saves a board a frame of heap. On CPython, a thread could read it while half made.
        if not cpython and isinstance(last_frame, bytearray) and len(last_frame) == size:
            return last_frame
        return bytearray(size)

    def _start_program(self) -> int:
        """Start the state machine at the first rate that fits, and return its real rate."""
        port, timing = self._port, self.part.timing
        for asked_hz in _RATES_HZ:
            real_hz = port.real_rate_hz(asked_hz)
            cycles = real_hz and _cycles_for(timing, real_hz, port.system_hz)
            if cycles:
                bit_ns = (sum(cycles) + _LOOP_CYCLES) * 1_000_000_000 // real_hz + 1
                port.load(_program(self._strands, *cycles), asked_hz, bit_ns, timing.reset_us)
                port.open()
                return real_hz
        raise ValueError(
            f"a state machine on a {port.system_hz / 1e6:g} MHz system clock cannot fit its pulses"
            + f" into the {self.part.name}'s windows. Check the part's timing, or try SK6812_SPI"
        )

    def _send(self, frame: bytearray) -> None:
        buffer = self._port.free_buffer()
        if len(frame) == len(self._sent):  # the strands are equally long
            self._sent[:] = frame
        else:
            colors, place = memoryview(frame), 0
            for size in self._bytes_by_strand:
                self._sent[place : place + size] = colors[:size]
                colors, place = colors[size:], place + self._strand_bytes
        if self._strands == 1:
            buffer[_WORD_BYTES : _WORD_BYTES + len(frame)] = frame
        else:
            self._port.transpose(self._sent, memoryview(buffer)[_WORD_BYTES:], self._strands)
        word = ">I" if self._strands == 1 else "<I"  # the port swaps the bytes of one strand
        struct.pack_into(word, buffer, 0, 8 * self._strand_bytes - 1)
        struct.pack_into(word, buffer, len(buffer) - _WORD_BYTES, self._reset_cycles)
        self._port.send_buffer()

    def _sent_load(self) -> int:
        return sum(self._sent)


def _lengths_of(strands: "int | Sequence[int]", n: int) -> "list[int]":
    """The number of LEDs on each strand."""
    if not isinstance(strands, (tuple, list)):
        count = check_int("strands", strands, 1, 8)
        longest = -(-n // count)
        return [max(0, min(longest, n - k * longest)) for k in range(count)]
    check_int("the number of strands", len(strands), 1, 8)
    lengths = [check_int("each length in strands", length, 1, 65535) for length in strands]
    if sum(lengths) != n:
        raise ValueError(
            f"strands={strands} adds up to {sum(lengths)} LEDs, but n is {n}. Make n their sum"
        )
    return lengths


def _cycles_for(timing: Timing, rate_hz: int, system_hz: int) -> "tuple[int, int, int] | None":
    """How long a bit is high, shows its data and is low, or ``None`` if no lengths fit."""
    # A fractional divider moves an edge by up to one system clock.
    jitter_ns = 1_000_000_000 // system_hz + 1
    shortest_low_ns = (_LOOP_CYCLES + 1) * 1_000_000_000 // rate_hz
    narrowed = Timing(
        timing.period_ns + jitter_ns,
        (timing.zero_high_ns[0] + jitter_ns, timing.zero_high_ns[1] - jitter_ns),
        timing.zero_low_ns + jitter_ns,
        (timing.one_high_ns[0] + jitter_ns, timing.one_high_ns[1] - jitter_ns),
        max(timing.one_low_ns + jitter_ns, shortest_low_ns),
        timing.max_low_ns - jitter_ns,
        timing.reset_us,
    )
    symbols = find_symbols(narrowed, rate_hz, rate_hz)
    if not symbols:
        return None
    zero, one = symbols
    high = zero.count("1")
    data = one.count("1") - high
    low = one.count("0") - _LOOP_CYCLES
    if not all(1 <= cycles <= _MOST_CYCLES for cycles in (high, data, low)):
        return None
    return high, data, low


def _program(strands: int, high: int, data: int, low: int) -> "array[int]":
    instructions = (
        0x6040,  # out y, 32
        0x6021 if strands == 1 else 0x6028,  # bit: out x, 1 or 8
        _lasting(high, 0xA00B),  # mov pins, ~null
        _lasting(data, 0xA001),  # mov pins, x
        _lasting(low, 0xA003),  # mov pins, null
        0x0081,  # jmp y--, bit
        0x6060,  # out null, 32: drops the padding
        0x6040,  # out y, 32
        0x0088,  # reset: jmp y--, reset
    )
    return array("H", instructions)


def _lasting(cycles: int, instruction: int) -> int:
    return instruction | (cycles - 1) << 8


def _machine_options(pin: "Pin", strands: int) -> "MachineOptions":
    """How ``SK6812_PIO``'s program expects its words and its pins, on any runtime."""
    return {
        "first_out_pin": pin,
        "out_pin_count": strands,
        "auto_pull": True,
        "pull_threshold": 32,
        "out_shift_right": strands > 1,  # one strand takes the top bit first, several the low byte
        "user_interruptible": False,  # half a frame would leave the program out of step
    }


def _wait_for_all() -> None:
    """The end of code.py stops a state machine at once, in the middle of its last frame."""
    for machine in _running:
        machine.wait()


class BoardStateMachine:
    """Sends from two buffers in turn, so that neither changes under DMA."""

    def __init__(
        self, options: "MachineOptions", lengths: "list[int]", bpp: int, frame_bytes: int
    ) -> None:
        try:
            import bitops
            import microcontroller
            import rp2pio
        except ImportError as error:
            raise RuntimeError(
                "SK6812_PIO needs the PIO of an RP2040, an RP2350 or a Raspberry Pi 5."
                + " Use SK6812_SPI or SK6812 here"
            ) from error
        self._new_machine = rp2pio.StateMachine
        self.transpose = bitops.bit_transpose
        self.system_hz: int = microcontroller.cpu.frequency
        self._options = options
        self._strands = len(lengths)
        self._machine: "StateMachine" = None
        self._power: "DigitalInOut | None" = None
        self._is_sending = False
        self._free, self._busy = bytearray(frame_bytes), bytearray(frame_bytes)

    def real_rate_hz(self, asked_hz: int) -> int:
        """Start a machine for a moment, because only a running one reports its real rate."""
        if asked_hz > self.system_hz:
            return 0
        wait_for_data = memoryview(b"\x40\x60").cast("H")  # out y, 32
        machine = self._claim(wait_for_data, asked_hz)
        try:
            return int(machine.frequency)
        finally:
            machine.deinit()

    def load(self, program: "array[int]", asked_hz: int, bit_ns: int, reset_us: int) -> None:
        import atexit

        if not _programs:  # only once, since the firmware never frees a slot of atexit
            atexit.register(_wait_for_all)
        self._program = _programs.setdefault(bytes(program), program)
        self._asked_hz = asked_hz
        self._drain_s = _FIFO_BITS * bit_ns / 1e9 + reset_us / 1e6

    def open(self) -> None:
        if self._machine:
            return
        import board

        self._machine = self._claim(self._program, self._asked_hz)
        # CircuitPython 9.2.1 renamed it.
        self._pending = "pending_write" if hasattr(self._machine, "pending_write") else "pending"
        _running.append(self)
        if self._options["first_out_pin"] is getattr(board, "NEOPIXEL", None):
            from ._power_switch import switch_on

            self._power = switch_on()

    def _claim(self, program: "array[int] | memoryview", asked_hz: int) -> "StateMachine":
        try:
            return self._new_machine(program, frequency=asked_hz, **self._options)
        except (RuntimeError, TypeError, ValueError) as error:
            from ._errors import cannot_start_pio

            raise cannot_start_pio(error, self._strands) from error

    def free_buffer(self) -> bytearray:
        while getattr(self._machine, self._pending):
            pass
        return self._free

    def send_buffer(self) -> None:
        words = memoryview(self._free).cast("I")
        # A board takes Ctrl-C only at a branch or after a call, so the write is sure to follow.
        self._free, self._busy = self._busy, self._free
        self._is_sending = True
        try:
            self._machine.background_write(words, swap=self._strands == 1)
        except OSError as error:
            self._is_sending = False  # only the first write claims a channel
            raise RuntimeError(
                "SK6812_PIO found no free DMA channel. deinit() something that uses one,"
                + " such as audio, or use SK6812"
            ) from error

    def wait(self) -> None:
        if self._is_sending:  # before the first frame, `writing` is always true
            while self._machine.writing:
                pass
            time.sleep(self._drain_s + 0.002)  # a sleep may be a tick short
            self._is_sending = False

    def deinit(self) -> None:
        if self._machine:
            self.wait()
            if self._power:
                self._power.deinit()
            machine, self._machine = self._machine, None
            machine.deinit()
            _running.remove(self)


_open_pio: "Callable[[MachineOptions, list[int], int, int], PioPort]" = (
    cpython.open_pio if cpython else BoardStateMachine
)
