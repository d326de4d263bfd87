"""Colours and palettes."""

from micropython import const

from ._arrays import IS_ULAB
from ._lazy import errors
from ._numbers import byte, floor, is_number

if not IS_ULAB:
    from ._mistakes import warn_of_fractions, warn_of_stops

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence
    from typing import Any, SupportsFloat

    from typing_extensions import TypeAlias

    Color: TypeAlias = "SupportsFloat | Sequence[SupportsFloat]"
    Rgb: TypeAlias = "tuple[int, int, int]"
    #: The red, the green and the blue of each value from 0 to 255.
    ColorTables: TypeAlias = "Sequence[bytes]"


def rgb_of(color: "Any") -> "Rgb":
    if isinstance(color, (tuple, list)) or bool(getattr(color, "shape", None)):
        if len(color) != 3:
            raise errors.not_three_channels(color)
        red, green, blue = color
        is_plain = type(red) is type(green) is type(blue) is int
        if is_plain and not (red | green | blue) >> 8:
            return red, green, blue
        rgb = byte("a channel", red), byte("a channel", green), byte("a channel", blue)
        if not IS_ULAB:
            warn_of_fractions("a colour's channels", color)
        return rgb
    if not (is_number(color) and 0 <= color <= 0xFFFFFF):
        raise errors.not_a_packed_color(color, is_number(color))
    packed = int(color)
    return packed >> 16, packed >> 8 & 255, packed & 255


class Palette:
    """A gradient of 256 colours. ``palette[i]`` is the ``(r, g, b)`` at any number.

    :param colors: A list of colours, which are evenly spaced, or a dict of colours by their
        positions from 0 to 255. Positions from 0 to 1, with a float among them, are fractions.
    :param cyclic: Whether it runs back to its first colour, so that numbers wrap around.
        Otherwise they are clamped.
    """

    _tables: "ColorTables | None" = None

    def __init__(
        self,
        colors: "Sequence[Color] | Mapping[int, Color] | Mapping[float, Color]",
        *,
        cyclic: bool = False,
    ) -> None:
        if not (isinstance(colors, (list, tuple, dict)) and 1 <= len(colors) <= 256):
            raise errors.not_palette_colors(colors)
        if isinstance(colors, dict):
            stops = dict(zip(_positions_of(list(colors)), map(rgb_of, colors.values())))
        else:
            if not IS_ULAB:
                warn_of_stops(colors)
            span, gaps = (256, len(colors)) if cyclic else (255, max(1, len(colors) - 1))
            stops = {_share(span, k, gaps): rgb_of(color) for k, color in enumerate(colors)}
        # Flat, since tuples would take a board ten times the heap.
        self._stops = bytes([value for at in sorted(stops) for value in (at,) + stops[at]])
        self._is_cyclic = bool(cyclic)

    @staticmethod
    def from_stops(stops: "Sequence[float | str]", *, cyclic: bool = False) -> "Palette":
        """The gradient of a flat list, as FastLED and WLED write it.

        :param stops: ``position, r, g, b`` or ``position, "rrggbb"``, repeated. The positions rise
            from 0 to 255, and one that comes twice makes a sharp edge.
        """
        from ._stops import flat_stops

        palette = Palette([0], cyclic=cyclic)
        palette._stops = flat_stops(stops)
        return palette

    @property
    def cyclic(self) -> bool:
        """Whether numbers wrap around."""
        return self._is_cyclic

    def __getitem__(self, position: float) -> "Rgb":
        at = floor("a palette's position", position)
        at = at % 256 if self._is_cyclic else min(max(at, 0), 255)
        red, green, blue = tables_of(self)
        return red[at], green[at], blue[at]

    def __iter__(self) -> "Any":
        """Its 256 colours. Without this, a loop over it would never end."""
        return (self[at] for at in range(256))

    def _make_tables(self) -> "ColorTables":
        flat, tables = self._stops, [bytearray(256) for _ in range(3)]
        stops = [(flat[i], flat[i + 1 : i + 4]) for i in range(0, len(flat), 4)]
        (first_at, first), (_, last) = stops[0], stops[-1]
        if self._is_cyclic:
            stops = stops + [(first_at + 256, first)]
        else:
            stops = [(0, first)] + stops + [(256, last)]
        for (start, one), (end, other) in zip(stops, stops[1:]):
            for channel, low, high in zip(tables, one, other):
                for at in range(start, end):
                    channel[at % 256] = low + _share(high - low, at - start, end - start)
        return [bytes(table) for table in tables]


def tables_of(palette: Palette) -> "ColorTables":
    """They are made on first use, so that a palette that is not used costs little."""
    palette._tables = palette._tables or palette._make_tables()
    return palette._tables


def _positions_of(keys: "list[Any]") -> "list[int]":
    is_in_range = all(is_number(key) and 0 <= key <= 1 for key in keys)
    if is_in_range and not all(isinstance(key, int) or hasattr(key, "__index__") for key in keys):
        return [int(255 * key + 0.501) for key in keys]  # a board must round a half up too
    return [byte("a position", key) for key in keys]


def _share(whole: int, part: int, parts: int) -> int:
    """``whole * part / parts``, to the nearest."""
    return (2 * whole * part + parts) // (2 * parts)


RAINBOW = Palette([0xFF0000, 0xFFFF00, 0x00FF00, 0x00FFFF, 0x0000FF, 0xFF00FF], cyclic=True)
"""Every hue, from red through green and blue back to red."""
FIRE = Palette({0: 0, 80: 0xC01000, 150: 0xFF7000, 215: 0xFFD020, 255: 0xFFFFC0})
"""From black through red and yellow to nearly white."""
LAVA = Palette({50: 0x100000, 115: 0x900000, 160: 0xFF4000, 210: 0xFFC020})
"""Dark red rock with glowing orange and yellow."""
OCEAN = Palette([0x000828, 0x0030A0, 0x0090C0, 0xA0FFFF])
"""From deep blue to foam."""
FOREST = Palette([0x002000, 0x107010, 0x60A000, 0xD0F060])
"""From dark green to sunlit leaves."""
SUNSET = Palette([0x200060, 0xB01070, 0xFF5020, 0xFFC040])
"""From violet through red to gold."""


def hsv(hue: float, saturation: float = 255, value: float = 255) -> "Rgb":
    """The colour of a hue, a saturation and a value, each from 0 to 255. The hue wraps around."""
    given = saturation, value
    saturation, value = byte("saturation", saturation), byte("value", value)
    if not IS_ULAB and value <= 1:
        warn_of_fractions("hsv's hue, saturation and value", given, may_be_ints=True)
    red, green, blue = RAINBOW[floor("hue", hue)]
    grey = 255 * (255 - saturation)
    return (
        (grey + red * saturation) * value // 65025,
        (grey + green * saturation) * value // 65025,
        (grey + blue * saturation) * value // 65025,
    )
