"""Arithmetic on planes of bytes, in place.

ulab cannot shift, so a shift by 8 bits is a view of each word's high byte. Integers wrap, so
adding the high byte of a negative word takes away.
"""

from micropython import const

from ._arrays import clearer, copy, numpy, plane_in

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._arrays import Array


class PlaneMath:
    """Works on planes of one shape. The buffer is its scratch, with a word for each pixel."""

    def __init__(self, buffer: memoryview, width: int, height: int) -> None:
        self._clear_words = clearer(buffer, 0, 2 * width * height)
        self._words = plane_in(buffer, width, height, numpy.uint16)
        halves = plane_in(buffer, 2 * width, height)
        self._low, self._high = halves[:, ::2], halves[:, 1::2]

    def dim(self, plane: "Array", weight: int) -> None:
        """``plane * weight >> 8``."""
        self.darken(plane, 256 - weight)

    def mix(
        self, plane: "Array", other: "Array", weight: int, is_left: "Array | None" = None
    ) -> None:
        """``plane * (256 - weight) + other * weight >> 8``, but where ``is_left`` is 1, no change.

        ``other`` must be 0 there.
        """
        words = self._words
        self._clear_words()
        if is_left is not None:
            words += plane
            words *= is_left
        words += other
        words -= plane
        words *= weight
        plane += self._high

    def darken(self, plane: "Array", shade: "Array | int") -> None:
        """``plane * (256 - shade) >> 8``."""
        words = self._words
        self._clear_words()
        words -= plane
        words *= shade
        plane += self._high

    def add(self, plane: "Array", other: "Array | int") -> None:
        """The sum stops at 255."""
        words, excess = self._words, self._low
        self._clear_words()
        words += plane
        words += other
        plane += other
        excess += 1
        excess *= self._high  # where the sum has wrapped, this is what takes it down to -1
        plane -= excess

    def subtract(self, plane: "Array", number: int) -> None:
        """The difference stops at 0."""
        words, is_left = self._words, self._high
        self._clear_words()
        words += plane
        words -= number
        plane -= number
        is_left += 1  # 255 below 0, and else 0
        plane *= is_left

    def find_black(self, planes: "list[Array]", is_black: "Array") -> None:
        """1 where all planes are 0, and 0 elsewhere."""
        words, high = self._words, self._high
        self._clear_words()
        for plane in planes:
            words -= plane  # the high byte stays 0 only for black
        copy(high, self._low)
        high -= high
        words -= 1  # and now only black wraps, to a high byte of 255
        is_black -= is_black
        is_black -= high

    def blur(self, plane: "Array", weight: int) -> None:
        """Each value takes ``weight`` 256ths from each neighbour: along rows, then columns."""
        for values, words in (plane, self._words), (plane.transpose(), self._words.transpose()):
            if values.shape[1] > 1:
                before, after = values[:, :-1], values[:, 1:]
                of_before, of_after = words[:, :-1], words[:, 1:]
                self._clear_words()
                of_before += after
                of_before -= before
                of_after += before
                of_after -= after
                words *= weight
                plane += self._high
