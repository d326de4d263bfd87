"""Checks a layout: rows of LED indexes, with ``None`` for a gap."""

from micropython import const

from ._arrays import IS_ULAB

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from typing_extensions import TypeAlias

    Rows: TypeAlias = "Sequence[Sequence[int | None]]"


def checked_rows(layout: "Any", n: int) -> "Rows":
    """The layout, with short rows filled up with gaps."""
    if hasattr(layout, "tolist"):
        layout = layout.tolist()
    if not isinstance(layout, (list, tuple)) or not all(
        isinstance(row, (list, tuple, range)) for row in layout
    ):
        raise TypeError(
            "a layout is a list of rows, such as [[0, 1, 2], [5, None, 3]], or grid(width, height)."
            + " Put a single row into a list too"
        )
    is_placed = bytearray(n)
    for row in layout:
        for led in row:
            if led is None:
                continue
            if not (isinstance(led, int) or hasattr(led, "__index__")):
                raise TypeError(f"a layout holds LED indexes, and None for a gap, not {led!r}")
            if not 0 <= led < n:
                raise ValueError(
                    f"the layout has LED {led}, but this chain has LEDs 0 to {n - 1}."
                    + " Make the chain as long as the layout, and write None for a gap"
                )
            if is_placed[led]:
                raise ValueError(f"the layout has LED {led} twice. Write None for a gap")
            is_placed[led] = True
    if not any(is_placed):
        raise ValueError("the layout has no LED. Give rows of indexes, such as [[0, 1, 2]]")
    if not IS_ULAB:  # numpy's integers could overflow
        layout = [[led if led is None else int(led) for led in row] for row in layout]
    width = max(map(len, layout))
    return [row if len(row) == width else list(row) + [None] * (width - len(row)) for row in layout]
