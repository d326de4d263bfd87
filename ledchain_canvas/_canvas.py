"""A picture on a chain."""

import time

from micropython import const

from ._arrays import tidy_heap
from ._clock import Pace, clock
from ._layout import checked_rows
from ._numbers import is_number
from ._picture import Picture
from ._scratch import scratch_for_a_canvas
from ._wire_order import WireOrder

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from ._wire_order import Pixels


class Canvas(Picture):
    """A :class:`Picture` that can be shown on a chain.

    :param pixels: Any of ledchain's chains.
    :param layout: Rows of LED indexes, with ``None`` where there is no LED, or a :func:`grid`.
        With none, the canvas is a strip: one row of ``len(pixels)``.
    """

    def __init__(
        self, pixels: "Pixels", layout: "Sequence[Sequence[int | None]] | None" = None
    ) -> None:
        if not hasattr(pixels, "set_frame"):
            raise TypeError(
                f"a Canvas needs one of ledchain's chains, such as an SK6812, not {type(pixels)}"
            )
        rows = None if layout is None else checked_rows(layout, len(pixels))
        width, height = (len(rows[0]), len(rows)) if rows else (len(pixels), 1)
        tidy_heap()
        super().__init__(width, height)
        self._area.sheet.use(scratch_for_a_canvas(width, height))
        self._wire_order = WireOrder(self._area, rows, pixels)
        self._pace = Pace()

    def show(self) -> None:
        """Send one frame, through the chain's own brightness, gamma and current limit."""
        clock.frames_shown += 1
        clock.turn_start_ns = None
        self._wire_order.send()

    def frames(self, per_second: float = 40, *, seconds: "float | None" = None) -> "Iterator[int]":
        """The loop of an effect. It counts 0, 1, 2 and so on, and shows each frame that you draw.

        After each turn of the loop it waits until that frame is due, and on a board it collects
        garbage while there is time. A late frame is shown at once, and the next ones do not hurry.

        :param per_second: The frames in a second.
        :param seconds: When to stop, counted from the first frame. By default it never does.
        """
        if not (is_number(per_second) and 0.001 <= per_second <= 10_000):
            raise (ValueError if is_number(per_second) else TypeError)(
                f"per_second must be a number from 0.001 to 10000, such as 40, not {per_second!r}"
            )
        if not (seconds is None or (is_number(seconds) and 0 <= seconds < 1e10)):
            raise (ValueError if is_number(seconds) else TypeError)(
                f"seconds must be a number, 0 or more, or None for no end, not {seconds!r}"
            )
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
                turn_start_ns = self._pace.wait(period_ns)
                self.show()
                if frame == 0:
                    first_frame_ns = turn_start_ns
                frame, elapsed_ns = frame + 1, turn_start_ns + period_ns - first_frame_ns
        finally:
            clock.turn_start_ns = None
