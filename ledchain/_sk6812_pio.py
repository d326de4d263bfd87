"""Single-wire chains on the pins of an RP2040 or RP2350, sent in the background."""

import struct

from ._chain import Chain, check_int
from ._default_part import SK6812_MINI_E, SingleWirePart
from ._pio_program import program_for
from ._runtime import load

if False:
    from collections.abc import Sequence
    from typing import Any

# The first suits all of ledchain's parts. The others are for narrower or slower windows.
_RATES_HZ = (20_000_000, 40_000_000, 10_000_000, 5_000_000)
_WORD_BYTES = 4


class SK6812_PIO(Chain):
    """Chains of single-wire LEDs on any pins of an RP2040 or RP2350, with every pulse in spec.

    ``show`` returns while the frame is still being sent, and you can draw the next one meanwhile.

    :param ~microcontroller.Pin pin: The pin that goes to the first strand's DIN.
    :param int n: The number of LEDs on all strands together.
    :param int strands: How many chains there are, 1 to 8, on consecutive GPIOs. They form one
        list, in which strand ``k`` starts at ``k * ceil(n / strands)``.

    The other arguments are those of :class:`SK6812`.
    """

    part: SingleWirePart

    def __init__(
        self,
        pin: "Any",
        n: int,
        *,
        strands: int = 1,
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
            "SK6812_PIO",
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
        strands = self._strands = check_int("strands", strands, 1, 8)
        self._strand_bytes = -(-len(self) // strands) * self.bpp
        self._sent = bytearray(self._strand_bytes * strands)  # a short strand ends in zeros
        # One strand takes a bit for each bit of colour; several take a byte, with a bit each.
        data_bytes = self._strand_bytes * (1 if strands == 1 else 8)
        frame_words = 1 + (data_bytes // _WORD_BYTES + 1) + 1  # the count, data and padding, reset
        self._port = load("state_machine").StateMachine(pin, strands, _WORD_BYTES * frame_words)
        self._reset_cycles = int(part.timing.reset_us * self._start_program() / 1_000_000) + 1

    @property
    def strands(self) -> int:
        """The number of strands."""
        return self._strands

    def _start_program(self) -> int:
        """Start the state machine at the first rate that fits, and return its real rate."""
        port, timing = self._port, self.part.timing
        for asked_hz in _RATES_HZ:
            real_hz = port.real_rate_hz(asked_hz)
            program = real_hz and program_for(timing, self._strands, real_hz, port.system_hz)
            if program:
                port.start(program, asked_hz, timing)
                return real_hz
        raise ValueError(
            f"a state machine on a {port.system_hz / 1e6:g} MHz system clock cannot fit its pulses"
            + f" into the {self.part.name}'s windows. Check the part's timing, or try SK6812_SPI"
        )

    def _send(self, frame: bytearray) -> None:
        buffer = self._port.free_buffer()
        self._sent[: len(frame)] = frame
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
