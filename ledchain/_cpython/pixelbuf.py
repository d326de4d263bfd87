"""A PixelBuf that behaves as the native one, only stricter, and loops in C."""

import struct
from functools import wraps
from operator import index as as_index
from threading import RLock
from weakref import WeakValueDictionary

import adafruit_pixelbuf

from .colors import PACKERS, color_bytes, slice_bytes
from .tables import ratio_table

if False:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import Any, SupportsFloat, SupportsIndex, TypeVar

    from typing_extensions import TypeAlias

    Color: TypeAlias = "SupportsFloat | Sequence[SupportsFloat]"
    MethodT = TypeVar("MethodT", bound=Callable[..., Any])

_LOCKS: "WeakValueDictionary[int, Any]" = WeakValueDictionary()
_LOCKS_GUARD = RLock()


def lock_for(port: object) -> "Any":
    """One lock for all chains on a pin or bus, since Blinka's ``try_lock`` is a plain flag."""
    with _LOCKS_GUARD:
        return _LOCKS.setdefault(id(port), RLock())


def locked(method: "MethodT") -> "MethodT":
    """Run a chain's method under its lock, so that no thread sends half a change."""

    @wraps(method)
    def call(self: "PixelBuf", *args: "Any") -> "Any":
        with self._lock:
            return method(self, *args)

    return call  # type: ignore[return-value]


class PixelBuf(adafruit_pixelbuf.PixelBuf):
    """Keeps the colours as R, G, B(, W) bytes; ``show`` puts them in the wire's order."""

    _lock: "Any"
    auto_write: bool
    bpp: int
    byteorder: str

    def __new__(cls, *args: object, **kwargs: object) -> "Any":
        self = super().__new__(cls)
        # A driver's first argument is its pin or bus.
        self._lock = lock_for(args[0] if args else kwargs.get("spi", kwargs.get("pin")))
        return self

    def __init__(self, n: int, *, byteorder: str, brightness: float) -> None:
        super().__init__(0, byteorder=byteorder, brightness=brightness)  # its buffer is unused
        width = self._width = len(byteorder)
        self._stored = bytearray(n * width)
        self._count = n
        self._pack = PACKERS[width]
        self._copy_into = struct.Struct(f"{width}s").pack_into
        sources = ["RGBW".index(channel) for channel in byteorder]
        self._moves = [move for move in enumerate(sources) if move[0] != move[1]]

    @property
    def brightness(self) -> float:
        """From 0 to 1; a value outside is clamped. The stored colours stay as they are."""
        return self._fraction

    @brightness.setter
    def brightness(self, value: float) -> None:
        number = hasattr(value, "__float__")
        if not number or value != value:
            raise (ValueError if number else TypeError)(
                f"brightness must be a number from 0 to 1, not {value!r}"
            )
        with self._lock:
            self._fraction = float(min(max(value, 0), 1))
            if self.auto_write:
                self.show()

    def __len__(self) -> int:
        return self._count

    if False:  # Python iterates through __getitem__, which type checkers do not know

        def __iter__(self) -> "Iterator[tuple[int, ...]]": ...

    def __getitem__(self, index: "SupportsIndex | slice") -> "Any":
        width = self._width
        if isinstance(index, slice):
            with self._lock:
                return list(zip(*[self._stored[k::width][index] for k in range(width)]))
        start = self._led_at(index) * width
        return tuple(self._stored[start : start + width])

    def __setitem__(self, index: "SupportsIndex | slice", value: "Color | Iterable[Color]") -> None:
        width = self._width
        # The commonest statement of all. It is one copy, so it needs no lock.
        if type(index) is int and not self.auto_write:
            try:
                color = self._pack(*value) if type(value) is tuple else color_bytes(value, width)
                return self._copy_into(self._stored, index * width, color)
            except (struct.error, IndexError, OverflowError):
                pass  # floats, or a mistake that the way below will name
        if isinstance(index, slice):
            leds = range(self._count)[index]
            self._store(leds, slice_bytes(value, len(leds), width))
        else:
            led = self._led_at(index)
            self._store(range(led, led + 1), color_bytes(value, width))

    def fill(self, color: "Color") -> None:
        """Give every LED one colour."""
        self._store(range(self._count), color_bytes(color, self._width) * self._count)

    def show(self) -> None:
        """Send a frame."""
        width = self._width
        with self._lock:
            stored = self._stored[:]
            colors = stored[:]
            for target, source in self._moves:
                colors[target::width] = stored[source::width]
            self._transmit(colors)

    def _led_at(self, index: "SupportsIndex") -> int:
        led = as_index(index)
        if not -self._count <= led < self._count:
            raise IndexError(f"there is no LED {led}: this chain has LEDs 0 to {self._count - 1}")
        return led % self._count

    def _store(self, leds: range, channels: "bytes | bytearray") -> None:
        width = self._width
        with self._lock:
            before = self._stored[:] if self.auto_write else None
            view = memoryview(self._stored)
            start = leds.start * width
            if leds.step == 1:
                view[start : start + len(channels)] = channels
            elif leds:
                for k in range(width):
                    view[start + k :: leds.step * width][: len(leds)] = channels[k::width]
            if before:
                try:
                    self.show()
                except Exception:
                    view[:] = before  # a refused call changes no pixel
                    raise


def dimmed(pixels: PixelBuf, colors: bytearray) -> bytearray:
    scale = int(pixels.brightness * 256)
    return colors if scale == 256 else colors.translate(ratio_table(scale, 256))
