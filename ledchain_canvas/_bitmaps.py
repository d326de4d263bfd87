"""A ``displayio.Bitmap`` or a GIF's frame as a source."""

from micropython import const

from ._arrays import bytes_of, numpy
from ._colors import Palette, rgb_of, tables_of
from ._lazy import errors

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable
    from typing import Any

    from ._area import Area
    from ._arrays import Array
    from ._colors import ColorTables, Rgb

_RGB565_BITS = [1 << bit for bit in range(16)]
_SWAPPED_BITS = _RGB565_BITS[8:] + _RGB565_BITS[:8]
# What the last three bitmaps' values meant, each with its tables.
_last_tables: "list[tuple[object, list[ColorTables]]]" = []


class BitmapSource:
    def __init__(self, bitmap: "Any", palette: "Any", is_swapped: bool) -> None:
        self.width, self.height, self._bitmap = bitmap.width, bitmap.height, bitmap
        # Blinka's bitmap has the same depth and the same buffer, but keeps them private.
        self._bits = getattr(bitmap, "_bits_per_value", None) or bitmap.bits_per_value
        self._buffer = getattr(bitmap, "_data", bitmap)
        #: For the low byte of a value, and perhaps for its high byte. Their colours add up.
        self._tables: "list[ColorTables]"
        if isinstance(palette, Palette):
            self._tables = [tables_of(palette)]
        elif palette is not None and not hasattr(palette, "convert"):
            self._tables = _remembered(_tables_for_colors, _colors_of(palette))
        elif self._bits != 16:
            raise ValueError(
                f"this bitmap has {self._bits} bits for each pixel, so it is not RGB565."
                + " Give its colours with palette="
            )
        elif palette is None:
            bits = _SWAPPED_BITS if is_swapped else _RGB565_BITS
            self._tables = _remembered(_tables_for_bits, bits)
        else:  # a ColorConverter hides its colour space, but shows where each bit goes in RGB565
            self._tables = _remembered(_tables_for_bits, list(map(palette.convert, _RGB565_BITS)))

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
        stage.clear()
        for which_byte, tables in enumerate(self._tables):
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
        wanted = "a displayio.Palette, a ColorConverter, a Palette or a list of colours"
        raise errors.refusal("palette", wanted, palette, False)
    if len(colors) > 256:
        raise ValueError(f"a bitmap's palette may have 256 colours, not {len(colors)}")
    return colors


def _remembered(
    make: "Callable[[list[Any]], list[ColorTables]]", meanings: "list[Any]"
) -> "list[ColorTables]":
    for known, tables in _last_tables:
        if known == (make, meanings):
            return tables
    tables = make(meanings)
    _last_tables[:] = [((make, meanings), tables)] + _last_tables[:2]
    return tables


def _tables_for_colors(colors: "list[Any]") -> "list[ColorTables]":
    """Values beyond these colours are black."""
    return [_tables_from(lambda value: rgb_of(colors[value] if value < len(colors) else 0))]


def _tables_for_bits(bits: "list[int]") -> "list[ColorTables]":
    """``bits`` has the RGB565 colour of each of a value's 16 bits, from the lowest."""
    return [_tables_for_a_byte(bits[:8]), _tables_for_a_byte(bits[8:])]


def _tables_for_a_byte(bits: "list[int]") -> "ColorTables":
    words = [0]
    for bit in bits:
        words += [word | bit for word in words]

    def color_of(value: int) -> "Rgb":
        red, green, blue = words[value] >> 11, words[value] >> 5 & 63, words[value] & 31
        # The top bits of a channel are repeated below it, so that white is 255.
        return red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2

    return _tables_from(color_of)


def _tables_from(color_of: "Callable[[int], Rgb]") -> "ColorTables":
    red, green, blue = tables = [bytearray(256) for _ in range(3)]
    for value in range(256):
        red[value], green[value], blue[value] = color_of(value)
    return [bytes(table) for table in tables]
