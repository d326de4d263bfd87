"""``white_from_rgb``: the white LED takes over as much of a colour's light as it can."""

from array import array

from micropython import const

from ._light import Light, checked_color, out_of_255
from ._words import new_words

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ._limit import Limit
    from ._types import Table


class WhiteLight(Light):
    """Is handed three channels for each LED, and gives back four in the order ``wire_order``."""

    def __init__(self, wire_order: str, limit: "Limit", white_from_rgb: "Any") -> None:
        if "W" not in wire_order:
            raise ValueError(
                f"white_from_rgb needs a white LED, and this chain has only {wire_order}."
                + " Leave it out, or for an RGBW strip give part=parts.SK6812_RGBW"
            )
        order = wire_order.replace("W", "")
        super().__init__(order, limit)
        self.white_from_rgb = True
        tint: "tuple[int, ...]" = (255, 255, 255)
        if white_from_rgb is not True:
            self.white_from_rgb = checked_color("white_from_rgb", white_from_rgb)
            tint = out_of_255(self.white_from_rgb)
        if not any(tint):
            raise ValueError(
                f"white_from_rgb={self.white_from_rgb} would be a white LED that gives no light."
                + " Give True, or the colour that it has, such as (255, 190, 120)"
            )
        n = len(limit.frame) // 4
        # For each colour: its place in the wire's order, its share of white, and its light.
        self._channels = [(wire_order.index(c), tint["RGB".index(c)], new_words(n)) for c in order]
        self._white_place = wire_order.index("W")
        self._white, self._spare = new_words(n), new_words(n)
        self._looked_up: "bytearray | array[int] | None" = None

    def render_dimmed(self, colors: bytearray) -> bytearray:
        self._move_to_white(colors, 1, self._limit.frame)
        return self._limit.frame

    def _look_up(
        self, colors: bytearray, tables: "Sequence[Table]", result: "bytearray | array[int]"
    ) -> None:
        is_fine = isinstance(result, array)
        if self._looked_up is None or is_fine != isinstance(self._looked_up, array):
            size = len(colors)
            self._looked_up = array("H", bytes(2 * size)) if is_fine else bytearray(size)
        super()._look_up(colors, tables, self._looked_up)
        units = 1 << self._dither.bits if is_fine and self._dither else 1
        self._move_to_white(self._looked_up, units, result)

    def _move_to_white(
        self, colors: "bytearray | array[int]", units: int, result: "bytearray | array[int]"
    ) -> None:
        """The light is counted in ``units`` per step."""
        white, spare, is_first = self._white, self._spare, True
        for k, (_, share, light) in enumerate(self._channels):
            light.read(colors, k, 3)
            if share:
                # The most white that this colour has room for.
                room = light
                if share < 255:
                    room = spare
                    room.fill(share * units)
                    room.lower_to(light)
                    room.scale(255, share)
                if is_first:
                    white.copy(room)
                else:
                    white.lower_to(room)
                is_first = False
        white.write(result, self._white_place, 4)
        for place, share, light in self._channels:
            if share == 255:
                light.subtract(white)
            elif share:
                spare.copy(white)
                spare.scale(share, 255)
                light.subtract(spare)
            light.write(result, place, 4)
