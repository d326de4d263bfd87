"""Puts a frame through tables at C speed, by way of an image filter.

CircuitPython has no ``bytes.translate``. But ``bitmapfilter.blend`` mixes two RGB565 images through
a grid of 64 x 64 bytes: for each pixel, the first image's green picks the row, and the second's
green the column. It writes that cell at the place of the new pixel's green, and does not cut it to
6 bits, so a whole byte comes back. Red and blue pick cells too, which must hold 0.

That last part is not documented, so it is tried out when this module loads.

In memory a pixel is two bytes, ``RRRRRGGG GGGBBBBB``. For a value with the bits ``abcdefgh``:

- The first image gets ``00000SSS abcdefgh``, where SSS is the table's slot in the grid, from 1.
- The second gets ``bcdefgh0 defgh10a``. So green picks row ``SSSabc`` and column ``gh0def``.
- Red picks a cell in row 0, and blue one in column ``gh10a0``. No slot uses those.
- A cell ``abcdefgh`` comes back as ``000abcde fgh00000``. The sum of those two bytes is the cell
  turned right by three bits, so the grid holds each result turned left by three.
"""

from array import array

from bitmapfilter import blend
from displayio import Bitmap
from micropython import const
from ulab import numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ._types import Table

_GRID_BYTES = const(4096)
_SLOTS = const(7)  # in one grid, of 8 rows each
_ALL_COLORS = const(65536)
# (value + _BIAS) * _SPREAD is the second image's pixel. An int operand would leave more garbage.
_BIAS = const(512)
_SPREAD = numpy.array([0x0802], dtype=numpy.uint16)


class BlendLookUp:
    """Looks up the colours of ``n`` LEDs. A table of words is two tables of bytes."""

    def __init__(self, n: int) -> None:
        self._first, self._second = Bitmap(n, 1, _ALL_COLORS), Bitmap(n, 1, _ALL_COLORS)
        self._first_tails = _bytes_of(self._first)[1 : 2 * n : 2]
        self._second_words = numpy.frombuffer(self._second, dtype=numpy.uint16)[:n]
        self._second_heads = _bytes_of(self._second)[0 : 2 * n : 2]
        self._second_tails = _bytes_of(self._second)[1 : 2 * n : 2]
        self._grids: "list[bytearray]" = []
        # What the plan was made for. It is nearly always the same three objects.
        self._colors: object = None
        self._tables: object = None
        self._target: object = None

    def look_up(
        self, colors: bytearray, tables: "Sequence[Table]", result: "bytearray | array[int]"
    ) -> None:
        if tables is not self._tables or colors is not self._colors or result is not self._target:
            self._tables = None  # in case the plan is interrupted
            self._plan(colors, tables, result)
            self._colors, self._target, self._tables = colors, result, tables
        self._result -= self._result
        for source, target, grid, slot in self._steps:
            self._first.fill(slot)
            self._first_tails += source
            self._second.fill(_BIAS)
            self._second_words += source
            self._second_words *= _SPREAD
            blend(self._second, self._first, self._second, grid)
            target += self._second_heads
            target += self._second_tails

    def _plan(
        self, colors: bytearray, tables: "Sequence[Table]", result: "bytearray | array[int]"
    ) -> None:
        """Make one step for each byte of an LED's result. Channels with one table share a slot."""
        sources, self._result = _bytes_of(colors), _bytes_of(result)
        bpp, width = len(tables), len(self._result) // len(colors)
        places: "dict[tuple[int, int], tuple[bytearray, int]]" = {}
        self._steps = []
        for k in range(bpp * width):
            channel, half = divmod(k, width)
            key = id(tables[channel]), half
            if key not in places:
                places[key] = self._store(_bytes_of(tables[channel])[half::width], len(places))
            self._steps.append(
                (sources[channel::bpp], self._result[k :: bpp * width]) + places[key]
            )

    def _store(self, table: "numpy.ndarray", count: int) -> "tuple[bytearray, int]":
        """Put a table of bytes in the slot after ``count`` others. Return its grid and slot."""
        index, slot = count // _SLOTS, count % _SLOTS + 1
        if index == len(self._grids):
            self._grids.append(bytearray(_GRID_BYTES))
        shifted = numpy.array(table, dtype=numpy.uint16)
        shifted *= 8
        turned = _bytes_of(shifted)[::2] + _bytes_of(shifted)[1::2]
        rows = _bytes_of(self._grids[index]).reshape((64, 64))[8 * slot : 8 * slot + 8]
        for gh in range(4):
            rows[:, 16 * gh : 16 * gh + 8] = turned[gh::4].copy().reshape((8, 8))
        return self._grids[index], slot


def _bytes_of(buffer: object) -> "numpy.ndarray":
    return numpy.frombuffer(buffer, dtype=numpy.uint8)


def _try_out() -> bool:
    """Whether every value finds its cell, and every cell comes back whole."""
    values, results = bytearray(range(256)), bytearray(256)
    table = bytes(range(255, -1, -1))
    BlendLookUp(256).look_up(values, [table], results)
    return results == table


_IS_EXACT = _try_out()


def new_look_up(n: int) -> BlendLookUp:
    """Raises a ValueError if this firmware's filter is no good, or an image cannot be so wide."""
    if not _IS_EXACT:
        raise ValueError("bitmapfilter.blend does not give whole bytes back")
    return BlendLookUp(n)
