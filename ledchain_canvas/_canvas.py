"""A picture on a chain."""

import gc
import time

from micropython import const

from ._arrays import IS_ULAB, tidy_heap
from ._clock import Pace, clock
from ._layout import checked_rows
from ._lazy import errors
from ._numbers import floor, is_number
from ._picture import Picture
from ._scratch import scratch_for_a_canvas
from ._wire_order import WireOrder

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._layout import Rows
    from ._points import Points
    from ._wire_order import Pixels


class Canvas(Picture):
    """A :class:`Picture` that can be shown on a chain.

    :param pixels: Any of ledchain's chains.
    :param layout: Rows of LED indexes, with ``None`` where there is no LED. Or what :func:`grid`,
        :func:`rings`, :func:`points` or :func:`read_layout` gives. With none, the canvas is a
        strip: one row of ``len(pixels)``.
    """

    def __init__(self, pixels: "Pixels", layout: "Rows | Points | None" = None) -> None:
        if not hasattr(pixels, "set_frame"):
            raise errors.not_a_chain(pixels)
        if hasattr(layout, "has_place"):
            self._points = layout  # type: ignore[assignment]
        rows = None if layout is None else checked_rows(layout, len(pixels))
        width, height = (len(rows[0]), len(rows)) if rows else (len(pixels), 1)
        tidy_heap()
        super().__init__(width, height)
        self._area.sheet.use(scratch_for_a_canvas(width, height))
        self._wire_order = WireOrder(self._area, rows, pixels)
        if not IS_ULAB:
            self._wire_order.layout = self._points or rows
        self._pace = Pace()

    def show(self) -> None:
        """Send one frame, through the chain's own brightness, gamma and current limit."""
        clock.frames_shown += 1
        clock.turn_start_ns = None
        self._wire_order.send()

    def place_of(self, led: int) -> "tuple[float, float, float] | None":
        """The ``(X, Y, Z)`` that formulas see at this LED, or ``None`` if it has no place."""
        from ._shape import FULL, Shape

        pixel = self._wire_order.pixel_of(floor("led", led))
        if pixel is None:
            return None
        shape = self._points or Shape(self.width, self.height)
        return shape.x(pixel) / FULL, shape.y(pixel) / FULL, shape.z(pixel) / FULL

    def frames(self, per_second: float = 40, *, seconds: "float | None" = None) -> "Iterator[int]":
        """The loop of an effect. It counts 0, 1, 2 and so on, and shows each frame that you draw.

        After each turn of the loop it waits until that frame is due, and on a board it collects
        garbage while there is time. A late frame is shown at once, and the next ones do not hurry.

        :param per_second: The frames in a second.
        :param seconds: When to stop, counted from the first frame. By default it never does.
        """
        if not (is_number(per_second) and 0.001 <= per_second <= 10_000):
            raise errors.wrong_rate(per_second, is_number(per_second))
        if not (seconds is None or (is_number(seconds) and 0 <= seconds < 1e10)):
            raise errors.wrong_duration(seconds, is_number(seconds))
        return self._turns(int(1e9 / per_second), None if seconds is None else int(seconds * 1e9))

    def _turns(self, period_ns: int, duration_ns: "int | None") -> "Iterator[int]":
        frame, turn_start_ns = 0, time.monotonic_ns()
        first_frame_ns = elapsed_ns = 0
        try:
            # The margin keeps the rounding of a period from adding a frame.
            while (
                duration_ns is None or elapsed_ns < duration_ns - min(duration_ns, period_ns) // 16
            ):
                clock.turn_start_ns = turn_start_ns
                yield frame
                turn_start_ns = self._pace.wait(period_ns, _collect_garbage)
                self.show()
                if frame == 0:
                    first_frame_ns = turn_start_ns
                frame, elapsed_ns = frame + 1, turn_start_ns + period_ns - first_frame_ns
        finally:
            clock.turn_start_ns = None


def _collect_garbage() -> None:
    # The collector starts from its caller's module, and this one leads to most others. From _clock
    # it would meet them all at once, overflow its stack, and take twice as long.
    gc.collect()
