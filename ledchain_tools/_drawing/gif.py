"""Records frames as an animated GIF."""

from __future__ import annotations

import time
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from PIL import Image, ImageDraw

from .._chips.chain import Frame
from .layout import Layout, screen_colors

_CELL_PX = 20
_STRIP_LEDS_PER_ROW = 32
_BACKGROUND = (16, 16, 20)
# An unlit LED is black inside its rim, so that even the dimmest light is brighter.
_RIM = (56, 56, 62)
# A GIF counts hundredths of a second, and browsers slow down a delay of under two.
_TICK_MS = 10
_SHORTEST_MS = 20
_LONGEST_MS = 655_350


class Recorder:
    """Keeps what all chains show from each moment on."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._start_s = 0.0
        self._scenes: list[tuple[int, dict[str, Frame]]] = []

    def add(self, name: str, frame: Frame) -> None:
        if not self._scenes:
            self._start_s = time.monotonic()
        time_ms = self._now_ms()
        last_ms, last = self._scenes[-1] if self._scenes else (-_SHORTEST_MS, {})
        if time_ms - last_ms < _SHORTEST_MS:
            last[name] = frame
        else:
            self._scenes.append((time_ms, {**last, name: frame}))

    def save(self, path: Path) -> None:
        """Write the file. The last scene lasts until now, and as long as the one before it."""
        starts_ms = [start_ms for start_ms, _ in self._scenes]
        durations_ms = [b - a for a, b in zip(starts_ms, [*starts_ms[1:], self._now_ms()])]
        durations_ms[-1] = max(_SHORTEST_MS, *durations_ms[-2:])
        images = self._images()
        next(images).save(
            path,
            "GIF",
            save_all=True,
            append_images=images,
            duration=[min(duration_ms, _LONGEST_MS) for duration_ms in durations_ms],
            loop=0,
        )

    def _now_ms(self) -> int:
        return round((time.monotonic() - self._start_s) * 1000 / _TICK_MS) * _TICK_MS

    def _images(self) -> Iterator[Image.Image]:
        # Each chain gets room for the longest it ever was, so that nothing moves.
        longest: dict[str, int] = {}
        for name, frame in chain.from_iterable(scene.items() for _, scene in self._scenes):
            longest[name] = max(longest.get(name, 0), len(frame.colors))
        places, width, height = {}, 0, 0
        for name, n in longest.items():
            own = self._layout.places(name, n, _STRIP_LEDS_PER_ROW, _STRIP_LEDS_PER_ROW)
            places[name] = {led: (width + x, y) for led, (x, y) in own.items()}
            columns, rows = self._layout.size(own)
            width, height = width + columns + 1, max(height, rows + 1)

        for _, scene in self._scenes:
            image = Image.new("RGB", (width * _CELL_PX, height * _CELL_PX), _BACKGROUND)
            pen = ImageDraw.Draw(image)
            for name, frame in scene.items():
                # Where LEDs overlap, the brightest is on top.
                by_light = sorted(enumerate(screen_colors(frame)), key=lambda each: sum(each[1]))
                for led, color in by_light:
                    if led not in places[name]:
                        continue
                    x, y = places[name][led]
                    x_px, y_px = round((x + 1) * _CELL_PX), round((y + 1) * _CELL_PX)
                    rim = tuple(map(max, color, _RIM))
                    pen.ellipse((x_px - 8, y_px - 8, x_px + 7, y_px + 7), color, rim)
            yield image
