"""A picture on a chain."""

from micropython import const

from ._clock import clock
from ._layout import checked_rows
from ._picture import Picture
from ._scratch import scratch_for_a_canvas
from ._wire_order import WireOrder

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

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
        super().__init__(width, height)
        self._area.sheet.use(scratch_for_a_canvas(width, height))
        self._wire_order = WireOrder(self._area, rows, pixels)

    def show(self) -> None:
        """Send one frame, through the chain's own brightness, gamma and current limit."""
        clock.frames_shown += 1
        self._wire_order.send()
