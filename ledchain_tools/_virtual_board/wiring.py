"""Hangs a virtual chain on each pin and bus that a running program sends to."""

from __future__ import annotations

import inspect
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any

from adafruit_pixelbuf import PixelBuf

from ledchain import parts
from ledchain._chain import Chain
from ledchain._errors import constant_for
from ledchain._look_up import out_of_255

from .._chips.chain import Frame
from .._chips.ports import VirtualPin, VirtualSPI
from .._chips.single_wire import SingleWireChain
from .._hardware.catalog import Part
from .._hardware.platforms import virtual_chain

if TYPE_CHECKING:
    from ledchain_canvas._layout import Rows
    from ledchain_canvas._points import Points


def caller_of_type(kind: type) -> Any:
    """The object that is sending now. Only it knows the chain's length, part or shape."""
    frame = inspect.currentframe()
    while frame and not isinstance(frame.f_locals.get("self"), kind):
        frame = frame.f_back
    return frame.f_locals["self"] if frame else None


def _wire_order_of(driver: Any) -> str:
    return driver.pixel_order if isinstance(driver, Chain) else driver.byteorder.lstrip("P")


def show_tint(driver: object, chain: object) -> None:
    """Draw the white LEDs in the colour that the driver was told they have."""
    tint = driver.white_from_rgb if isinstance(driver, Chain) else None
    if isinstance(tint, tuple) and isinstance(chain, SingleWireChain):
        chain.white_tint = out_of_255(tint)


def sleep_until(end_s: float) -> None:
    """A write takes as long as it would on the wire, so the program keeps its own pace."""
    time.sleep(max(0, end_s - time.monotonic()))


class Wiring:
    """The chains of one program, by the name of their data pin.

    ``part`` is what is really wired to the chains of its kind, whatever the program thinks.
    """

    def __init__(self, part: Part | None, on_frame: Callable[[str, Frame], None]) -> None:
        self.chains: dict[str, Any] = {}
        #: The layout of the last canvas that was shown on each.
        self.canvases: dict[str, Rows | Points | None] = {}
        #: What is amiss between the program and the part, for each.
        self.hints: dict[str, str] = {}
        self._part = part
        self._on_frame = on_frame
        self._on_write_unplugged: Callable[[], object] | None = None
        self._shapes: dict[str, tuple[Part, int | None, str]] = {}

    def unplug(self, on_write: Callable[[], object]) -> None:
        """Leave the chains as they are, and call this in place of each later write."""
        self._on_write_unplugged = on_write

    def pin_write(self, pin_name: str, data: bytes) -> None:
        chain = self.pin_chain(pin_name)
        start_s = time.monotonic()
        VirtualPin(chain).neopixel_write(data)
        sleep_until(start_s + 10e-6 * len(data) + 1e-6 * chain.part.timing.reset_us)

    def pin_chain(self, pin_name: str) -> SingleWireChain:
        return self._chain_on(pin_name, parts.SK6812_MINI_E)

    @contextmanager
    def spi_transfer(self, pin_name: str, spi: VirtualSPI) -> Iterator[None]:
        chain = spi.chain = self._chain_on(pin_name, self._part)
        start_s = time.monotonic()
        yield
        if isinstance(chain, SingleWireChain):
            # On a board the line rests low until the next write.
            chain.feed([(0, 1000 * chain.part.timing.reset_us)])
        sleep_until(start_s + 8 * len(spi.last_write) / spi.real_rate_hz)

    def _hint(self, pin_name: str, words: str) -> None:
        self.hints[pin_name] = f"{pin_name}: the program {words}"

    def _note_canvas(self, pin_name: str) -> None:
        if "ledchain_canvas" in sys.modules:  # numpy may not be installed
            from ledchain_canvas._wire_order import WireOrder

            if wire_order := caller_of_type(WireOrder):
                self.canvases[pin_name] = wire_order.layout

    def _chain_on(self, pin_name: str, bare_part: Part | None) -> Any:
        """``bare_part`` is for bytes that no PixelBuf sent. With none, they go nowhere."""
        if self._on_write_unplugged:
            self._on_write_unplugged()
        self._note_canvas(pin_name)
        driver = caller_of_type(PixelBuf)
        if driver is not None:
            clocked = "P" in driver.byteorder
            part = getattr(driver, "part", parts.APA102 if clocked else parts.SK6812_MINI_E)
            n, order = len(driver), _wire_order_of(driver)
        elif bare_part is not None:
            part, n, order = bare_part, None, bare_part.order
        else:
            return None
        if self._part is not None and type(self._part) is type(part):
            sent_order = order
            part, order = self._part, self._part.order + "W" * (len(order) > len(self._part.order))
            if "W" in order and "W" not in sent_order:
                cure = f"give part=parts.{constant_for(part.name)}"
                self._hint(pin_name, f"sends RGB, and these LEDs are RGBW: {cure}")
        elif self._part is not None:
            wires = "a clock wire" if isinstance(self._part, parts.ClockedPart) else "no clock wire"
            self._hint(
                pin_name,
                f"cannot drive the {self._part.name}, which has {wires}, so --part is ignored",
            )
        if self._shapes.get(pin_name) != (part, n, order):
            self._shapes[pin_name] = (part, n, order)
            on_frame = partial(self._on_frame, pin_name)
            self.chains[pin_name] = virtual_chain(part, n, pixel_order=order, on_frame=on_frame)
        show_tint(driver, self.chains[pin_name])
        return self.chains[pin_name]
