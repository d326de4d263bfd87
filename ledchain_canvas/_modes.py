"""The four ways to draw, for an area and for one pixel. A weight is the opacity in 256ths."""

from micropython import const

from ._arrays import copy
from ._lazy import errors

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Literal

    from typing_extensions import TypeAlias

    from ._area import Area
    from ._arrays import Array
    from ._colors import Rgb

    Mode: TypeAlias = Literal["over", "copy", "add", "multiply"]


def check_mode(mode: str) -> None:
    if mode not in ("over", "copy", "add", "multiply"):
        raise errors.wrong_mode(mode)


def draw_planes(area: "Area", sources: "list[Array]", mode: str, weight: int) -> None:
    math, spare = area.math(), area.spare()
    if mode == "over":
        math.find_black(sources, spare)
    for plane, source in zip(area.planes, sources):
        if mode == "add":
            if weight < 256:
                copy(source, spare)
                math.dim(spare, weight)
            math.add(plane, spare if weight < 256 else source)
        elif mode == "multiply":
            copy(255, spare)
            spare -= source
            if weight < 256:
                math.dim(spare, weight)
            math.darken(plane, spare)
        elif weight < 256:
            math.mix(plane, source, weight, spare if mode == "over" else None)
        elif mode == "over":
            plane *= spare
            plane += source
        else:
            copy(source, plane)


def draw_pixel(buffer: bytearray, start: int, color: "Rgb", mode: str, weight: int) -> None:
    """The same as on planes, but ten times as quick for one pixel on a board."""
    if mode == "over" and color == (0, 0, 0):
        return
    for source in color:
        old = buffer[start]
        if mode == "add":
            buffer[start] = min(255, old + (source * weight >> 8))
        elif mode == "multiply":
            buffer[start] = old * (256 - ((255 - source) * weight >> 8)) >> 8
        else:
            buffer[start] = old * (256 - weight) + source * weight >> 8
        start += 1
