"""What the manual takes from the product at each build: command output and the hd picture."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

from docutils import nodes
from PIL import Image, ImageDraw, ImageFont
from sphinx.util.docutils import SphinxDirective

from ledchain import LC8822
from ledchain_tools import ClockedChain, VirtualSPI

_BRIGHTNESS = 8 / 255
_STEP_PX, _BAND_PX, _LABEL_PX = 3, 60, 28


class Command(SphinxDirective):
    """``.. ledchain:: plan -n 8`` shows that command and what it prints."""

    required_arguments = 1
    final_argument_whitespace = True

    def run(self):
        result = subprocess.run(
            [sys.executable, "-m", "ledchain_tools", *shlex.split(self.arguments[0])],
            env={**os.environ, "PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
        )
        lines = [line.rstrip() for line in result.stdout.splitlines()]
        if not lines:
            raise self.error("the command printed nothing")
        text = "\n".join([f"$ ledchain {self.arguments[0]}", *lines])
        return [nodes.literal_block(text, text, language="text")]


def draw_ramp(app):
    """A dim grey ramp with and without hd, exposed so that its bright end is white."""
    image = Image.new("L", (256 * _STEP_PX, 2 * (_LABEL_PX + _BAND_PX)), 252)
    pen = ImageDraw.Draw(image)
    for row, hd in enumerate((False, True)):
        chain = ClockedChain(256)
        pixels = LC8822(VirtualSPI(chain), 256, hd=hd, gamma=2.8, brightness=_BRIGHTNESS)
        pixels[:] = [(value,) * 3 for value in range(256)]
        light = [channels[0] for channels in chain.shown.light]
        top = row * (_LABEL_PX + _BAND_PX) + _LABEL_PX
        label = f"hd={hd}: {len(set(light))} steps"
        pen.text((0, top - 20), label, 0, ImageFont.load_default(15))
        for led, value in enumerate(light):
            grey = round(255 * (value / light[-1]) ** (1 / 2.2))
            pen.rectangle((led * _STEP_PX, top, (led + 1) * _STEP_PX, top + _BAND_PX), grey)
    path = Path(app.srcdir, "_build", "hd_ramp.png")
    path.parent.mkdir(exist_ok=True)
    image.save(path)


def setup(app):
    app.add_directive("ledchain", Command)
    app.connect("builder-inited", draw_ramp)
