"""Checks a layout: rows of LED indexes, with ``None`` for a gap."""

from micropython import const

from ._arrays import IS_ULAB
from ._lazy import errors

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from typing_extensions import TypeAlias

    Rows: TypeAlias = "Sequence[Sequence[int | None]]"


def checked_rows(layout: "Any", n: int) -> "Rows":
    """The layout, with short rows filled up with gaps."""
    if hasattr(layout, "has_place"):
        return [layout.row_on(n)]
    if hasattr(layout, "tolist"):
        layout = layout.tolist()
    if not isinstance(layout, (list, tuple)) or not all(
        isinstance(row, (list, tuple, range)) for row in layout
    ):
        raise errors.not_rows()
    is_placed = bytearray(n)
    for row in layout:
        for led in row:
            if led is None:
                continue
            if not (isinstance(led, int) or hasattr(led, "__index__")):
                raise errors.not_an_index(led)
            if not 0 <= led < n:
                raise errors.led_off_the_chain(led, layout, n)
            if is_placed[led]:
                raise errors.led_twice(led)
            is_placed[led] = True
    if not any(is_placed):
        raise errors.no_led()
    if not IS_ULAB:  # numpy's integers could overflow
        layout = [[led if led is None else int(led) for led in row] for row in layout]
    width = max(map(len, layout))
    return [row if len(row) == width else list(row) + [None] * (width - len(row)) for row in layout]
