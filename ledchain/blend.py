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
_MOST_VALUES_AT_ONCE = const(1200)  # since the two images take 4 bytes for each
_ALL_COLORS = const(65536)
# (value + _BIAS) * _SPREAD is the second image's pixel. An int operand would leave more garbage.
_BIAS = const(512)
_SPREAD = numpy.array([0x0802], dtype=numpy.uint16)
# Scratch for storing a table, which may have to be done in the middle of a show.
_SHIFTED = numpy.zeros(256, dtype=numpy.uint16)


class Tables:
    """Tables of 256 bytes, in the filter's form. Seven of them share 4 KB."""

    def __init__(self) -> None:
        self.grids: "list[bytearray]" = []

    def store(self, number: int, table: "numpy.ndarray") -> None:
        """Keep a table under a number. Count them up from 0."""
        index, slot = number // _SLOTS, number % _SLOTS + 1
        if index == len(self.grids):
            self.grids.append(bytearray(_GRID_BYTES))
        shifted = _SHIFTED
        shifted -= shifted
        shifted += table
        shifted *= 8
        halves = _bytes_of(shifted).reshape((8, 64))
        turned = halves[:, ::2]
        turned += halves[:, 1::2]
        rows = _bytes_of(self.grids[index]).reshape((64, 64))[8 * slot : 8 * slot + 8]
        for gh in range(4):
            cells = rows[:, 16 * gh : 16 * gh + 8]
            cells -= cells
            cells += turned[:, gh::4]


_images: "list[Bitmap]" = []


