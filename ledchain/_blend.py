"""Puts a frame through tables at C speed, by way of an image filter.

CircuitPython has no ``bytes.translate``. But ``bitmapfilter.blend`` mixes two RGB565 images through
a grid of 64 x 64 bytes: for each pixel, the first image's green picks the row, and the second's
green the column. It writes that cell at the place of the new pixel's green, and does not cut it to
6 bits, so a whole byte comes back. Red and blue pick cells too, which must hold 0.

That last part is not documented, so it is tried out when this module loads.

In memory a pixel is two bytes, ``RRRRRGGG GGGBBBBB``. For a value with the bits ``76543210``:

- The first image gets ``00000SS1 43210000``, where SS is the table's slot in the grid. Its red and
  blue pick only rows 0, 16, 32 and 48, which no slot uses.
- The second gets the value twice, so the cell is at row ``SS1432`` and column ``210765``.
- A cell ``76543210`` comes back as ``00076543 21000000``. The sum of those two bytes is the cell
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
_SLOTS = const(4)  # in one grid. Each has 8 rows, after 8 that stay empty
_ALL_COLORS = const(65536)
_EIGHT = numpy.array([8], dtype=numpy.uint8)  # ulab would make this of an int, for each frame


class BlendLookUp:
    """Looks up the colours of ``n`` LEDs. A table of words is two tables of bytes."""

    def __init__(self, n: int) -> None:
        self._first, self._second = Bitmap(n, 1, _ALL_COLORS), Bitmap(n, 1, _ALL_COLORS)
        self._first_tails = _bytes_of(self._first)[1 : 2 * n : 2]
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
            self._first.fill(2 * slot + 1)
            self._first_tails += source
            self._first_tails *= _EIGHT
            self._second.fill(0)
            self._second_heads += source
            self._second_tails += source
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
        index, slot = divmod(count, _SLOTS)
        if index == len(self._grids):
            self._grids.append(bytearray(_GRID_BYTES))
        shifted = numpy.array(table, dtype=numpy.uint16)
        shifted *= 8
        turned = _bytes_of(shifted)[::2] + _bytes_of(shifted)[1::2]
        # From the order 76543210 to 43210765. Bit 2 is in both the row and the column.
        cells = turned.reshape((8, 32)).transpose().copy().reshape((4, 64))
        row_pairs = _bytes_of(self._grids[index]).reshape((32, 128))[8 * slot + 4 : 8 * slot + 8]
        row_pairs[:, :32] = cells[:, :32]
        row_pairs[:, 96:] = cells[:, 32:]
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
