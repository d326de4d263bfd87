"""The layouts of panels."""

from ._arrays import tidy_heap
from ._lazy import errors
from ._numbers import at_least, check_size

_CORNERS = ("top left", "top right", "bottom left", "bottom right")


def grid(
    width: int,
    height: int,
    *,
    zigzag: bool = False,
    columns: bool = False,
    corner: str = "top left",
    tiles: "tuple[int, int]" = (1, 1),
    serpentine: bool = False,
) -> "list[list[int]]":
    """The layout of a panel of ``width`` x ``height`` LEDs, for a :class:`Canvas`.

    :param zigzag: Whether every second row, or column, runs back.
    :param columns: Whether the chain runs along columns, and not rows.
    :param corner: Where the first LED is: ``"top left"``, ``"top right"``, ``"bottom left"`` or
        ``"bottom right"``.
    :param tiles: How many such panels there are across and down. They are chained from left to
        right, and then downwards. Together they may have 1024 x 1024 LEDs.
    :param serpentine: Another word for ``zigzag``.
    """
    width, height = at_least("width", width, 1), at_least("height", height, 1)
    if corner not in _CORNERS:
        raise errors.wrong_corner(corner, _CORNERS)
    if not isinstance(tiles, (tuple, list)) or len(tiles) != 2:
        raise errors.wrong_tiles(tiles)
    across, down = at_least("tiles across", tiles[0], 1), at_least("tiles down", tiles[1], 1)
    check_size("a grid", across * width, down * height, most=1024 * 1024)
    from_right, from_bottom = "right" in corner, "bottom" in corner

    def led_at(x: int, y: int) -> int:
        tile = y // height * across + x // width
        x = width - 1 - x % width if from_right else x % width
        y = height - 1 - y % height if from_bottom else y % height
        line, along, length = (x, y, height) if columns else (y, x, width)
        if (zigzag or serpentine) and line % 2:
            along = length - 1 - along
        return tile * width * height + line * length + along

    tidy_heap()
    # The rows come first, or the garbage of filling them would lie between them.
    rows = [[0] * (across * width) for _ in range(down * height)]
    for y, row in enumerate(rows):
        for x in range(len(row)):
            row[x] = led_at(x, y)
    return rows
