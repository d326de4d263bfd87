"""Finds out what we run on. The other modules choose their code by the names here.

``cpython`` is the package ``ledchain_cpython``, or ``None`` on a board. ``numpy`` is ulab's, or
``None``. ``PixelBuf`` stores the colours and hands them to ``_transmit``. Each of the three
kinds has ``_prepare_to_dim``, which allocates what a brightness needs, and ``_dimmed``, which then
gives those colours at that brightness. The native one's are in ``_native_store``.
"""

import sys

if sys.implementation.name == "cpython":
    try:
        import ledchain_cpython as cpython
    except ImportError as error:
        raise ImportError(
            "on a computer, install ledchain with pip instead of copying its folder"
        ) from error
else:
    cpython = None  # type: ignore[assignment]

import adafruit_pixelbuf
from micropython import const

try:
    from ulab import numpy as numpy
except ImportError:
    numpy = None

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

if TYPE_CHECKING or cpython:
    from ledchain_cpython import PixelBuf as PixelBuf
elif not hasattr(adafruit_pixelbuf.PixelBuf, "parse_byteorder"):  # the native one
    PixelBuf = adafruit_pixelbuf.PixelBuf
else:
    # This serves every chain, since a board sends one frame at a time. It is never resized,
    # because ulab's views of it would be left dangling.
    _dimmed_colors = bytearray()

    class PixelBuf(adafruit_pixelbuf.PixelBuf):
        """Makes the Python PixelBuf of the smallest boards read, slice and dim as the native one.

        The inherited brightness stays at 1, so its buffer holds the colours as they were set.
        It is here because those boards have no heap for a module more.
        """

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

        def _prepare_to_dim(self, brightness: float) -> None:
            global _dimmed_colors
            if brightness < 1 and len(_dimmed_colors) < len(self) * self.bpp:
                _dimmed_colors = bytearray(len(self) * self.bpp)

        def _dimmed(self, colors: bytearray, brightness: float) -> "bytearray | memoryview":
            if brightness == 1:
                return colors
            result, scale = memoryview(_dimmed_colors)[: len(colors)], int(brightness * 256)
            for i in range(len(colors)):
                result[i] = colors[i] * scale >> 8
            return result
