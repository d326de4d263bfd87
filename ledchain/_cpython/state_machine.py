"""The state machine of a virtual pin or a virtual board. Blinka has no ``rp2pio``."""

from .._portable import state_machine as portable
from .turns import turns_on

_RP2040_HZ = 125_000_000
# Table k gives bit k of a byte, counted from the top.
_BIT_TABLES = [bytes(value >> (7 - k) & 1 for value in range(256)) for k in range(8)]


def _transpose(strands_in_turn: bytearray, output: memoryview, strands: int) -> None:
    """``bitops.bit_transpose``: one byte for each bit's time, in which strand k is bit k."""
    size = len(strands_in_turn) // strands
    for k, table in enumerate(_BIT_TABLES):
        bits = strands_in_turn.translate(table)
        joined = sum(
            int.from_bytes(bits[strand * size : (strand + 1) * size], "big") << strand
            for strand in range(strands)
        )
        output[k : 8 * size : 8] = joined.to_bytes(size, "big")


class StateMachine(portable.StateMachine):
    def _find_hardware(self) -> None:
        self._new_machine = getattr(self._pin, "state_machine", None) or (
            __import__("rp2pio").StateMachine
        )
        self.transpose = _transpose
        self.system_hz = _RP2040_HZ
        self.turns = turns_on(self._pin)

    def _on_start(self) -> None:
        """A virtual frame is whole when its write returns, and needs no power switch."""

    _on_stop = _on_start
