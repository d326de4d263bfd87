"""Puts arrays of bytes through tables at C speed, by way of an image filter. Only for boards.

``Tables``, ``TableLookUp`` and ``IS_EXACT`` are public.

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

from struct import pack_into

from bitmapfilter import blend
from displayio import Bitmap
from micropython import const
from ulab import numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from ._types import Frame, Table

_GRID_BYTES = const(4096)
_SLOTS = const(7)  # in one grid, of 8 rows each
_MOST_LEDS_AT_ONCE = const(1200)  # since the two images take 4 bytes for each
_ALL_COLORS = const(65536)
# (value + _BIAS) * _SPREAD is the second image's pixel. An int operand would leave more garbage.
_BIAS = const(512)
_SPREAD = numpy.array([0x0802], dtype=numpy.uint16)


class Tables:
    """Tables of 256 bytes, in the filter's form. Seven of them share 4 KB."""

    def __init__(self) -> None:
        self.grids: "list[bytearray]" = []

    def store(self, number: int, table: "numpy.ndarray") -> None:
        """Keep a table under a number. Count them up from 0."""
        index, slot = number // _SLOTS, number % _SLOTS + 1
        if index == len(self.grids):
            self.grids.append(bytearray(_GRID_BYTES))
        shifted = numpy.zeros(256, dtype=numpy.uint16)
        shifted += table
        shifted *= 8
        halves = _bytes_of(shifted).reshape((8, 64))
        turned = halves[:, ::2]
        turned += halves[:, 1::2]
        rows = _bytes_of(self.grids[index]).reshape((64, 64))[8 * slot : 8 * slot + 8]
        rows -= rows
        for gh in range(4):
            cells = rows[:, 16 * gh : 16 * gh + 8]
            cells += turned[:, gh::4]


class TableLookUp:
    """Looks up to ``count`` values at a time. Raises a ValueError if no image can be so wide."""

    _shape = None

    def __init__(self, count: int) -> None:
        self._first, self._second = Bitmap(count, 1, _ALL_COLORS), Bitmap(count, 1, _ALL_COLORS)

    def add(
        self,
        values: "numpy.ndarray",
        tables: Tables,
        targets: "Iterable[tuple[int, numpy.ndarray]]",
    ) -> None:
        """For each table's number and array, add ``table[value]`` to each item of that array.

        All arrays have two dimensions, one shape and the type ``uint8``.
        """
        if values.shape != self._shape:
            rows, columns = shape = values.shape
            first = _bytes_of(self._first)[: 2 * rows * columns].reshape((rows, 2 * columns))
            second = numpy.frombuffer(self._second, dtype=numpy.uint16)[: rows * columns]
            self._views, self._shape = (first[:, ::2], first[:, 1::2], second.reshape(shape)), shape
        first_heads, first_tails, second_words = self._views
        self._second.fill(_BIAS)
        second_words += values
        second_words *= _SPREAD
        for number, target in targets:
            self._first.fill(number % _SLOTS + 1)
            first_tails += values
            blend(self._first, self._first, self._second, tables.grids[number // _SLOTS])
            target += first_heads
            target += first_tails


class FrameLookUp:
    """Looks up each channel in its own table. A table of words is two tables of bytes."""

    # What is stored, and what the plan was made for. They nearly always stay the same.
    _tables: object
    _colors: object
    _numbers: "Sequence[int]" = ()

    def __init__(self, result: "Frame", tables: "Sequence[Table]") -> None:
        """This takes all the heap that these tables need, but for a few views."""
        self._result, n = _bytes_of(result), len(result) // len(tables)
        blocks = -(-n // _MOST_LEDS_AT_ONCE)
        self._block_leds = -(-n // blocks)
        self._look_up = TableLookUp(self._block_leds)
        self._stored = Tables()
        self._take_up(tables)

    def look_up(self, colors: "Frame", tables: "Sequence[Table]") -> None:
        if tables is not self._tables:
            self._take_up(tables)
        if colors is not self._colors:
            self._colors = None
            self._plan(_bytes_of(colors))
            self._colors = colors
        for result, channels in self._blocks:
            # struct pads an empty string with zeros, seven times as fast as result -= result.
            pack_into(f"{result.size}s", result, 0, b"")
            for values, targets in channels:
                self._look_up.add(values, self._stored, targets)

    def _take_up(self, tables: "Sequence[Table]") -> None:
        """Note the number of each channel's first table of bytes. Channels may share a table."""
        self._tables = None  # in case this is interrupted
        numbers: "dict[int, int]" = {}
        for table in tables:
            if id(table) not in numbers:
                values = _bytes_of(table)
                width = len(values) // 256
                numbers[id(table)] = first = len(numbers) * width
                for half in range(width):
                    self._stored.store(first + half, values[half::width])
        by_channel = [numbers[id(table)] for table in tables]
        if by_channel != self._numbers:  # a fade changes only what the tables hold
            self._colors, self._numbers = None, by_channel
        self._tables = tables

    def _plan(self, colors: "numpy.ndarray") -> None:
        """Make the views of each block of LEDs. The last two may overlap."""
        bpp, width = len(self._numbers), len(self._result) // len(colors)
        self._blocks, size = [], self._block_leds * bpp
        for start in range(0, len(colors), size):
            start = min(start, len(colors) - size)
            values, channels = colors[start : start + size].reshape((1, size)), []
            result = self._result[start * width : (start + size) * width].reshape((1, size * width))
            for k, first in enumerate(self._numbers):
                targets = [
                    (first + half, result[:, k * width + half :: bpp * width])
                    for half in range(width)
                ]
                channels.append((values[:, k::bpp], targets))
            self._blocks.append((result, channels))


def _bytes_of(buffer: object) -> "numpy.ndarray":
    return numpy.frombuffer(buffer, dtype=numpy.uint8)


def _try_out() -> bool:
    """Whether every value finds its cell, and every cell comes back whole."""
    results, tables = bytearray(256), [bytes(range(255, -1, -1))]
    FrameLookUp(results, tables).look_up(bytearray(range(256)), tables)
    return results == tables[0]


#: If not, this firmware's filter is of no use.
IS_EXACT = _try_out()
