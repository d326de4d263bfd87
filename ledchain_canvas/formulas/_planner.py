"""Turns a formula into the steps that draw a frame of it.

Each sum is split by what its terms vary by:

- by time alone, or not at all: one number, which Python works out in each frame;
- by place alone: a plane, which is worked out now;
- by both, through one root: a table of 256 bytes, which is worked out now;
- by both in another way: a product, an ``abs`` or a moving ``distance``, with steps of its own.

The methods that make steps are generators, because on a board those can nest deeper than calls
can. One that is given ``k`` works in register ``k``, and may use all the registers above it.

A rounding error past a bound would turn black into white. So each piece is kept within the whole
256ths of its bounds, which keeps each sum within its own.
"""

from micropython import const

from .._arrays import copy, even_share, numpy, plane_in, tidy_heap
from .._shape import BITS, FULL
from ._calculator import Calculator
from ._moving_distance import MovingDistance
from ._steps import add, fill, multiply, start, subtract, word
from ._sums import (
    BY_BOTH,
    BY_PLACE,
    UNIT,
    Sum,
    alone,
    bounds,
    root_of,
    scaled,
    shifted,
    varies_by,
)

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Protocol

    from .._arrays import Array
    from .._look_up import PlaneLookUp
    from .._shape import Shape
    from ._moving_distance import Ruler
    from ._steps import Register, Step
    from ._sums import Part

    class Workspace(Protocol):
        """What all the plans of a picture share."""

        look_up: PlaneLookUp
        #: A byte for each pixel.
        spare_bytes: memoryview
        #: The moment that is being drawn.
        milliseconds: int

        def register(self, k: int, width: int, height: int) -> Register: ...

        def ruler(self, shape: Shape, pixels: range, width: int, height: int) -> Ruler: ...


_MOST_WHOLES = const(126)  # that a word has room for, on either side of 0 to 1
_WRAPPING = ("wrap", "wave")  # the other roots clamp their argument
_HALF_A_256TH = UNIT // 512


class Plan:
    """The steps that give each pixel the byte of a wrap or a clamp, and the plane of those."""

    def __init__(self, result: "Part", shape: "Shape", workspace: "Workspace") -> None:
        band_pixels = even_share(shape.count, workspace.look_up.band_pixels)
        if band_pixels == shape.count:
            planner = _Planner(shape, workspace, shape.width, shape.height)
            self.steps = list(planner.result(result))
            self.results = planner.register(0).low
            return
        # A large picture is done in bands. The last may overlap, so that all have one size.
        planner, self.steps = _Planner(shape, workspace, band_pixels, 1), []
        for first_pixel in range(0, shape.count, band_pixels):
            planner.first_pixel = first_pixel = min(first_pixel, shape.count - band_pixels)
            self.steps.extend(planner.result(result))
            band = plane_in(workspace.spare_bytes[first_pixel:], band_pixels, 1)
            self.steps.append((copy, planner.register(0).low, band))
        self.results = plane_in(workspace.spare_bytes, shape.width, shape.height)


