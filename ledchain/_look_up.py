"""From stored colours to light: gamma, white balance and brightness, through tables."""

from array import array

from micropython import const

from ._runtime import cpython, numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ._types import Curve, Frame, Settings, Table
    from .blend import FrameLookUp

# A board's floats are short and cut off, so 5 x 0.3 is just under 1.5. This lifts it back.
_LIFT = 1.0000007 if 1.0 + 1e-9 == 1.0 else 1.0
# Below this, the fast look-up would save about a millisecond for 11 KB of heap.
_FEWEST_LEDS_TO_BLEND = const(100)


class LookUp:
    """Gives a frame of light, with ``bits`` of fraction. With any, it is a fine frame, of words."""

    dims = True
    #: What one step of a byte counts as, and what is added before a value is rounded down.
    units: int
    offset = 0.5

    def __init__(self, n: int, order: str, bits: int) -> None:
        self.frame = new_frame(n * len(order), is_fine=bits > 0)
        self.bits, self.units = bits, 1 << bits
        self._order = order
        self._blend: "FrameLookUp | None" = None
        self._may_blend = numpy and n >= _FEWEST_LEDS_TO_BLEND
        self._is_blend_balanced: "bool | None" = None
        self._has_warned = False
        # Each is stored together with what it was made for, so that the two cannot disagree.
        self._curve: "tuple[float, Curve] | None" = None
        self._tables: "tuple[object, Sequence[Table]]" = (None, ())

    def prepare(self, settings: "Settings") -> None:
        tables = self._tables_for(settings)
        is_balanced = "white_balance" in settings
        # The fast look-up is sized for one table, or for a table for each channel.
        if self._may_blend and is_balanced != self._is_blend_balanced:
            self._blend, self._is_blend_balanced = None, is_balanced
            try:
                # First, or a board without it would compile our module, and may run out of heap.
                from bitmapfilter import blend  # noqa: F401

                from .blend import IS_EXACT, FrameLookUp

                if IS_EXACT:
                    self._blend = FrameLookUp(self.frame, tables)
            except ImportError:
                pass  # this firmware has no bitmapfilter
            except MemoryError:
                self._warn()

    def apply(self, colors: "Frame", settings: "Settings") -> "Frame":
        """In C, if the firmware has the means and the heap has the room. Otherwise in a loop."""
        tables = self._tables_for(settings)
        if self._blend:
            try:
                self._blend.look_up(colors, tables)
                return self.frame
            except MemoryError:
                self._warn()
        _usual_look_up(colors, tables, self.frame)
        return self.frame

    def _warn(self) -> None:
        if not self._has_warned:
            from warnings import warn

            warn(
                "the heap has no room for the fast look-up, so gamma, white balance and dithering"
                + " use a slow loop. Make the chain first, with all its options, or use fewer LEDs"
            )
            self._has_warned = True

    def _tables_for(self, settings: "Settings") -> "Sequence[Table]":
        """A table for each channel, in the wire's order."""
        gamma, balance = settings.get("gamma", 1), settings.get("white_balance", (1, 1, 1))
        wanted = (gamma, balance, settings["brightness"], self.units)
        made_for, tables = self._tables
        if wanted != made_for:
            tables = self._new_tables(*wanted)  # apart, since its comprehensions allocate on entry
            self._tables = wanted, tables
        return tables

    def _new_tables(
        self, gamma: float, balance: "tuple[float, ...]", brightness: float, units: int
    ) -> "Sequence[Table]":
        curve = self._curve
        if not curve or curve[0] != gamma:  # a fade only scales the curve
            curve = self._curve = gamma, _new_curve(gamma)
        by_channel = out_of_255(balance) + (255,)
        whites = [by_channel["RGBW".index(channel)] for channel in self._order]
        typecode = "B" if units == 1 else "H"
        by_white = {
            white: curve[1].table(typecode, white * units, brightness, self.offset)
            for white in set(whites)
        }
        return [by_white[white] for white in whites]


def new_frame(size: int, is_fine: bool) -> "Frame":
    return array("H", bytes(2 * size)) if is_fine else bytearray(size)


def out_of_255(color: "tuple[float, ...]") -> "tuple[int, ...]":
    if max(color) <= 1:  # fractions, whose halves a board must round up too
        return tuple(int(255 * fraction + 0.501) for fraction in color)
    return tuple(map(int, color))


class _PlainCurve:
    def __init__(self, gamma: float) -> None:
        self._light = [(value / 255) ** gamma for value in range(256)]

    def table(self, typecode: str, full: int, brightness: float, offset: float) -> "Table":
        scale = full * brightness * _LIFT
        offset += 1e-9
        return array(typecode, [int(light * scale + offset) for light in self._light])


class _UlabCurve:
    def __init__(self, gamma: float) -> None:
        self._light = (numpy.arange(256) / 255.0) ** gamma * _LIFT  # ulab keeps int / int whole

    def table(self, typecode: str, full: int, brightness: float, offset: float) -> "Table":
        values = self._light * brightness
        values *= full
        values += offset + 1e-9
        dtype = numpy.uint8 if typecode == "B" else numpy.uint16
        return array(typecode, numpy.array(numpy.floor(values), dtype=dtype).tobytes())


def _plain_look_up(colors: "Frame", tables: "Sequence[Table]", result: "Frame") -> None:
    i = 0
    if len(tables) == 4:
        for value in colors:
            result[i] = tables[i & 3][value]
            i += 1
        return
    first, second, third = tables
    values, take = iter(colors), next  # faster on a board than indexing
    for value in values:
        result[i] = first[value]
        result[i + 1] = second[take(values)]
        result[i + 2] = third[take(values)]
        i += 3


_new_curve: "Callable[[float], Curve]" = (
    cpython.Curve if cpython else _UlabCurve if numpy else _PlainCurve
)
_usual_look_up: "Callable[[Frame, Sequence[Table], Frame], None]" = (
    cpython.look_up if cpython else _plain_look_up
)
