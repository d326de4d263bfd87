"""The room that an operation works in, and that it leaves to the next one when it returns."""

import gc

from micropython import const

from ._arrays import IS_ULAB, plane_in
from ._look_up import PlaneLookUp
from ._plane_math import PlaneMath

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._arrays import Array
    from .formulas._plans import Plans


class Scratch:
    """Lends planes to pictures of up to this many pixels."""

    _stage_bytes: "bytearray | None" = None
    _look_up: "PlaneLookUp | None" = None
    _plans: "Plans | None" = None

    def __init__(self, width: int, height: int) -> None:
        self.size, self.count = (width, height), width * height
        #: A word for each pixel, and then a spare byte for each. Between operations, it is free.
        self.buffer = bytearray(3 * self.count)
        self.spare_bytes = memoryview(self.buffer)[2 * self.count :]

    def math(self, width: int, height: int) -> PlaneMath:
        return PlaneMath(memoryview(self.buffer)[: 2 * self.count], width, height)

    def spare_plane(self, width: int, height: int) -> "Array":
        return plane_in(self.spare_bytes, width, height)

    def stage_bytes(self) -> bytearray:
        """Three bytes for each pixel, for colours that are made before they are drawn."""
        self._stage_bytes = self._stage_bytes or bytearray(3 * self.count)
        return self._stage_bytes

    def look_up(self) -> PlaneLookUp:
        self._look_up = self._look_up or PlaneLookUp(*self.size)
        return self._look_up

    def plans(self) -> "Plans":
        """Those of the formulas, which may use the spare bytes."""
        if not self._plans:
            from .formulas._plans import Plans

            self._plans = Plans(self.look_up(), self.spare_bytes)
        return self._plans


# A board has one thread, so all that fits can borrow the scratch of its latest canvas.
_of_latest_canvas: "Scratch | None" = None


def scratch_for(width: int, height: int) -> Scratch:
    if _of_latest_canvas and width * height <= _of_latest_canvas.count:
        return _of_latest_canvas
    return Scratch(width, height)


def scratch_for_a_canvas(width: int, height: int) -> Scratch:
    """With all its heap, so that none is wanted in the middle of a show."""
    global _of_latest_canvas
    if _of_latest_canvas and _of_latest_canvas.size == (width, height):
        return _of_latest_canvas
    _of_latest_canvas = None  # so that its heap can be used again
    scratch = Scratch(width, height)
    scratch.look_up()
    if IS_ULAB:
        _of_latest_canvas = scratch
        gc.collect()
        # Most shows need no stage, so on a tight heap its room is left for formulas.
        if gc.mem_free() > 8 * len(scratch.buffer):  # type: ignore[attr-defined]
            scratch.stage_bytes()
    return scratch
