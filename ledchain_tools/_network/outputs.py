"""From a show's channels to the LEDs: how each run is wired, and what they may draw together."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from ledchain._chain import Chain, check_int

from .budget import Budget, Load

_MOST_LEDS = 65535
_GIVE_UP_AFTER_S = 3
_GIVE_UP_AFTER_FRAMES = 10


@dataclass(frozen=True)
class Output:
    """A run of LEDs, and how it is wired. A :class:`Receiver` takes it in place of a chain.

    The first ``skip`` LEDs stay dark and take no channels. The others are taken ``group`` at a
    time, for one pixel of the show each. Every second row of ``zigzag`` pixels is then turned
    round, and after that ``reverse`` turns round all of them.

    An output is its whole chain, unless ``start`` and ``n`` pick a part of it, such as one strand.
    ``max_milliamps`` is a limit for these LEDs alone.
    """

    chain: Chain
    reverse: bool = False
    skip: int = 0
    group: int = 1
    zigzag: int = 0
    start: int = 0
    n: int | None = None
    max_milliamps: float | None = None


def leds_of(output: Output) -> range:
    if not isinstance(output.chain, Chain):
        raise TypeError(
            "chains must be a ledchain driver, such as SK6812_SPI, or a list of them,"
            f" not {type(output.chain).__name__}"
        )
    start = check_int("start", output.start, 0, len(output.chain) - 1)
    room = len(output.chain) - start
    return range(start, start + (room if output.n is None else check_int("n", output.n, 1, room)))


def _pixels_by_led(output: Output) -> dict[int, int]:
    """For each lit LED of the chain, which of the output's pixels it shows."""
    leds = leds_of(output)
    lit = leds[check_int("skip", output.skip, 0, len(leds) - 1) :]
    group = check_int("group", output.group, 1, _MOST_LEDS)
    pixels = list(range(math.ceil(len(lit) / group)))
    if row := check_int("zigzag", output.zigzag, 0, _MOST_LEDS):
        for start in range(row, len(pixels), 2 * row):
            pixels[start : start + row] = reversed(pixels[start : start + row])
    if output.reverse:
        pixels.reverse()
    return {led: pixels[k // group] for k, led in enumerate(lit)}


def _picker(sources: list[int]) -> Callable[[bytes], bytes]:
    """Picks these positions out of a frame. Position -1 is a zero that follows it."""
    if sources == list(range(sources[0], sources[0] + len(sources))) and sources[0] >= 0:
        return itemgetter(slice(sources[0], sources[-1] + 1))
    pick = itemgetter(*sources)
    return lambda frame: bytes(pick(frame))


class Installation:
    """Outputs that are joined end to end in one stream of channels."""

    def __init__(self, outputs: Any, max_milliamps: float | None = None) -> None:
        listed = list(outputs) if isinstance(outputs, (list, tuple)) else [outputs]
        if not listed:
            raise ValueError("a Receiver needs at least one chain")
        #: The channels of the stream.
        self.size = 0
        #: How many of them each pixel takes.
        self.pixel_sizes: list[int] = []
        sources: dict[Chain, list[int]] = {}
        listed = [each if isinstance(each, Output) else Output(each) for each in listed]
        for output in listed:
            pixels, chain = _pixels_by_led(output), output.chain
            bpp = chain.bpp
            own = sources.setdefault(chain, [-1] * (len(chain) * bpp))
            for led, pixel in pixels.items():
                first = self.size + pixel * bpp
                own[led * bpp : (led + 1) * bpp] = range(first, first + bpp)
            self.pixel_sizes += [bpp] * (max(pixels.values()) + 1)
            self.size += (max(pixels.values()) + 1) * bpp
        self.chains: Sequence[Chain] = list(sources)
        self._pickers = {chain: _picker(own) for chain, own in sources.items()}
        self._budget = None
        if max_milliamps is not None or any(each.max_milliamps is not None for each in listed):
            loads = [Load(each.chain, leds_of(each), each.max_milliamps) for each in listed]
            self._budget = Budget(loads, max_milliamps)
        self._failures = 0
        self._last_failed = False
        self._failing_since_s = 0.0

    def channels_for(self, colors: Iterable[bytes]) -> bytes:
        """The stream for a colour on each pixel. RGB leaves a white dark, and RGBW loses it."""
        sized = zip(colors, self.pixel_sizes)
        return b"".join(color.ljust(size, b"\0")[:size] for color, size in sized)

    def show(self, channels: bytes | bytearray, now_s: float) -> Exception | None:
        """Return the error if the bus has failed. Raise it if the bus keeps failing."""
        frame = bytes(channels) + b"\0"
        frames = {chain: pick(frame) for chain, pick in self._pickers.items()}
        if self._budget:
            self._budget.limit(frames)
        return self._attempt(lambda: self._send_all(frames), now_s)

    def confirm(self, now_s: float) -> Exception | None:
        """The same, for a frame that was sent in the background."""
        return self._attempt(self._wait_for_all, now_s)

    def blank(self) -> None:
        with ExitStack() as stack:  # each step is taken, even if another fails
            if self._budget:
                stack.callback(self._budget.give_back)
            for chain in self.chains:
                stack.callback(_send, chain, bytes(len(chain) * chain.bpp))

    def _send_all(self, frames: dict[Chain, bytes]) -> None:
        if self._budget and self._budget.is_shared:
            for chain in self._budget.in_turn():
                _send(chain, frames[chain])
            return
        with ExitStack() as stack:
            for chain in reversed(self.chains):
                stack.callback(_send, chain, frames[chain])

    def _wait_for_all(self) -> None:
        for chain in self.chains:
            chain.wait()

    def _attempt(self, action: Callable[[], object], now_s: float) -> Exception | None:
        try:
            action()
        except (OSError, RuntimeError) as error:
            if not self._failures:
                self._failing_since_s = now_s
            self._failures, self._last_failed = self._failures + 1, True
            is_long = now_s - self._failing_since_s >= _GIVE_UP_AFTER_S
            if is_long and self._failures >= _GIVE_UP_AFTER_FRAMES:
                raise
            return error
        if not self._last_failed:  # a frame in the background fails only after it seemed to work
            self._failures = 0
        self._last_failed = False
        return None


def _send(chain: Chain, channels: bytes) -> None:
    chain[:] = channels
    if not chain.auto_write:
        chain.show()
