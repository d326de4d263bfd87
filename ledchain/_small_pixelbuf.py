"""Makes the pure-Python PixelBuf of the smallest boards read, slice and dim as the native one."""

import adafruit_pixelbuf
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_dimmed_colors = bytearray()  # serves every chain, since a board sends one frame at a time


class PixelBuf(adafruit_pixelbuf.PixelBuf):
    @property
    def brightness(self) -> float:
        return self._fraction

    @brightness.setter
    def brightness(self, value: float) -> None:
        # The inherited brightness stays at 1, so its buffer holds the colours as they were set.
        self._fraction = min(max(value, 0.0), 1.0)
        if self.auto_write:
            self.show()

    def __getitem__(self, index: "int | slice") -> "Any":
        value = super().__getitem__(index)
        return list(map(tuple, value)) if isinstance(index, slice) else tuple(value)

    def __setitem__(self, index: "int | slice", value: "Any") -> None:
        if isinstance(index, slice):
            count = len(range(*index.indices(len(self))))
            bpp = self.bpp
            if len(value) == count * bpp:
                value = [value[i * bpp : i * bpp + bpp] for i in range(count)]
            if len(value) != count:
                from ._arguments import wrong_slice

                raise wrong_slice(count, bpp, len(value))
            value = list(value)  # a tuple would be taken for one colour
        super().__setitem__(index, value)

    def _dimmed(self, colors: bytearray) -> bytearray:
        scale = int(self._fraction * 256)
        if scale == 256:
            return colors
        result = _dimmed_colors
        result[:] = colors
        for i in range(len(colors)):
            result[i] = colors[i] * scale >> 8
        return result