class TableLookUp:
    """Looks up to ``count`` values at a time. Raises a ValueError if no image can be so wide."""

    _shape = None

    def __init__(self, count: int, shared_tables: int = 0) -> None:
        """``add_through`` needs room for at least as many shared tables as it is given."""
        _shared.make_room(shared_tables)
        if not (_images and _images[0].width == count):  # a chain and its canvas often agree
            _images[:] = [Bitmap(count, 1, _ALL_COLORS), Bitmap(count, 1, _ALL_COLORS)]
        self._first, self._second = _images

    def add(
        self,
        values: "numpy.ndarray",
        tables: Tables,
        targets: "Iterable[tuple[int, numpy.ndarray]]",
    ) -> None:
        """For each table's number and array, add ``table[value]`` to each item of that array.

        All arrays have two dimensions, one shape and the type ``uint8``.
        """
        self._take_values(values)
        for number, target in targets:
            self._add_one(values, tables, number, target)

    def add_through(
        self, values: "numpy.ndarray", tables: "Sequence[bytes]", targets: "Sequence[numpy.ndarray]"
    ) -> None:
        """The same for tables of plain bytes, each with its target.

        All look-ups share the tables that were used last. Storing another takes a millisecond.
        """
        self._take_values(values)
        for k in range(len(tables)):
            self._add_one(values, _shared, _shared.number_of(tables[k]), targets[k])

    def forget_tables(self, spare_grids: bool = False) -> None:
        """Give the heap the shared tables back, and perhaps all of their grids but one."""
        _shared.numbers.clear()
        if spare_grids:
            _shared.last_uses[_SLOTS:], _shared.grids[1:] = [], []

    def _take_values(self, values: "numpy.ndarray") -> None:
        if values.shape != self._shape:
            self._shape = None  # in case this is interrupted
            rows, columns = shape = values.shape
            first = _bytes_of(self._first)[: 2 * rows * columns].reshape((rows, 2 * columns))
            second = numpy.frombuffer(self._second, dtype=numpy.uint16)[: rows * columns]
            self._heads, self._tails, self._words = (
                first[:, ::2],
                first[:, 1::2],
                second.reshape(shape),
            )
            self._shape = shape
        self._second.fill(_BIAS)
        self._words += values
        self._words *= _SPREAD

    def _add_one(
        self, values: "numpy.ndarray", tables: Tables, number: int, target: "numpy.ndarray"
    ) -> None:
        self._first.fill(number % _SLOTS + 1)
        self._tails += values
        blend(self._first, self._first, self._second, tables.grids[number // _SLOTS])
        target += self._heads
        target += self._tails


class _SharedTables(Tables):
    def __init__(self) -> None:
        super().__init__()
        self.numbers: "dict[bytes, int]" = {}
        self.last_uses: "list[int]" = []  # by number
        self._uses = 0

    def make_room(self, tables: int) -> None:
        while len(self.last_uses) < tables:
            self.grids.append(bytearray(_GRID_BYTES))
            self.last_uses += [0] * _SLOTS

    def number_of(self, table: bytes) -> int:
        """If it is not stored, it takes the place of the one that was used longest ago."""
        number = self.numbers.get(table)
        if number is None:
            number = self.last_uses.index(min(self.last_uses))
            for stored, its_number in list(self.numbers.items()):
                if its_number == number:
                    del self.numbers[stored]
            self.store(number, _bytes_of(table))
            self.numbers[table] = number
        self.last_uses[number] = self._uses = self._uses + 1
        return number


_shared = _SharedTables()


class FrameLookUp:
    """Looks up each channel in its own table. A table of words is two tables of bytes."""

    # What it was last given, which nearly always stays the same.
    _tables: object
    _colors: object
    _by_channel: "Sequence[list[bytes]]" = ()

    def __init__(self, result: "Frame", tables: "Sequence[Table]") -> None:
        """This takes all the heap that these tables need, but for a few views."""
        self._result = _bytes_of(result)
        self._take_up(tables)
        count = len(result) // len(self._by_channel)
        blocks = -(-count // _MOST_VALUES_AT_ONCE)
        self._block_values = -(-count // blocks)
        self._look_up = TableLookUp(self._block_values, sum(map(len, self._by_channel)))

    def look_up(self, colors: "Frame", tables: "Sequence[Table]") -> None:
        if tables is not self._tables:
            self._take_up(tables)
        if colors is not self._colors:
            self._colors = None  # in case this is interrupted
            self._plan(_bytes_of(colors))
            self._colors = colors
        # struct pads an empty string with zeros, seven times as fast as ulab's x -= x.
        pack_into(f"{len(self._result)}s", self._result, 0, b"")
        for channel, values, targets in self._blocks:
            self._look_up.add_through(values, self._by_channel[channel], targets)

    def _take_up(self, tables: "Sequence[Table]") -> None:
        self._tables = None  # in case this is interrupted
        by_channel = []
        # With one table for all, the frame is one long channel, which takes fewer steps.
        for table in tables if tables.count(tables[0]) < len(tables) else tables[:1]:
            values = _bytes_of(table)
            width = len(values) // 256
            by_channel.append([bytes(values[half::width].copy()) for half in range(width)])
        if len(by_channel) != len(self._by_channel):  # a fade changes only what the tables hold
            self._colors = None
        self._by_channel, self._tables = by_channel, tables

    def _plan(self, colors: "numpy.ndarray") -> None:
        """Make the views of each channel in each block of LEDs."""
        bpp, width = len(self._by_channel), len(self._result) // len(colors)
        values, result = (
            colors.reshape((1, len(colors))),
            self._result[:].reshape((1, width * len(colors))),
        )
        self._blocks, size = [], self._block_values * bpp
        for start in range(0, len(colors), size):
            for k in range(bpp):
                first, end = (start + k) * width, (start + size) * width
                targets = [result[:, first + half : end : bpp * width] for half in range(width)]
                self._blocks.append((k, values[:, start + k : start + size : bpp], targets))


def _bytes_of(buffer: object) -> "numpy.ndarray":
    return numpy.frombuffer(buffer, dtype=numpy.uint8)


def _try_out() -> bool:
    """Whether every value finds its cell, and every cell comes back whole."""
    results, table = bytearray(256), bytes(range(255, -1, -1))
    FrameLookUp(results, [table]).look_up(bytearray(range(256)), [table])
    return results == table


#: Whether this firmware's filter gives whole bytes back. If not, it is of no use.
IS_EXACT = _try_out()
