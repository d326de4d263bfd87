"""``white_from_rgb``: the white LED takes over as much of a colour's light as it can."""

from micropython import const

from ._look_up import new_frame, out_of_255
from ._words import new_rows

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Frame, Settings


class White:
    """Is given three channels for each LED, and gives four, with ``bits`` of fraction in both."""

    dims = False

    def __init__(
        self, n: int, wire_order: str, bits: int, white_from_rgb: "bool | tuple[float, ...]"
    ) -> None:
        if "W" not in wire_order:
            from ._arguments import no_white

            raise no_white(wire_order)
        tint = out_of_255(white_from_rgb if isinstance(white_from_rgb, tuple) else (1, 1, 1))
        if not any(tint):
            from ._arguments import dark_white

            raise dark_white(white_from_rgb)
        self.frame = new_frame(4 * n, is_fine=bits > 0)
        self._units = 1 << bits
        self._white, self._spare, *lights = new_rows(5, n, divides=min(tint) < 255)
        # For each colour: its place in the wire's order, its share of white, and its light.
        self._channels = [
            (wire_order.index(color), tint["RGB".index(color)], light)
            for color, light in zip(wire_order.replace("W", ""), lights)
        ]
        self._white_place = wire_order.index("W")

    def prepare(self, settings: "Settings") -> None:
        """Its tint is fixed."""

    def apply(self, colors: "Frame", settings: "Settings") -> "Frame":
        result, units = self.frame, self._units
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
        return result