class _Planner:
    """Plans for the band of this size that starts at ``first_pixel``."""

    first_pixel = 0

    def __init__(self, shape: "Shape", workspace: "Workspace", width: int, height: int) -> None:
        self._shape, self._workspace, self._band = shape, workspace, (width, height)
        self._tables: "dict[bytes, tuple[bytes]]" = {}

    def result(self, part: "Part") -> "Iterator[Step]":
        if part.varies == BY_BOTH and not part.has_root:
            yield from self._byte(part, 0)
        else:  # the wrap or the clamp can go into a number, a plane or a table
            yield from self._sum(alone(part, UNIT if part.kind == "wrap" else UNIT * 255 // 256), 0)

    def _byte(self, root: "Part", k: int) -> "Iterator[Step]":
        """Leave a root's argument in the low bytes: as wrapped 256ths, or clamped 255ths."""
        if root.kind in _WRAPPING:
            yield from self._sum(root.arguments[0], k, "wrap")
            return
        total, register = scaled(root.arguments[0], 255, 256), self.register(k)
        yield from self._sum(total, k, "clamp")
        low, high = bounds(total)
        if low < 0:
            yield from self._is_under(register.high, 128, k + 1)  # which is not negative
            yield multiply, register.words, self.register(k + 1).high
        if high >= UNIT:
            yield from self._is_under(register.high, 1, k + 1)
            yield subtract, register.low, word(255)
            yield multiply, register.low, self.register(k + 1).high
            yield add, register.low, word(255)

    def _is_under(self, values: "Array", limit: int, k: int) -> "Iterator[Step]":
        """Leave 1 in the register's high bytes where a byte is under the limit, and else 0."""
        yield fill, self.register(k), 255 + limit
        yield subtract, self.register(k).words, values

    def _sum(self, total: Sum, k: int, then: "str | None" = None) -> "Iterator[Step]":
        """Leave a sum in the register. If it is ``then`` wrapped or clamped, it may be endless."""
        number, pieces = _split(total)
        register = self.register(k)
        # Only the number is rounded down, or the errors would all go one way.
        rounding = _HALF_A_256TH if number.terms or len(pieces) > 1 else 0
        value_now = self._value_now(number, pieces, then)
        yield (start, register, value_now) if number.terms else (fill, register, value_now())
        for piece in pieces:
            part, weight = piece.terms[0]
            low, high = bounds(piece)
            root = root_of(part)
            times = -((low - high) // (UNIT if root else _MOST_WHOLES * UNIT))
            if part.varies == BY_PLACE:
                value_at = self._in_256ths(piece, rounding)
                if then == "wrap" or high < UNIT:
                    yield add, register.words, self._byte_plane(value_at)
                else:
                    yield add, register.words, self._word_plane(value_at)
            elif times > 1:  # it is too large for a table or a word, so a part of it is repeated
                yield from self._sum(scaled(piece, 1, times), k + 1)
                yield multiply, self.register(k + 1).words, word(times)
                yield add, register.words, self.register(k + 1).words
            elif root:
                yield from self._byte(root, k + 1)
                yield self._look_up(self._table(piece, root, rounding), k + 1, k)
            else:
                # The weight goes inside the part, where it costs nothing and loses no bits.
                plan_part = getattr(self, "_" + part.kind)
                yield from plan_part(part, _whole_256ths(high - low), weight < 0, k)

    # Each of these three adds a part to register k, or takes it away. At its highest, the part
    # counts as ``reach`` 256ths.

    def _abs(self, part: "Part", reach: int, is_negative: bool, k: int) -> "Iterator[Step]":
        """Twice what is positive, less the whole."""
        step, opposite = (subtract, add) if is_negative else (add, subtract)
        total, inner = self.register(k).words, self.register(k + 1)
        yield from self._sum(scaled(part.arguments[0], reach * UNIT // 256, part.high), k + 1)
        yield opposite, total, inner.words
        yield from self._is_under(inner.high, 128, k + 2)
        yield multiply, inner.words, self.register(k + 2).high
        yield step, total, inner.words
        yield step, total, inner.words

    def _product(self, part: "Part", reach: int, is_negative: bool, k: int) -> "Iterator[Step]":
        step, total = subtract if is_negative else add, self.register(k).words
        one, other = part.arguments
        if _has_moving_parts(other) or varies_by(one) == BY_PLACE:
            one, other = other, one
        yield from self._sum(scaled(one, reach, 256), k + 1)
        first = self.register(k + 1)
        if reach < 256:  # the product fits into a word
            yield from self._sum(other, k + 2)
            yield multiply, first.words, self.register(k + 2).words
            yield step, total, first.high
            return
        # Otherwise it is a long multiplication, a byte at a time.
        product, second = self.register(k + 2), self.register(k + 3)
        if _has_moving_parts(other):
            yield from self._sum(other, k + 3)
            lines = [
                (first.high, second.words, product.words),
                (first.low, second.words, product.high),
            ]
        else:  # it can count in 65536ths, without which a long strip would show steps
            yield from self._sum(scaled(other, 65535, 256), k + 3)
            lines = [
                (first.high, second.high, product.words),
                (first.high, second.low, product.high),
                (first.low, second.high, product.high),
            ]
        for left, right, share in lines:
            yield fill, product, 0
            yield add, product.words, left
            yield multiply, product.words, right
            yield step, total, share

    def _distance(self, part: "Part", reach: int, is_negative: bool, k: int) -> "Iterator[Step]":
        ruler = self._workspace.ruler(self._shape, self._pixels(), *self._band)
        point = [Calculator(each, self._shape) for each in part.arguments]
        distance = MovingDistance(ruler, point, reach * FULL * UNIT // part.high, *self._band)
        yield MovingDistance.follow, distance, self._workspace
        yield subtract if is_negative else add, self.register(k).words, distance.words

    # What is worked out in Python.

    def _value_now(
        self, number: Sum, pieces: "list[Sum]", then: "str | None"
    ) -> "Callable[[], int]":
        tidy_heap()
        workspace = self._workspace
        if then == "wrap":
            calculator = Calculator(number, self._shape)
            return lambda: calculator.value_at(workspace.milliseconds) >> BITS - 8
        low, high = map(_whole_256ths, bounds(number))
        if then == "clamp":
            lows, highs = zip(*map(bounds, pieces))
            if sum(highs) - sum(lows) > _MOST_WHOLES * UNIT:
                from ._errors import too_steep

                raise too_steep()
            # Beyond these, every pixel is clamped anyway. So the number may be as large as TIME.
            least, most = -_whole_256ths(sum(highs)) - 1, 256 - _whole_256ths(sum(lows))
            low, high = min(max(low, least), most), max(min(high, most), least)
        value_at = _kept_within(Calculator(number, self._shape), low, high)
        return lambda: value_at(workspace.milliseconds)

    def _in_256ths(
        self, piece: Sum, rounding: int, root: "Part | None" = None
    ) -> "Callable[[int], int]":
        calculator = Calculator(shifted(piece, rounding), self._shape, root)
        return _kept_within(calculator, 0, _whole_256ths(bounds(piece)[1]))

    def _pixels(self) -> range:
        width, height = self._band
        return range(self.first_pixel, self.first_pixel + width * height)

    def _byte_plane(self, value_at: "Callable[[int], int]") -> "Array":
        values = bytearray(len(self._pixels()))
        for pixel in self._pixels():
            values[pixel - self.first_pixel] = value_at(pixel) & 255
        tidy_heap()
        return plane_in(values, *self._band)

    def _word_plane(self, value_at: "Callable[[int], int]") -> "Array":
        values = numpy.zeros(len(self._pixels()), dtype=numpy.uint16)
        for pixel in self._pixels():
            values[pixel - self.first_pixel] = value_at(pixel) & 0xFFFF
        tidy_heap()
        return plane_in(values, *self._band, dtype=numpy.uint16)

    def _table(self, piece: Sum, root: "Part", rounding: int) -> bytes:
        value_at, table = self._in_256ths(piece, rounding, root), bytearray(256)
        for byte in range(256):
            # A wrapped byte stands for the middle of its 256th. A clamped one's ends are exact.
            value = (2 * byte + 1) * FULL // 512 if root.kind in _WRAPPING else byte * FULL // 255
            table[byte] = min(value_at(value), 255)
        tidy_heap()
        return bytes(table)

    def _look_up(self, table: bytes, source: int, target: int) -> "Step":
        look_up = self._workspace.look_up
        tables = self._tables.setdefault(table, (table,))  # equal ones are kept once

        def add_looked_up(targets: "tuple[Array]", values: "Array") -> None:
            look_up.add(values, tables, targets)

        return add_looked_up, (self.register(target).words,), self.register(source).low

    def register(self, k: int) -> "Register":
        return self._workspace.register(k, *self._band)


def _split(total: Sum) -> "tuple[Sum, list[Sum]]":
    """The number that all pixels share, and the pieces that differ between them.

    A plane or a table is lifted so that its least value is 0, and the number makes up for that.
    """
    shared, keys, groups = [], [], []  # type: ignore[var-annotated]
    for term in total.terms:
        part, _ = term
        if not part.varies & BY_PLACE:
            shared.append(term)
            continue
        key = "plane" if part.varies == BY_PLACE else root_of(part) or part
        if key not in keys:
            keys.append(key)
            groups.append([])
        groups[keys.index(key)].append(term)
    number, pieces = Sum(total.constant, tuple(shared)), []
    for terms in groups:
        piece, (part, _) = Sum(0, tuple(terms)), terms[0]
        low = bounds(piece)[0] if part.varies == BY_PLACE or root_of(part) else 0
        pieces.append(shifted(piece, -low))
        number = shifted(number, low)
    return number, pieces


def _has_moving_parts(total: Sum) -> bool:
    return any(part.varies == BY_BOTH for part, _ in total.terms)


def _whole_256ths(bound: int) -> int:
    """Rounded down, but not for the last digits, which scaling has cut off."""
    return (bound + UNIT // 10**9) * 256 // UNIT


def _kept_within(calculator: Calculator, low: int, high: int) -> "Callable[[int], int]":
    def in_256ths(given: int) -> int:
        # With the 1, a value that is a whole 256th but for its last bit counts as that.
        value = calculator.value_at(given) + 1 >> BITS - 8
        return low if value < low else high if value > high else value

    return in_256ths
