"""Puts a plane of values through tables of 256 bytes, in the fastest way that the runtime has."""

from micropython import const

from ._arrays import IS_ULAB, bytes_of, even_share
from ._clock import clock

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain.blend import TableLookUp

    from ._arrays import Array

_MOST_PIXELS_AT_ONCE = const(800)  # since a board's look-up takes 4 bytes for each
_TABLES_IN_A_GRID = const(7)


class PlaneLookUp:
    """Is quickest for planes of this size. On a board, a larger one is done in bands."""

    _blend: "TableLookUp | None" = None

    def __init__(self, width: int, height: int) -> None:
        global _shelf
        self.band_pixels = width * height
        if not IS_ULAB:
            return
        columns = even_share(width, _MOST_PIXELS_AT_ONCE)
        self.band_pixels = columns * even_share(height, _MOST_PIXELS_AT_ONCE // columns)
        try:
            from ledchain.blend import IS_EXACT, TableLookUp

            if IS_EXACT:
                self._shelf = _shelf = _shelf or _Shelf()
                self._blend = TableLookUp(self.band_pixels)
        except ImportError:
            pass  # this firmware has no bitmapfilter
        except MemoryError:
            from warnings import warn

            warn(
                "the heap has no room for the canvas's fast look-up, so paint uses a slow loop."
                + " Make the canvas before other large things, or use fewer LEDs"
            )

    def add(self, values: "Array", tables: "Sequence[bytes]", planes: "Sequence[Array]") -> None:
        """Add ``table[value]`` to each item of a plane, for each table and its plane."""
        if not self._blend:
            for table, plane in zip(tables, planes):
                _add_plainly(values, table, plane)
        elif values.size <= self.band_pixels:
            # Each table is fetched only as its turn comes, so a later one cannot push it out.
            targets = zip(map(self._shelf.number_of, tables), planes)
            self._blend.add(values, self._shelf.tables, targets)
        else:
            height, width = values.shape
            columns = min(width, self.band_pixels)
            rows = self.band_pixels // columns
            for top in range(0, height, rows):
                for left in range(0, width, columns):
                    bands = []
                    for plane in (values,) + tuple(planes):
                        bands.append(plane[top : top + rows, left : left + columns])
                    self.add(bands[0], tables, bands[1:])


class _Shelf:
    """The tables that were used last, in the form that a board's look-up needs. All share it."""

    def __init__(self) -> None:
        from ledchain.blend import Tables

        self.tables = Tables()
        self._held: "list[bytes]" = []
        self._oldest = self._frame = self._stores_in_frame = 0
        self._add_grid()

    def number_of(self, table: bytes) -> int:
        if table in self._held:
            return self._held.index(table)
        self._count_a_store()
        number = self._oldest
        self._held[number] = b""  # in case this is interrupted
        self.tables.store(number, bytes_of(table))
        self._held[number], self._oldest = table, (number + 1) % len(self._held)
        return number

    def _count_a_store(self) -> None:
        """A show that needs more tables in each frame than a grid holds gets a second grid."""
        if self._frame != clock.frames_shown:
            if self._stores_in_frame > len(self._held) == _TABLES_IN_A_GRID:
                try:
                    self._add_grid()
                except MemoryError:
                    pass  # one grid works too, at a millisecond for each table
            self._frame, self._stores_in_frame = clock.frames_shown, 0
        self._stores_in_frame += 1

    def _add_grid(self) -> None:
        self.tables.store(len(self._held), bytes_of(bytes(256)))
        self._held += [b""] * _TABLES_IN_A_GRID


_shelf: "_Shelf | None" = None


def _add_plainly(values: "Array", table: bytes, plane: "Array") -> None:
    if not IS_ULAB:
        plane += bytes_of(table)[values]
        return
    results = bytearray(values.shape[1])
    for y in range(len(values)):
        row, x = plane[y], 0
        for value in values[y]:
            results[x] = table[value]
            x += 1
        row += bytes_of(results)
