"""Puts a plane of values through tables of 256 bytes, in the fastest way that the runtime has."""

import gc

from micropython import const

from ._arrays import IS_ULAB, bytes_of, even_share

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from typing_extensions import TypeAlias

    from ledchain.blend import TableLookUp

    from ._arrays import Array

    Bands: TypeAlias = "list[tuple[Array, list[Array]]]"

_MOST_PIXELS_AT_ONCE = const(1200)  # since a board's look-up takes 4 bytes for each
# With this much free beside a formula's planes, a second grid is worth its 4 KB: a frame can
# then use four palettes.
_ROOMY_HEAP_BYTES = const(40_000)


class PlaneLookUp:
    """Is quickest for planes of this size. On a board, a larger one is done in bands."""

    _blend: "TableLookUp | None" = None
    # New views for each frame would be most of its garbage.
    _last_bands: "tuple[object, object, Bands]" = (None, None, [])

    def __init__(self, width: int, height: int) -> None:
        self.band_pixels = width * height
        if not IS_ULAB:
            return
        columns = even_share(width, _MOST_PIXELS_AT_ONCE)
        self.band_pixels = columns * even_share(height, _MOST_PIXELS_AT_ONCE // columns)
        try:
            # First, or a board without it would compile the next module, and may run out of heap.
            from bitmapfilter import blend  # noqa: F401

            from ledchain.blend import IS_EXACT, TableLookUp

            if IS_EXACT:
                spare_bytes = gc.mem_free() - 8 * width * height  # type: ignore[attr-defined]
                is_roomy = spare_bytes > _ROOMY_HEAP_BYTES
                self._blend = TableLookUp(self.band_pixels, shared_tables=14 if is_roomy else 7)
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
            self._blend.add_through(values, tables, planes)
        else:
            for band_values, band_planes in self._bands_of(values, planes):
                self.add(band_values, tables, band_planes)

    def forget_tables(self, spare_grids: bool = False) -> None:
        if self._blend:
            self._blend.forget_tables(spare_grids)

    def _bands_of(self, values: "Array", planes: "Sequence[Array]") -> "Bands":
        last_values, last_planes, bands = self._last_bands
        if values is not last_values or planes is not last_planes:
            (height, width), bands = values.shape, []
            columns = min(width, self.band_pixels)
            rows = self.band_pixels // columns
            for y in range(0, height, rows):
                for x in range(0, width, columns):
                    cut = [each[y : y + rows, x : x + columns] for each in [values] + list(planes)]
                    bands.append((cut[0], cut[1:]))
            self._last_bands = values, planes, bands
        return bands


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
