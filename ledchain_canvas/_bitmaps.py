"""A ``displayio.Bitmap`` or a GIF's frame as a source."""

from micropython import const

from ._arrays import bytes_of, numpy
from ._colors import Palette, rgb_of, tables_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable
    from typing import Any

    from ._area import Area
    from ._arrays import Array
    from ._colors import ColorTables, Rgb

_rgb565_tables: "list[ColorTables]" = []
# The colours of the last two bitmaps' palettes, with their tables.
_last_palettes: "list[tuple[list[Any], ColorTables]]" = []


class BitmapSource:
    def __init__(self, bitmap: "Any", palette: "Any", high_byte: int) -> None:
        self.width, self.height = bitmap.width, bitmap.height
        self._bitmap, self._palette, self._high_byte = bitmap, palette, high_byte
        # Blinka's bitmap has the same depth and the same buffer, but keeps them private.
        self._bits = getattr(bitmap, "_bits_per_value", None) or bitmap.bits_per_value
        self._buffer = getattr(bitmap, "_data", bitmap)
        if palette is None and self._bits != 16:
            raise ValueError(
                f"this bitmap has {self._bits} bits for each pixel, so it is not RGB565."
                + " Give its colours with palette="
            )
        if not (palette is None or isinstance(palette, Palette)):
            self._palette = _colors_of(palette)

    def read(self, x: int, y: int, target: "Area") -> "list[Array]":
        return self._colored(lambda which_byte: self._bytes_at(x, y, which_byte, target), target)

    def sample(self, indexes: "array[int]", target: "Area") -> "list[Array]":
        def sampled_bytes(which_byte: int) -> "Array":
            spare_bytes, bitmap, i = target.sheet.scratch().spare_bytes, self._bitmap, 0
            for index in indexes:
                spare_bytes[i] = bitmap[index] >> 8 * which_byte & 255
                i += 1
            return target.spare()

        return self._colored(sampled_bytes, target)

    def _colored(self, bytes_at: "Callable[[int], Array]", target: "Area") -> "list[Array]":
        """``bytes_at`` gives the low bytes of the values for 0, and the high ones for 1."""
        stage, look_up = target.stage(), target.sheet.scratch().look_up()
        if self._palette is None:
            steps = list(zip((self._high_byte, 1 - self._high_byte), _tables_for_rgb565()))
        elif isinstance(self._palette, Palette):
            steps = [(0, tables_of(self._palette))]
        else:
            steps = [(0, _tables_for_colors(self._palette))]
        stage.clear()
        for which_byte, tables in steps:
            look_up.add(bytes_at(which_byte), tables, stage.planes)
        return stage.planes

    def _bytes_at(self, x: int, y: int, which_byte: int, target: "Area") -> "Array":
        """The low or the high byte of each value."""
        bitmap, step = self._bitmap, self._bits // 8
        if step:  # whole bytes, with padding at the end of each row
            values = bytes_of(self._buffer)
            rows = values.reshape((self.height, len(values) // self.height))
            return rows[
                y : y + target.height, step * x + which_byte : step * (x + target.width) : step
            ]
        if self._buffer is not bitmap:  # Blinka fills words of 32 bits, from the top
            words = numpy.asarray(self._buffer).reshape((self.height, -1))[y : y + target.height]
            places = numpy.arange(x, x + target.width) * self._bits
            values = words[:, places // 32].astype(int) >> 32 - self._bits - places % 32
            return (values % (1 << self._bits)).astype(numpy.uint8)
        spare_bytes = target.sheet.scratch().spare_bytes
        i = 0
        for row in range(y, y + target.height):
            start = row * self.width + x
            for index in range(start, start + target.width):
                spare_bytes[i] = bitmap[index]
                i += 1
        return target.spare()


def _colors_of(palette: "Any") -> "list[Any]":
    """Those of a list, or of a ``displayio.Palette``, where what is transparent becomes black."""
    if hasattr(palette, "is_transparent"):
        colors = [0 if palette.is_transparent(i) else palette[i] for i in range(len(palette))]
    elif isinstance(palette, (list, tuple)):
        colors = list(map(rgb_of, palette))
    else:
        raise TypeError(
            f"palette must be a displayio.Palette, a Palette or a list of colours, not {palette!r}."
            + " For RGB565, leave it out"
        )
    if len(colors) > 256:
        raise ValueError(f"a bitmap's palette may have 256 colours, not {len(colors)}")
    return colors


def _tables_for_colors(colors: "list[Any]") -> "ColorTables":
    """Values beyond these colours are black."""
    for known, tables in _last_palettes:
        if known == colors:
            return tables
    tables = _tables_from(lambda value: rgb_of(colors[value] if value < len(colors) else 0))
    _last_palettes[:] = [(colors, tables)] + _last_palettes[:1]
    return tables


def _tables_for_rgb565() -> "list[ColorTables]":
    """For the high byte, RRRRRGGG, and the low one, GGGBBBBB. Their colours add up.

    The top bits of a channel are repeated below it, so that white is 255.
    """
    if not _rgb565_tables:
        high = _tables_from(lambda v: (v & 0xF8 | v >> 5, (v & 7) << 5 | (v & 7) >> 1, 0))
        low = _tables_from(lambda v: (0, v >> 5 << 2, (v & 31) << 3 | (v & 31) >> 2))
        _rgb565_tables[:] = [high, low]
    return _rgb565_tables


def _tables_from(color_of: "Callable[[int], Rgb]") -> "ColorTables":
    red, green, blue = tables = [bytearray(256) for _ in range(3)]
    for value in range(256):
        red[value], green[value], blue[value] = color_of(value)
    return [bytes(table) for table in tables]
