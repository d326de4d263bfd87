"""What the drivers share: the common arguments, the way of a frame, and the life cycle."""

from ._runtime import PixelBuf, atomic, dimmed, stopping

if False:
    from collections.abc import Sequence
    from typing import Any

    from typing_extensions import Self

    from ._lighting import Lighting
    from .parts import ClockedPart, SingleWirePart


def check_int(name: str, value: "Any", low: int, high: int) -> int:
    """Return ``value`` as an int from ``low`` to ``high``, or refuse it."""
    if (isinstance(value, int) or hasattr(value, "__index__")) and low <= value <= high:
        return int(value)
    from ._arguments import wrong_int

    raise wrong_int(name, value, low, high)


def _light_setting(name: str, off: "int | None" = None) -> "Any":
    # Default arguments take less of a board's heap than closures.
    def read(self: "Chain", name: str = name, off: "int | None" = off) -> object:
        return getattr(self._lighting.settings, name) if self._lighting else off

    def write(self: "Chain", value: object, name: str = name) -> None:
        self._change_light({name: value})
        if self.auto_write:
            self.show()

    return property(read, write)


class Chain(PixelBuf):
    """A list of colours of fixed length. A driver adds a ``_port``, and frames to send to it."""

    part: "SingleWirePart | ClockedPart"
    _port: "Any"
    n: int = property(len)  # type: ignore[assignment]
    gamma: "float | None" = _light_setting("gamma")
    white_balance: "Sequence[float] | None" = _light_setting("white_balance")
    max_milliamps: "float | None" = _light_setting("max_milliamps")
    dither: int = _light_setting("dither", 0)

    def __init__(
        self,
        driver_name: str,
        n: int,
        part: "Any",
        part_type: "Any",
        bpp: int,
        brightness: float,
        auto_write: bool,
        pixel_order: "Any",
        **light: object,
    ) -> None:
        order = part.order if isinstance(part, part_type) else None
        if order not in ("GRB", "BGR") or bpp != 3 or pixel_order is not None:
            from ._arguments import wire_order

            order = wire_order(driver_name, part, part_type, bpp, pixel_order)
        self.part = part
        self._closed = False
        self._lighting: "Lighting | None" = None
        super().__init__(check_int("n", n, 1, 65535), byteorder=order, brightness=brightness)
        light["dither"] = light["dither"] or None  # 0 is off too, and must not load the light
        self._change_light(light)
        self.auto_write = auto_write

    @property
    def pixel_order(self) -> str:
        """The order of the channels on the wire, such as ``"GRB"``."""
        return self.byteorder

    @property
    def milliamps(self) -> float:
        """The draw of the last frame sent, estimated from the datasheet."""
        from ._light.power import Power

        return Power(self.part, len(self), self.bpp).milliamps(self._sent_load())

    def write(self) -> None:
        """Another name for ``show``, which older programs use."""
        self.show()

    @stopping
    def deinit(self) -> None:
        """Blank the chain and free what the driver opened. A later ``show`` raises.

        If the blank frame cannot be sent, this raises, and can be called again.
        """
        try:
            self._blank()
        except (KeyboardInterrupt, SystemExit):  # the program is ending, so this is the last try
            self._blank()
            raise
        finally:
            self._port.deinit()

    def _blank(self) -> None:
        if not self._closed:
            self.fill(0)
            if not self.auto_write:
                self.show()
            self._closed = True

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return repr(list(self))

    @atomic
    def _change_light(self, changes: "dict[str, Any]") -> None:
        if self._lighting or any(value is not None for value in changes.values()):
            from ._lighting import Lighting

            lighting = self._lighting or Lighting(self.part, len(self), self.byteorder)
            lighting.change(changes)
            self._lighting = lighting

    def _transmit(self, colors: bytearray) -> None:
        if self._closed:
            raise RuntimeError("this chain was deinitialized: make a new one")
        if self._lighting:
            self._send(self._lighting.render(self, colors, self._frame_of))
        else:
            self._send(self._frame_of(dimmed(self, colors)))

    def _frame_of(self, colors: bytearray) -> "Any":
        """What the light and ``_send`` take. A driver may add to the colours."""
        return colors

    if False:

        def _send(self, frame: "Any") -> None:
            """Put a frame on the wire."""

        def _sent_load(self) -> int:
            """The load of the last frame sent."""
