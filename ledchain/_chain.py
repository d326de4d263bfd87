"""What the drivers share: the common arguments, the way of a frame, and the life cycle."""

from micropython import const

from ._default_part import KNOWN_PARTS
from ._runtime import PixelBuf, cpython, numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from typing_extensions import Self

    from ._types import FlatColors, Frame, Part, PixelOrder, Port, Settings, Step, WhiteFromRgb


def check_int(name: str, value: "Any", low: int, high: int) -> int:
    """Return ``value`` as an int from ``low`` to ``high``, or refuse it."""
    if (isinstance(value, int) or hasattr(value, "__index__")) and low <= value <= high:
        return int(value)
    from ._arguments import wrong_int

    raise wrong_int(name, value, low, high)


def _setting(name: str, off: "int | None" = None) -> "Any":
    # Default arguments take less of a board's heap than closures.
    def read(self: "Chain", name: str = name, off: "int | None" = off) -> object:
        settings, _ = self._light
        return settings.get(name, off)

    def write(self: "Chain", value: object, name: str = name) -> None:
        before = self._light
        self._change(**{name: value})
        try:
            if self.auto_write:
                self.show()
        except Exception:
            self._light = before  # a refused statement changes nothing
            raise

    return property(read, write)


class Chain(PixelBuf):
    """A list of colours of fixed length. A driver adds a ``_port``, and frames to send to it."""

    part: "Part"
    _port: "Port"
    # A member in which frames are made must be named in ledchain_cpython.pixelbuf.WORKSPACE.
    # The settings and their steps are replaced as one, so that no error can part them.
    _light: "tuple[Settings, Sequence[Step]]" = ({}, ())
    _frame_levels: "bytearray | None" = None  # each LED's current level, if the part has them
    _closed = False

    n: int = property(len)  # type: ignore[assignment]
    """The number of LEDs."""
    bpp: int
    """The values in one colour: 3, or 4 on an RGBW chain without ``white_from_rgb``."""
    brightness: float = _setting("brightness")
    """From 0 to 1; a value outside is clamped. The stored colours stay as they are."""
    gamma: "float | None" = _setting("gamma")
    """The exponent from a stored value to light, from 0.01 to 100, such as 2.2. ``None`` is off."""
    white_balance: "Sequence[float] | None" = _setting("white_balance")
    """The ``(r, g, b)`` that full white is sent as, out of 255 or as fractions. ``None`` is off."""
    max_milliamps: "float | None" = _setting("max_milliamps")
    """The most current that the LEDs may draw. A brighter frame is dimmed. ``None`` is off."""
    dither: int = _setting("dither", 0)
    """Extra bits of depth, 0 to 4, from rounding each frame another way. 0 is off."""

    def _set_flat(self, data: "bytes | bytearray | memoryview") -> None:
        self[:] = data

    def __init__(
        self,
        n: int,
        part: "Part",
        part_type: "type[Part]",
        bpp: int,
        auto_write: bool,
        pixel_order: "PixelOrder",
        white_from_rgb: "WhiteFromRgb" = False,
    ) -> None:
        if not isinstance(part, part_type):
            from ._errors import wrong_part

            raise wrong_part(self, part, part_type)
        # A known part's own channels, in any order, need no checks: a small board has no room.
        order = part.order if pixel_order is None else str(pixel_order)
        if (
            part not in KNOWN_PARTS
            or bpp not in (3, len(order))
            or sorted(order) != sorted(part.order)
        ):
            from ._arguments import wire_order

            order = wire_order(part, bpp, pixel_order)
        self.part = part
        """The part that the chain was made with: its order, its timing and the current it draws."""
        # Room for deinit's blank frame on a full heap. The boards with no ulab cannot spare it.
        self._reserve = numpy and bytearray(1024)
        self._pixel_order = order
        has_white_light = white_from_rgb is not False
        stored_order = order.replace("W", "") if has_white_light else order
        super().__init__(check_int("n", n, 1, 65535), byteorder=stored_order)
        self.auto_write = auto_write
        """Whether each change sends a frame. If not, call ``show``."""
        if has_white_light:
            from ._light import checked_setting

            white = checked_setting("white_from_rgb", white_from_rgb)
            self._light = {"white_from_rgb": white}, ()  # type: ignore[typeddict-item]

    @property
    def pixel_order(self) -> str:
        """The order of the channels on the wire, such as ``"GRB"``."""
        return self._pixel_order

    @property
    def white_from_rgb(self) -> "bool | tuple[float, ...]":
        """Whether the driver works out the white, or the white LED's tint if it was given."""
        settings, _ = self._light
        return settings.get("white_from_rgb", False)

    @property
    def milliamps(self) -> float:
        """The draw of the last frame sent, estimated from the datasheet."""
        from ._limit import milliamps

        return milliamps(self.part, len(self), self._sent_load())

    def set_frame(self, data: "FlatColors") -> None:
        """Set every LED from flat ``r, g, b, r, ...`` values, as ``pixels[:] = data`` does.

        This is several times quicker on a board with ulab.

        :param data: ``n * bpp`` values, as ``bytes``, a ``bytearray``, a ``memoryview``, or a
            ``uint8`` array of ulab or numpy.
        """
        size = len(self) * self.bpp
        if not (isinstance(data, (bytes, bytearray)) and len(data) == size):
            from ._arguments import flat_bytes

            data = flat_bytes(data, size)
        self._set_flat(data)

    def write(self) -> None:
        """Another name for ``show``, which older programs use."""
        self.show()

    def wait(self) -> None:
        """Return when the last frame and its reset have left the pins, as before a sleep."""
        self._port.wait()

    def deinit(self) -> None:
        """Blank the chain and free what the driver opened. A later ``show`` raises.

        If the blank frame cannot be sent, this raises, and can be called again.
        """
        try:
            self._close()
        except (KeyboardInterrupt, SystemExit):  # the program is ending, so this is the last try
            self._close()
            raise

    def _close(self) -> None:
        try:
            self._reserve = None
            if not self._closed:
                self.fill(0)
                if not self.auto_write:
                    self.show()
                self._port.wait()
                self._closed = True
        finally:
            self._port.deinit()

    def __enter__(self) -> "Self":
        return self

    # The arguments are named, because a board with a full heap cannot make a tuple for *args.
    def __exit__(self, type: object = None, value: object = None, traceback: object = None) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return repr(list(self))

    def _change(self, **changes: object) -> None:
        """Check new settings and allocate what they need, and only then take them up."""
        before, steps = self._light
        settings = before.copy()
        for name, value in changes.items():
            if name == "brightness":
                if cpython:
                    self._check_brightness(value)
                value = float(min(max(value, 0), 1))  # type: ignore[call-overload]
            elif value is None or (name == "dither" and not value):
                settings.pop(name, None)  # type: ignore[misc]
                continue
            elif name != "max_milliamps":  # which the limit checks, as it knows the part
                from ._light import checked_setting

                value = checked_setting(name, value)
            settings[name] = value  # type: ignore[literal-required]
        # The settings are the brightness and those that are on, so their number tells which
        # steps are needed. Sets would say it better, but leave a SAMD21's heap in pieces.
        if len(settings) != len(before) or "dither" in changes:
            leds = self.part, len(self), self._pixel_order, self._frame_levels
            if len(settings) == 1:  # the brightness alone
                steps = ()
            elif len(settings) == 2 and "max_milliamps" in settings:
                frame = bytearray(len(self) * self.bpp)  # before the import cuts up the heap
                from ._limit import Limit  # a SAMD21 has room for this, but not for _light

                steps = [Limit(leds, frame)]
            else:
                from ._light import steps_for

                steps = steps_for(leds, settings, steps)
        for step in steps:
            step.prepare(settings)
        self._prepare_to_dim(1 if steps and steps[0].dims else settings["brightness"])
        self._light = settings, steps

    if cpython:  # where a thread or a signal handler may call these at any moment
        _close = cpython.between_frames(_close)  # type: ignore[assignment]
        _change = cpython.one_at_a_time(_change)

    def _transmit(self, colors: bytearray) -> None:
        if self._closed:
            raise RuntimeError("this chain was deinitialized: make a new one")
        self._port.open()  # again, if a deinit has failed
        settings, steps = self._light
        frame: "Frame" = self._dimmed(
            colors, 1 if steps and steps[0].dims else settings["brightness"]
        )
        try:
            for step in steps:  # look up, take the white, limit, round
                frame = step.apply(frame, settings)
        except MemoryError:
            if any(colors):
                raise
            frame = steps[-1].frame  # black needs no light, so deinit works on a full heap
            for i in range(len(frame)):
                frame[i] = 0
        self._send(frame)  # type: ignore[arg-type]  # the last step always gives bytes

    if TYPE_CHECKING:

        def _send(self, frame: bytearray) -> None:
            """Put a frame's colours on the wire."""

        def _sent_load(self) -> int:
            """The load of the last frame sent."""


if not hasattr(PixelBuf, "_dimmed"):
    # The firmware's PixelBuf lacks a few members. They are put into this class itself, because a
    # class in between would slow pixels[i] = color by a sixth.
    from ._native_store import add_members

    add_members(Chain)
