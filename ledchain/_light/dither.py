"""Dithering in time: each frame carries its rounding error into the next."""

from .._runtime import load
from .power import binary_fraction

if False:
    from typing import Any

# Each LED's first error, in sixteenths. Neighbours are far apart, so a fill does not pulse.
_PHASES = (0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15)


def checked_bits(bits: "Any", hd: "bool | None") -> int:
    is_whole = isinstance(bits, int) or hasattr(bits, "__index__")
    if not (is_whole and 0 <= bits <= 4) or hd:
        from .errors import wrong_dither

        raise wrong_dither(bits, is_whole)
    return int(bits)


class Dither:
    """Fills ``channels`` from tables that count in steps of ``1 / 2**bits``."""

    def __init__(self, bits: int, channels: "Any", bpp: int) -> None:
        self.bits = bits
        self._channels = channels
        size = len(channels.values)
        pattern = bytes([phase >> (4 - bits) for phase in _PHASES for _ in range(bpp)])
        errors = bytearray((pattern * (size // len(pattern) + 1))[:size])
        self._fine = load("dither").FineChannels(bits, errors, channels.values)

    def render(
        self,
        colors: bytearray,
        levels: "bytearray | None",
        tables: "list[Any]",
        max_load: "int | None",
    ) -> None:
        fine = self._fine
        fine.look_up(colors, tables)
        if max_load is not None:
            # The worst frame gives a still picture one factor, so the limit cannot flicker.
            fine.round_up()
            worst_load = self._channels.load(levels)
            if worst_load > max_load:
                # After scaling, each lit channel may still be rounded up by a step.
                values = self._channels.values
                carries = (len(values) - values.count(b"\0")) * (max(levels) if levels else 1)
                fine.scale(binary_fraction(max(0, max_load - carries), worst_load, 8)[0])
        fine.round_and_carry()
