"""Smooth random values. Only whole numbers are used, so that every runtime gives the same."""

from micropython import const

from ._arrays import bytes_of, copy, plane_in
from ._numbers import at_least, check_size, floor, stir
from ._scratch import scratch_for

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._arrays import Array


class Noise:
    """Values for :meth:`Picture.paint` that drift like clouds. It may be as large as a picture.

    :param size: About how many pixels wide a blob is.
    :param seed: Another number gives other patterns.
    """

    def __init__(self, width: int, height: int = 1, *, size: int = 8, seed: int = 0) -> None:
        width, height = at_least("width", width, 1), at_least("height", height, 1)
        check_size("noise", width, height)
        self._size, self._seed = at_least("size", size, 1), floor("seed", seed)
        # A pattern is a random value every `size` pixels, and smooth curves between those.
        knot_columns, knot_rows = (width - 1) // self._size + 3, (height - 1) // self._size + 3
        self._knot_bytes = bytearray(knot_columns * knot_rows)
        self._knots = bytes_of(self._knot_bytes).reshape((knot_rows, knot_columns))
        self._rows = _new_plane(width, knot_rows)
        self._patterns = [_new_plane(width, height) for _ in range(2)]
        self._steps: "list[int | None]" = [None, None]  # of those two
        self._values = bytes_of(bytearray(width * height))
        self._plane = self._values[:].reshape((height, width))
        self._scratch = scratch_for(width, max(height, knot_rows))
        self._math = self._scratch.math(width, height)

    def at(self, t: float) -> "Array":
        """The values at a time, row by row. Each whole step of ``t`` is a new pattern.

        The next call fills the same array again, so copy it if you want to keep it.
        """
        step = floor("t", t)
        copy(self._pattern(step), self._plane)
        self._math.mix(self._plane, self._pattern(step + 1), int((t - step) * 256))
        return self._values

    def _pattern(self, step: int) -> "Array":
        which = step % 2
        if self._steps[which] != step:
            self._steps[which] = None  # in case this is interrupted
            state = stir(stir(stir(self._seed, self._seed >> 16), step), step >> 16)
            rows, columns = self._knots.shape
            for y in range(rows):
                of_row = stir(state, y)
                for x in range(columns):
                    self._knot_bytes[y * columns + x] = stir(of_row, x) >> 8
            # Each pattern's knots are shifted, or they would stand out as a grid.
            self._spread(self._knots, self._rows, state % self._size)
            pattern = self._patterns[which].transpose()
            self._spread(self._rows.transpose(), pattern, (state >> 8) % self._size)
            self._steps[which] = step
        return self._patterns[which]

    def _spread(self, knots: "Array", plane: "Array", shift: int) -> None:
        """Fill each row of the plane with a curve through that row's knots."""
        for x in range(min(self._size, plane.shape[1])):
            alike = plane[:, x :: self._size]  # these are equally far from a knot
            rows, count = alike.shape
            first, past = divmod(x + shift, self._size)
            along = 256 * past // self._size
            eased = along * along * (3 * 256 - 2 * along) >> 16
            copy(knots[:, first : first + count], alike)
            next_knots = knots[:, first + 1 : first + 1 + count]
            self._scratch.math(count, rows).mix(alike, next_knots, eased)


def _new_plane(width: int, height: int) -> "Array":
    return plane_in(bytearray(width * height), width, height)
