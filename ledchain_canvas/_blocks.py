"""Cuts a layout into blocks, each of which is copied to the chain's frame in C.

In a block, the LED's index moves by a fixed step along a row and by another down a column. So it
is one view of the picture and one of the frame. A zigzag panel is two blocks::

    0  1  2     a  a  a     a: every second row, with steps of 1 across and 6 down
    5  4  3     b  b  b     b: the other rows, with steps of -1 across and 6 down
    6  7  8     a  a  a
    11 10 9     b  b  b
"""

from collections import namedtuple

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ._arrays import Array
    from ._layout import Rows

# A block costs as much time as 5 pixels in a loop, and as much heap as 75.
_FEWEST_PIXELS_PER_BLOCK = const(5)
_MOST_BLOCKS = const(64)

#: So many pixels, which are ``pixel_step`` apart in the picture, and ``led_step`` in the chain.
Run = namedtuple("Run", ("pixels", "pixel_step", "led_step"))


def find_blocks(rows: "Rows", is_done: memoryview) -> "list[Block] | None":
    """The blocks of a layout, or ``None`` if there would be too many.

    ``is_done`` has a byte for each LED of the chain, which is 0 at first.
    """
    n = len(is_done)
    blocks: "list[Block]" = []
    for y, row in enumerate(rows):
        for x, led in enumerate(row):
            if led is not None and not is_done[led]:
                if len(blocks) == min(_MOST_BLOCKS, 1 + n // _FEWEST_PIXELS_PER_BLOCK):
                    return None
                blocks.append(Block(rows, x, y, led, is_done))
    return blocks


class Block:
    """The largest block that is found from one pixel on. It marks its LEDs as done."""

    def __init__(self, rows: "Rows", x: int, y: int, first_led: int, is_done: memoryview) -> None:
        def free_led(right: int, down: int) -> "int | None":
            led = rows[y + down][x + right]
            return None if led is None or is_done[led] else led

        def led_of_a_like_row(down: int) -> "int | None":
            """Its first LED, if the whole row is free and runs as the first row does."""
            led = free_led(0, down)
            if led is None:
                return None
            for k in range(1, across.pixels):
                if free_led(k * across.pixel_step, down) != led + k * across.led_step:
                    return None
            return led

        self._x, self._y, self._first_led, self._n = x, y, first_led, len(is_done)
        self._across = across = _longest_run(lambda k: free_led(k, 0), first_led, len(rows[y]) - x)
        self._down = down = _longest_run(led_of_a_like_row, first_led, len(rows) - y)
        while self._first_line_led() is None:
            self._down = down = Run(down.pixels - 1, down.pixel_step, down.led_step)
        for row in range(down.pixels):
            for column in range(across.pixels):
                is_done[first_led + row * down.led_step + column * across.led_step] = True

    def place_of(self, led: int) -> "tuple[int, int] | None":
        """Its x and y, if it is in this block."""
        across, down = self._across, self._down
        for row in range(down.pixels):
            column, rest = divmod(led - self._first_led - row * down.led_step, across.led_step)
            if 0 <= column < across.pixels and not rest:
                return self._x + column * across.pixel_step, self._y + row * down.pixel_step
        return None

    def views(self, planes: "list[Array]", frame: "Array", bpp: int) -> "list[tuple[Array, Array]]":
        """For each colour, a view of the frame and the view of the picture that belongs in it."""
        across, down, first_led = self._across, self._down, self._first_line_led()
        assert first_led is not None
        between, along = self._between_lines_and_along()
        end_led = first_led + between.pixels * self._line_leds()
        lines = frame[bpp * first_led : bpp * end_led].reshape(
            (between.pixels, bpp * self._line_leds())
        )
        start = bpp * (self._lowest_led() - first_led)
        pairs = []
        for k, plane in enumerate(planes):
            source = plane[self._y :: down.pixel_step, self._x :: across.pixel_step]
            source = source[: down.pixels, : across.pixels]
            source = source[:: 1 if down.led_step > 0 else -1, :: 1 if across.led_step > 0 else -1]
            target = lines[:, start + k : start + bpp * _span(along) : bpp * abs(along.led_step)]
            pairs.append((target if along is across else target.transpose(), source))
        return pairs

    # A view of the frame cuts a stretch of the chain into equal lines, and takes the same LEDs of
    # each. For [[0, 2, 4], [7, 9, 11]], the two lines are LEDs 0 to 6 and 7 to 13:
    #
    #     x . x . x . .
    #     x . x . x . .

    def _between_lines_and_along(self) -> "tuple[Run, Run]":
        """The lines are the block's rows, unless the chain runs down its columns."""
        across, down = self._across, self._down
        if down.pixels > 1 and across.pixels > 1 and abs(across.led_step) > abs(down.led_step):
            return across, down
        return down, across

    def _line_leds(self) -> int:
        between, along = self._between_lines_and_along()
        return abs(between.led_step) if between.pixels > 1 else _span(along)

    def _lowest_led(self) -> int:
        runs = self._across, self._down
        return self._first_led + sum([min(0, (run.pixels - 1) * run.led_step) for run in runs])

    def _first_line_led(self) -> "int | None":
        """Where the lines begin, or ``None`` if the chain has no room for lines that hold it."""
        between, along = self._between_lines_and_along()
        lowest_led, line_leds = self._lowest_led(), self._line_leds()
        first_led = min(lowest_led, self._n - between.pixels * line_leds)
        if first_led < 0 or lowest_led + _span(along) > first_led + line_leds:
            return None
        return first_led


def _span(run: Run) -> int:
    """The LEDs from a run's first to its last."""
    return (run.pixels - 1) * abs(run.led_step) + 1


def _longest_run(led_at: "Callable[[int], int | None]", first_led: int, room: int) -> Run:
    """The longest run among ``room`` places in a line, whose free LEDs ``led_at`` gives."""
    best, step = Run(1, 1, 1), 1
    while best.pixels * step < room:  # or no run with this step can be longer
        second_led = led_at(step)
        if second_led is not None:
            count, led_step = 2, second_led - first_led
            while count * step < room and led_at(count * step) == first_led + count * led_step:
                count += 1
            if count > best.pixels:
                best = Run(count, step, led_step)
        step += 1
    return best
