"""The time of a show: when a frame is due, and which moment is being drawn."""

import time

from micropython import const

from ._arrays import IS_ULAB

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

_SLEEP_ERROR_NS = const(1_000_000)  # a board sleeps for whole milliseconds
# A board does not tell a generator that its loop was left, so a turn also ends by itself.
_LONGEST_TURN_NS = 5_000_000_000


class Clock:
    """Counts in whole nanoseconds, which neither wrap nor grow coarse as a float does."""

    frames_shown = 0
    #: When the present turn of ``Canvas.frames`` began, if one is under way.
    turn_start_ns: "int | None" = None

    def drawing_ns(self) -> int:
        """The time, which stands still within a turn."""
        now_ns, start_ns = time.monotonic_ns(), self.turn_start_ns
        return now_ns if start_ns is None or now_ns - start_ns > _LONGEST_TURN_NS else start_ns


clock = Clock()


class Pace:
    """Spaces the frames of one canvas, also from one loop to the next."""

    #: When the last frame was due. For a late one, it is when that was ready.
    due_ns: "int | None" = None
    _collection_ns = 0

    def wait(self, period_ns: int, collect_garbage: "Callable[[], object]") -> int:
        """Wait until the next frame is due, and return that time."""
        now_ns = time.monotonic_ns()
        due_ns = now_ns if self.due_ns is None else self.due_ns + period_ns
        # A collection stops a board for milliseconds. If even half of one fits into the wait, this
        # frame is less late than the one in which the collector would strike by itself.
        if IS_ULAB and due_ns - now_ns > self._collection_ns // 2:
            collect_garbage()
            start_ns, now_ns = now_ns, time.monotonic_ns()
            self._collection_ns = now_ns - start_ns
        else:  # forget that time slowly, or one slow collection would be the last
            self._collection_ns -= self._collection_ns >> 7
        if due_ns > now_ns:
            time.sleep((due_ns - now_ns) / 1e9)
            now_ns = time.monotonic_ns()
        self.due_ns = now_ns if now_ns - due_ns > _SLEEP_ERROR_NS else due_ns
        return self.due_ns
