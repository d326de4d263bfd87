"""A PixelBuf that behaves as the native one, only stricter, and loops in C."""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import deepcopy
from functools import lru_cache, partial, wraps
from operator import index as as_index
from typing import TYPE_CHECKING, Protocol, SupportsFloat, SupportsIndex, TypeVar, Union, overload

import adafruit_pixelbuf

from . import mistakes
from .channels import scale_table
from .colors import PACKERS, color_bytes, slice_bytes
from .turns import Turns

Color = Union[SupportsFloat, Sequence[SupportsFloat]]
Closing = TypeVar("Closing", bound="PixelBuf")

#: The private members of ledchain's classes in which a frame is made. A signal handler's frame is
#: made in copies of them. ``Chain`` says so too, and a test fails if one is renamed.
WORKSPACE = ("_light", "_frame_levels", "_encoder", "_sent")

_SETTINGS = (
    *("auto_write", "brightness", "current", "dither", "gamma", "max_milliamps", "white_balance"),
    *("pixel_order", "white_from_rgb"),
)
_dimming_table = lru_cache(256)(scale_table)


class _Port(Protocol):
    def wait(self) -> None: ...


class PixelBuf(adafruit_pixelbuf.PixelBuf):
    """Keeps the colours as R, G, B(, W) bytes; ``show`` puts them in the wire's order.

    Each read or change of the bytes is one call into C, which no thread or signal can split.
    So drawing needs no lock, and never waits for the wire.
    """

    _is_stopping = False
    auto_write: bool
    """Whether each change sends a frame. If not, call ``show``."""

    if TYPE_CHECKING:
        _port: _Port  # the chain's

        @property
        def bpp(self) -> int:
            """The channels of one colour: 3, or 4 with white."""

        @property
        def byteorder(self) -> str: ...

        def __iter__(self) -> Iterator[tuple[int, ...]]: ...  # Python uses __getitem__

    else:  # or a type checker would take any name

        def __setattr__(self, name: str, value: object) -> None:
            # Not vars(self): once that is asked for, CPython finds every attribute more slowly.
            if not (name.startswith("_") or hasattr(type(self), name) or hasattr(self, name)):
                settings = [each for each in _SETTINGS if hasattr(self, each)]
                mistakes.warn_of_a_near_miss(name, settings)
            super().__setattr__(name, value)

    def __init__(self, n: int, *, byteorder: str) -> None:
        self._warned: set[str] = set()
        self._own_turns, self._setting_turns = Turns(), Turns()
        self._set_meanwhile: dict[str, object] = {}
        self._count = n
        super().__init__(0, byteorder=byteorder)  # its buffer is unused
        width = self._width = len(byteorder)
        self._stored = bytearray(n * width)
        self._pack = PACKERS[width]
        self._copy_into = struct.Struct(f"{width}s").pack_into
        sources = ["RGBW".index(channel) for channel in byteorder]
        self._moves = [move for move in enumerate(sources) if move[0] != move[1]]

    def _check_brightness(self, value: object) -> None:
        is_number = hasattr(value, "__float__")
        if not is_number or value != value:
            raise (ValueError if is_number else TypeError)(
                f"brightness must be a number from 0 to 1, not {value!r:.80}"
            )
        if value >= 2:  # type: ignore[operator]  # just over 1 is more likely the end of a fade
            self._warn_once(mistakes.BRIGHTNESS_OUT_OF_255)

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: SupportsIndex) -> tuple[int, ...]: ...

    @overload
    def __getitem__(self, index: slice) -> list[tuple[int, ...]]: ...

    def __getitem__(self, index: SupportsIndex | slice) -> tuple[int, ...] | list[tuple[int, ...]]:
        width = self._width
        if isinstance(index, slice):
            stored = self._stored[:]
            return list(zip(*[stored[k::width][index] for k in range(width)]))
        start = self._led_at(index) * width
        return tuple(self._stored[start : start + width])

    def __setitem__(self, index: SupportsIndex | slice, value: Color | Iterable[Color]) -> None:
        width = self._width
        # The commonest statement of all.
        if type(index) is int and not self.auto_write:
            try:
                color = self._pack(*value) if type(value) is tuple else color_bytes(value, width)
                return self._copy_into(self._stored, index * width, color)
            except (struct.error, IndexError, OverflowError):
                pass  # floats, or a mistake that the way below will name
        if isinstance(index, slice):
            leds = range(self._count)[index]
            channels = slice_bytes(value, len(leds), width)
            if mistakes.looks_like_one_color(value, len(leds), width):
                self._warn_once(mistakes.COLOR_FOR_A_SLICE)
            may_warn = width == 4 and mistakes.ALPHA_AS_WHITE not in self._warned
            if may_warn and mistakes.looks_like_alpha(value, channels):
                self._warn_once(mistakes.ALPHA_AS_WHITE)
            if isinstance(value, (list, tuple)) and len(value) == len(leds) > 0:
                self._check_for_fractions(value[0])
            self._put(leds, channels)
        else:
            led = self._led_at(index)
            self._put(range(led, led + 1), self._bytes_of(value))

    def fill(self, color: Color) -> None:
        """Give every LED one colour."""
        self._put(range(self._count), self._bytes_of(color) * self._count)

    def show(self) -> None:
        """Send a frame."""
        self._turns().send(self._transmit_stored, self._transmit_aside)

    def _turns(self) -> Turns:
        """Those of the wire, if other chains may share it."""
        return getattr(self._port, "turns", self._own_turns)

    def _transmit_stored(self) -> None:
        width = self._width
        stored = bytearray(len(self._stored)) if self._is_stopping else self._stored[:]
        colors = stored[:]
        for target, source in self._moves:
            colors[target::width] = stored[source::width]
        self._transmit(colors)

    def _transmit_aside(self) -> None:
        """Send a signal handler's frame from copies, so that the one it interrupted stays whole."""
        members: dict[str, object] = self.__dict__
        originals = {name: members[name] for name in WORKSPACE if name in members}
        copies = deepcopy(originals)
        try:
            members.update(copies)
            self._transmit_stored()
        finally:
            members.update(
                {name: originals[name] for name in copies if members[name] is copies[name]}
            )

    def _prepare_to_dim(self, brightness: float) -> None:
        """Only a board has to allocate ahead."""

    def _dimmed(self, colors: bytearray, brightness: float) -> bytearray:
        scale = int(brightness * 256)
        return colors if scale == 256 else colors.translate(_dimming_table(scale))

    def _bytes_of(self, color: object) -> bytes:
        channels = color_bytes(color, self._width)
        if max(channels) <= 1:
            self._check_for_fractions(color)
        return channels

    def _check_for_fractions(self, color: object) -> None:
        if mistakes.looks_like_fractions(color):
            self._warn_once(mistakes.FRACTIONS_AS_CHANNELS)

    def _warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            mistakes.warn(message)

    def _led_at(self, index: SupportsIndex) -> int:
        led = as_index(index)
        if not -self._count <= led < self._count:
            raise IndexError(f"there is no LED {led}: this chain has LEDs 0 to {self._count - 1}")
        return led % self._count

    def _put(self, leds: range, channels: bytes | bytearray) -> None:
        width = self._width
        start, stop = leds.start * width, leds.stop * width
        if leds.step == 1:
            places, values = [slice(start, start + len(channels))], [channels]
        elif leds:
            step = leds.step * width
            places = [slice(start + k, stop + k if stop >= 0 else None, step) for k in range(width)]
            values = [channels[k::width] for k in range(width)]
        else:
            places, values = [], []
        before = list(map(self._stored.__getitem__, places)) if self.auto_write else None
        list(map(self._stored.__setitem__, places, values))
        if before is not None:
            try:
                self.show()
            except Exception:
                list(map(self._stored.__setitem__, places, before))  # a refusal changes no pixel
                raise

    def _keep_other_changes(self, change: Callable[..., None], changes: dict[str, object]) -> None:
        """A change starts from the old settings, and so undoes what a handler sets meanwhile."""
        of_interrupted_change = self._set_meanwhile
        try:
            self._set_meanwhile = {}
            change(self, **changes)
            while self._set_meanwhile:
                name, value = self._set_meanwhile.popitem()
                change(self, **{name: value})
                changes[name] = value
        finally:
            self._set_meanwhile = of_interrupted_change
        of_interrupted_change.update(changes)

    def _stop(self, deinit: Callable[[], None]) -> None:
        """From here on each frame is dark, whatever another thread draws."""
        turns = self._turns()
        was_stopping, self._is_stopping = self._is_stopping, True
        if turns.is_interrupted():
            # The interrupted frame still needs the port, so only the blanking can happen now.
            if not was_stopping:
                self.show()
                self._port.wait()
            turns.after_frame(partial(self._stop, deinit))
            return
        try:
            turns.hold(deinit)
        except Exception:
            self._is_stopping = False
            raise


def between_frames(close: Callable[[Closing], None]) -> Callable[[Closing], None]:
    """Make the method that closes a chain safe to call from a thread or a signal handler."""

    @wraps(close)
    def call(self: Closing) -> None:
        self._stop(partial(close, self))

    return call


def one_at_a_time(change: Callable[..., None]) -> Callable[..., None]:
    """The same for the method that changes a chain's settings."""

    @wraps(change)
    def call(self: PixelBuf, **changes: object) -> None:
        self._setting_turns.hold(self._keep_other_changes, change, changes)

    return call
