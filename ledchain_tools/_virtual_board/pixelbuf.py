"""Makes the PixelBuf of other people's drivers take what a board's native one takes."""

from __future__ import annotations

from typing import Any

import adafruit_pixelbuf

# ledchain's own drivers build on the plain class, so they must have it before it is replaced.
import ledchain._chain  # noqa: F401

_Plain = adafruit_pixelbuf.PixelBuf
_FULL_LEVEL = 31


class PixelBuf(_Plain):  # type: ignore[misc,valid-type]
    auto_write: bool

    @property
    def brightness(self) -> float:
        return float(super().brightness)

    @brightness.setter
    def brightness(self, value: float) -> None:
        if "P" not in self.byteorder:
            _Plain.brightness.fset(self, value)
            return
        # The plain class dims a DotStar's header in place of its colours, so all are set again.
        colors = [
            (*color, (round(level * _FULL_LEVEL) + 0.5) / _FULL_LEVEL) for *color, level in self[:]
        ]
        auto_write, self.auto_write = self.auto_write, False
        _Plain.brightness.fset(self, value)
        self.auto_write = auto_write
        self[:] = colors

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return [self[led] for led in range(len(self))[index]]
        return tuple(super().__getitem__(index))

    def __setitem__(self, index: int | slice, value: Any) -> None:
        if isinstance(index, slice) and not isinstance(value, (int, tuple)):
            width = self.bpp
            if len(value) == width * len(range(len(self))[index]):  # flat channel values
                value = [tuple(value[at : at + width]) for at in range(0, len(value), width)]
        super().__setitem__(index, value)

    def _parse_color(self, value: Any) -> Any:
        """Floats are truncated, a value out of range wraps, and RGB ignores a fourth value."""
        if isinstance(value, (int, float)):
            return super()._parse_color(int(value) & 0xFFFFFF)
        channels = [int(channel) & 255 for channel in value]
        if len(channels) == 4:
            channels[3:] = value[3:] if "P" in self.byteorder else channels[3 : self.bpp]
        return super()._parse_color(channels)
