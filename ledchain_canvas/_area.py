"""Where a picture's pixels are."""

from micropython import const

from ._arrays import clearer, copy, plane_in
from ._numbers import check_size
from ._scratch import scratch_for

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ._arrays import Array
    from ._plane_math import PlaneMath
    from ._scratch import Scratch


class Sheet:
    """Rows of R, G, B bytes, which a picture shares with its views."""

    _scratch: "Scratch | None" = None

    def __init__(self, width: int, height: int, buffer: "bytearray | None" = None) -> None:
        check_size("a picture", width, height)
        self.width, self.height = width, height
        self.buffer = bytearray(3 * width * height) if buffer is None else buffer
        if width and height:
            self.rows = plane_in(self.buffer, 3 * width, height)

    def use(self, scratch: "Scratch") -> None:
        self._scratch = scratch

    def scratch(self) -> "Scratch":
        """Chosen at the first need, since a sprite may be made before the canvas."""
        self._scratch = self._scratch or scratch_for(self.width, self.height)
        return self._scratch


class Area:
    """A rectangle inside a sheet. An empty one has no planes.

    Making views takes a board longer than using them, so it keeps those that it has made.
    """

    _math: "PlaneMath | None" = None
    _spare: "Array | None" = None
    _stage: "Area | None" = None
    _last_part: "Area | None" = None
    _clear_rows: "Callable[[], None] | None" = None

    def __init__(self, sheet: Sheet, x: int, y: int, width: int, height: int) -> None:
        self.sheet, self.x, self.y, self.width, self.height = sheet, x, y, width, height
        self.place = x, y, width, height
        self.planes: "list[Array]" = []
        if width and height:
            rows, end = sheet.rows, 3 * (x + width)
            self.planes = [rows[y : y + height, 3 * x + k : end : 3] for k in range(3)]

    def part(self, x: int, y: int, width: int, height: int) -> "Area":
        """That rectangle of this one, cut to its edges."""
        left, top = max(x, 0), max(y, 0)
        width = max(0, min(x + width, self.width) - left)
        height = max(0, min(y + height, self.height) - top)
        wanted = self.x + left, self.y + top, width, height
        for area in self, self._last_part:
            if area and area.place == wanted:
                return area
        self._last_part = area = Area(self.sheet, *wanted)
        return area

    def start_of(self, x: int, y: int) -> int:
        """Where a pixel is in the sheet's buffer, or -1 if it is outside this area."""
        if 0 <= x < self.width and 0 <= y < self.height:
            return 3 * ((self.y + y) * self.sheet.width + self.x + x)
        return -1

    def math(self) -> "PlaneMath":
        self._math = self._math or self.sheet.scratch().math(self.width, self.height)
        return self._math

    def spare(self) -> "Array":
        """A plane of this size, in the scratch's spare bytes."""
        if self._spare is None:
            self._spare = self.sheet.scratch().spare_plane(self.width, self.height)
        return self._spare

    def stage(self) -> "Area":
        """An area of this size, in the scratch's stage."""
        if not self._stage:
            scratch = self.sheet.scratch()
            stage = new_area(self.width, self.height, scratch.stage_bytes())
            stage.sheet.use(scratch)
            self._stage = stage
        return self._stage

    def read(self, x: int, y: int, target: "Area") -> "list[Array]":
        """The planes of the target's size from here on, which drawing on it cannot change."""
        planes = self.part(x, y, target.width, target.height).planes
        if self.sheet is not target.sheet:
            return planes
        copies = target.stage().planes
        for plane, its_copy in zip(planes, copies):
            copy(plane, its_copy)
        return copies

    def clear(self) -> None:
        if self.width == self.sheet.width:
            if not self._clear_rows:
                size = 3 * self.width * self.height
                self._clear_rows = clearer(self.sheet.buffer, self.start_of(0, 0), size)
            self._clear_rows()
        else:
            for plane in self.planes:
                plane -= plane

    def color_by(self, values: "Array", tables: "Sequence[bytes]") -> None:
        """Give each pixel the red, green and blue that its value has in three tables."""
        look_up = self.sheet.scratch().look_up()  # first, since it may find no heap
        self.clear()
        look_up.add(values, tables, self.planes)


def new_area(width: int, height: int, buffer: "bytearray | None" = None) -> Area:
    return Area(Sheet(width, height, buffer), 0, 0, width, height)
