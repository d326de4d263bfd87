"""Puts a picture's pixels into the order of the chain, and sends them."""

from array import array

from micropython import const

from ._arrays import IS_ULAB, bytes_of, clearer, tidy_heap
from ._blocks import find_blocks

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Protocol

    from ._area import Area
    from ._blocks import Block
    from ._layout import Rows
    from ._points import Points

    class Pixels(Protocol):
        auto_write: bool

        @property
        def bpp(self) -> int: ...

        def __len__(self) -> int: ...

        def set_frame(self, data: bytearray) -> None: ...

        def show(self) -> None: ...


class WireOrder:
    """With no rows, the picture is one row of all the LEDs."""

    #: For ``ledchain run``, which draws a canvas in its own shape. A board has no room for it.
    layout: "Rows | Points | None" = None

    def __init__(self, area: "Area", rows: "Rows | None", pixels: "Pixels") -> None:
        self._pixels, self._frame = pixels, area.sheet.buffer
        self._order: "_Blocks | _Scatter | None" = None
        n, bpp = len(pixels), pixels.bpp
        if bpp == 3 and (not rows or _is_in_order(rows, n)):
            return  # the picture is sent as it is
        # On a board, the scratch serves as the frame. On CPython, a thread might be using it.
        scratch = area.sheet.scratch().buffer
        self._frame = frame = scratch if IS_ULAB and len(scratch) == n * bpp else bytearray(n * bpp)
        self._clear_frame = clearer(frame, 0, len(frame))
        self._clear_frame()
        rows = rows or [range(n)]
        blocks = find_blocks(rows, memoryview(frame)[:n])  # borrowed, as the heap is at its fullest
        if blocks:
            self._order = _Blocks(blocks, area, frame, bpp)
        else:
            self._order = _Scatter(rows, area, frame, bpp)

    def pixel_of(self, led: int) -> "int | None":
        """The number of its pixel, counted row by row."""
        if self._order:
            return self._order.pixel_of(led)
        return led if 0 <= led < len(self._pixels) else None

    def send(self) -> None:
        if self._order:
            self._clear_frame()
            self._order.fill_frame()
        self._pixels.set_frame(self._frame)
        if not self._pixels.auto_write:
            self._pixels.show()


def _is_in_order(rows: "Rows", n: int) -> bool:
    next_led = 0
    for row in rows:
        for led in row:
            if led != next_led:
                return False
            next_led += 1
    return next_led == n


class _Blocks:
    """For most layouts: ulab cannot index an array with another, but it can add up views."""

    def __init__(self, blocks: "list[Block]", area: "Area", frame: bytearray, bpp: int) -> None:
        tidy_heap()
        self._blocks, self._width, values = blocks, area.width, bytes_of(frame)
        self._views = [
            pair for block in self._blocks for pair in block.views(area.planes, values, bpp)
        ]

    def pixel_of(self, led: int) -> "int | None":
        for block in self._blocks:
            place = block.place_of(led)
            if place:
                return place[1] * self._width + place[0]
        return None

    def fill_frame(self) -> None:
        for target, source in self._views:
            target += source


class _Scatter:
    """For a layout with no pattern: one pixel at a time."""

    def __init__(self, rows: "Rows", area: "Area", frame: bytearray, bpp: int) -> None:
        self._picture, self._frame, self._bpp = area.sheet.buffer, frame, bpp
        self._leds, self._pixel_indexes = array("H"), array("I")
        for y, row in enumerate(rows):
            for x, led in enumerate(row):
                if led is not None:
                    self._leds.append(led)
                    self._pixel_indexes.append(y * len(row) + x)

    def pixel_of(self, led: int) -> "int | None":
        for each, pixel in zip(self._leds, self._pixel_indexes):
            if each == led:
                return pixel
        return None

    def fill_frame(self) -> None:
        frame, picture, bpp, indexes = self._frame, self._picture, self._bpp, self._pixel_indexes
        if not IS_ULAB:
            colors = bytes_of(picture).reshape(-1, 3)
            bytes_of(frame).reshape(-1, bpp)[self._leds, :3] = colors[indexes]
            return
        i = 0
        for led in self._leds:
            target, source = bpp * led, 3 * indexes[i]
            frame[target] = picture[source]
            frame[target + 1] = picture[source + 1]
            frame[target + 2] = picture[source + 2]
            i += 1
