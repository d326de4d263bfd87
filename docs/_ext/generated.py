"""What the manual takes from the product at each build: command output and pictures of ramps."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

from docutils import nodes
from PIL import Image, ImageDraw, ImageFont
from sphinx.util.docutils import SphinxDirective

from ledchain import LC8822, SK6812_SPI
from ledchain_tools import ClockedChain, SingleWireChain, VirtualSPI

_WIDTH_PX, _BAND_PX, _LABEL_PX = 768, 60, 28


class Command(SphinxDirective):
    """``.. ledchain:: plan -n 8`` shows that command and what it prints."""

    required_arguments = 1
    final_argument_whitespace = True

    def run(self):
        result = subprocess.run(
            [sys.executable, "-m", "ledchain_tools", *shlex.split(self.arguments[0])],
            env={**os.environ, "PYTHONUTF8": "1"},
            cwd=Path(self.env.srcdir, "_build"),
            capture_output=True,
            encoding="utf-8",
        )
        lines = [line.rstrip() for line in result.stdout.splitlines()]
        if not lines:
            raise self.error("the command printed nothing")
        text = "\n".join([f"$ ledchain {self.arguments[0]}", *lines])
        return [nodes.literal_block(text, text, language="text")]


def _mean_light(driver, chain, frames, **options):
    """What each input from 0 to 255 gives on a virtual chain, averaged over some frames."""
    pixels = driver(VirtualSPI(chain), 256, auto_write=False, **options)
    pixels[:] = [(value,) * 3 for value in range(256)]
    for _ in range(frames):
        pixels.show()
    reds = [[channels[0] for channels in frame.light] for frame in chain.frames]
    return [round(sum(led) / frames, 9) for led in zip(*reds)]


def _draw_ramps(path, ramps):
    """Grey ramps, each under its label, exposed so that the last input is white."""
    image = Image.new("L", (_WIDTH_PX, len(ramps) * (_LABEL_PX + _BAND_PX)), 252)
    pen = ImageDraw.Draw(image)
    for row, (label, light) in enumerate(ramps.items()):
        top = row * (_LABEL_PX + _BAND_PX) + _LABEL_PX
        pen.text((0, top - 20), f"{label}: {len(set(light))} steps", 0, ImageFont.load_default(15))
        step_px = _WIDTH_PX // len(light)
        for led, value in enumerate(light):
            grey = round(255 * (value / light[-1]) ** (1 / 2.2))
            pen.rectangle((led * step_px, top, (led + 1) * step_px, top + _BAND_PX), grey)
    image.save(path)


def _write_glitch(path):
    """A capture of two dark frames, with a spike in the first."""
    rises_ns = [frame * 400_000 + 100_000 + bit * 1250 for frame in (0, 1) for bit in range(192)]
    highs_ns = sorted([*((rise_ns, 320) for rise_ns in rises_ns), (rises_ns[50] + 700, 60)])
    header = "$timescale 1 ns $end $var wire 1 ! DIN $end $enddefinitions $end #0 0!"
    pulses = [f"#{rise_ns} 1! #{rise_ns + high_ns} 0!" for rise_ns, high_ns in highs_ns]
    path.write_text("\n".join([header, *pulses, "#900000"]))


def make_files(app):
    folder = Path(app.srcdir, "_build")
    folder.mkdir(exist_ok=True)
    _write_glitch(folder / "glitch.vcd")
    dim = {"gamma": 2.8, "brightness": 8 / 255}
    ramps = {
        f"hd={hd}": _mean_light(LC8822, ClockedChain(256), 1, hd=hd, **dim) for hd in (False, True)
    }
    _draw_ramps(folder / "hd_ramp.png", ramps)
    dim = {"gamma": 2.2, "brightness": 0.2}
    ramps = {
        f"dither={bits}": _mean_light(SK6812_SPI, SingleWireChain(256), 8, dither=bits, **dim)[:128]
        for bits in (0, 3)
    }
    _draw_ramps(folder / "dither_ramp.png", ramps)


def setup(app):
    app.add_directive("ledchain", Command)
    app.connect("builder-inited", make_files)
