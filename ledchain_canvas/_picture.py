"""A picture, and all that can be done to it."""

from micropython import const

from ._area import new_area
from ._arrays import IS_ULAB, copy
from ._colors import Palette, rgb_of
from ._lazy import errors
from ._modes import check_mode, draw_pixel, draw_planes
from ._numbers import at_least, floor, in_256ths, is_number
from ._painting import paint

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, NoReturn

    from ._area import Area
    from ._arrays import Array
    from ._colors import Color, Rgb
    from ._drawn_font import DrawnFont
    from ._modes import Mode
    from ._points import Points
    from ._sources import Readable
    from ._text import Font
    from .formulas import Formula
if TYPE_CHECKING or IS_ULAB:
    _Base = object
else:
    from ._mistakes import WatchedAttributes as _Base


class Picture(_Base):
    """Pixels to draw on, black at first. ``(0, 0)`` is the top left.

    ``picture[x, y]`` reads or sets one pixel, and ``picture[x]`` one of the first row. Outside the
    edges, a read is black and a write is ignored. A float coordinate is rounded down. A picture may
    have as many pixels as one of 4096 x 4096.
    """

    _points: "Points | None" = None

    def __init__(self, width: int, height: int = 1) -> None:
        self._area = new_area(at_least("width", width, 1), at_least("height", height, 1))

    @staticmethod
    def from_text(text: str, color: "Color", font: "Font | DrawnFont | None" = None) -> "Picture":
        """A picture of one line of text, just as wide as that.

        :param text: Up to 100,000 characters. One that the font lacks is a chequered or full box.
        :param font: By default, 5 x 7 pixels for each character of ASCII, each letter of Latin-1,
            ``°``, ``€`` and ``£``. It may also be ``SMALL_FONT``, ``terminalio.FONT``, or one
            from ``adafruit_bitmap_font``.
        """
        from ._text import area_of_text

        return _View(area_of_text(text, rgb_of(color), font))

    @property
    def width(self) -> int:
        """The number of pixels in a row."""
        return self._area.width

    @property
    def height(self) -> int:
        """The number of rows."""
        return self._area.height

    def __getitem__(self, place: "float | tuple[float, float]") -> "Rgb":
        start, buffer = self._start_of(place), self._area.sheet.buffer
        return (buffer[start], buffer[start + 1], buffer[start + 2]) if start >= 0 else (0, 0, 0)

    def __setitem__(self, place: "float | tuple[float, float]", color: "Color") -> None:
        start, buffer, rgb = self._start_of(place), self._area.sheet.buffer, rgb_of(color)
        if start >= 0:
            buffer[start], buffer[start + 1], buffer[start + 2] = rgb

    def __repr__(self) -> str:
        return f"<Picture of {self.width} x {self.height}>"

    def __iter__(self) -> "NoReturn":
        # Every index can be read, so a loop would never end.
        raise errors.not_a_list()

    def _start_of(self, place: "Any") -> int:
        if isinstance(place, slice):
            raise errors.no_slices()
        x, y = place if isinstance(place, tuple) and len(place) == 2 else (place, 0)
        return self._area.start_of(floor("x", x), floor("y", y))

    def fill(self, color: "Color") -> None:
        """Give every pixel one colour."""
        for plane, value in zip(self._area.planes, rgb_of(color)):
            copy(value, plane)

    def view(self, x: float, y: float, width: float, height: float = 1) -> "Picture":
        """A picture that shares this part of the pixels, cut to the edges."""
        width, height = at_least("width", width, 0), at_least("height", height, 0)
        return _View(self._area.part(floor("x", x), floor("y", y), width, height))

    def dim(self, factor: float) -> None:
        """Keep this fraction of the light, from 0 to 1. Done each frame, it ends in black."""
        weight = in_256ths("dim's factor", factor)
        for plane in self._area.planes:
            self._area.math().dim(plane, weight)

    def blur(self, amount: float = 0.5) -> None:
        """Spread the light to the neighbours. At 1, a pixel is the mean of itself and them."""
        weight = in_256ths("amount", amount) // 3
        for plane in self._area.planes:
            self._area.math().blur(plane, weight)

    def scroll(self, dx: float, dy: float = 0, wrap: bool = False) -> None:
        """Move right and down. What comes in is black, or with ``wrap``, what went out."""
        dx, dy, area = floor("dx", dx), floor("dy", dy), self._area
        rows, columns = _runs(dy, area.height, wrap), _runs(dx, area.width, wrap)
        for plane in area.planes:
            before = area.spare()
            copy(plane, before)
            plane -= plane
            for top, bottom, down in rows:
                for left, right, across in columns:
                    moved = plane[top + down : bottom + down, left + across : right + across]
                    moved += before[top:bottom, left:right]

    def paint(
        self,
        values: "Formula | bytes | bytearray | memoryview | Sequence[float] | Array",
        palette: Palette,
        offset: float = 0,
        *,
        brightness: "Formula | float" = 1,
        mode: "Mode" = "copy",
        opacity: float = 1.0,
    ) -> None:
        """Give each pixel the colour that its value has in a palette.

        :param values: A formula, in which 0 to 1 runs through the palette. Or a number from 0 to
            255 for each pixel, row by row, which is rounded down and clamped. Bytes and arrays of
            ``uint8`` are the quickest.
        :param offset: Is added to each position in the palette, which has 256.
        :param brightness: A number or a formula. It is clamped to the range from 0 to 1.
        :param mode: As for :meth:`draw`.
        :param opacity: As for :meth:`draw`.
        """
        check_mode(mode)
        offset, weight = floor("offset", offset), in_256ths("opacity", opacity)
        is_direct = mode == "copy" and weight == 256
        area = self._area
        colored = paint(area, self._shape(), values, palette, offset, brightness, is_direct)
        if colored is not area:
            draw_planes(area, colored.planes, mode, weight)

    def stretch(
        self,
        source: "Picture | object",
        x: "Formula | None" = None,
        y: "Formula | None" = None,
        *,
        palette: "Palette | Sequence[Color] | None" = None,
    ) -> None:
        """Give each pixel the source's colour at some fraction of its width and its height.

        So it scales, mirrors and turns, and puts text or a GIF on any shape.

        :param source: A picture, or any image that :meth:`draw` takes.
        :param x: A formula for the fraction of the width, which is clamped. It is ``X`` by default,
            and cannot change with time.
        :param y: The same for the height. It is ``Y`` by default.
        :param palette: As for :meth:`draw`.
        """
        from ._sources import stretch

        if isinstance(source, Picture):
            source = source._area  # noqa: SLF001, of this same class
        stretch(self._area, self._shape(), source, palette, x, y)

    def _shape(self) -> object:
        """A ``Points``, or the width and the height of a grid."""
        return self._points or (self._area.width, self._area.height)

    def draw(
        self,
        source: "Picture | Color | object",
        x: float = 0,
        y: float = 0,
        *,
        mode: "Mode" = "over",
        opacity: float = 1.0,
        palette: "Palette | Sequence[Color] | None" = None,
    ) -> None:
        """Draw something with its top left at ``(x, y)``, cut to the edges.

        :param source: A picture; a colour, for one pixel; flat RGB bytes of this picture's size; a
            ``displayio.Bitmap``; a ``gifio.OnDiskGif``; a Pillow image; or an ``(h, w, 3)`` array.
        :param mode: ``"over"`` leaves out the source's black, and ``"copy"`` does not. ``"add"``
            adds light, up to 255. ``"multiply"`` takes the source as a mask.
        :param opacity: From 0, which changes nothing, to 1.
        :param palette: A bitmap's colours, or its ``ColorConverter``. Without them, it is read as
            RGB565.
        """
        check_mode(mode)
        if not is_number(y):
            raise errors.wrong_y(y)
        x, y, weight, area = floor("x", x), floor("y", y), in_256ths("opacity", opacity), self._area
        is_picture = isinstance(source, Picture)
        is_color = not is_picture and (isinstance(source, (tuple, list)) or is_number(source))
        if palette is not None and (is_picture or is_color):
            raise errors.palette_for_no_bitmap()
        if is_color:
            start, color = area.start_of(x, y), rgb_of(source)
            if start >= 0:
                draw_pixel(area.sheet.buffer, start, color, mode, weight)
            return
        readable: "Readable"
        if isinstance(source, Picture):
            readable = source._area  # noqa: SLF001, of this same class
        else:
            from ._sources import readable_of

            readable = readable_of(source, palette, area)
        target = area.part(x, y, readable.width, readable.height)
        if target.planes:
            draw_planes(target, readable.read(max(0, -x), max(0, -y), target), mode, weight)


class _View(Picture):
    def __init__(self, area: "Area") -> None:
        self._area = area


def _runs(shift: int, size: int, wrap: bool) -> "list[tuple[int, int, int]]":
    """The start and the end of each run of pixels that stays in sight, and how far it moves."""
    shifts = (shift % size, shift % size - size) if wrap and size else (shift,)
    return [(max(0, -each), min(size, size - each), each) for each in shifts if abs(each) < size]
