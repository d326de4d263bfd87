"""What the manual takes from the product at each build: command output and pictures."""

import argparse
import io
import os
import pty
import shlex
import subprocess
import sys
import tempfile
import zlib
from contextlib import suppress
from pathlib import Path
from typing import ClassVar

from docutils import nodes
from PIL import Image, ImageDraw, ImageFont
from rich.console import Console
from rich.terminal_theme import MONOKAI
from rich.text import Text
from sphinx.util.docutils import SphinxDirective

import ledchain_canvas
from ledchain import LC8822, SK6812_SPI
from ledchain_canvas import formulas
from ledchain_tools import ClockedChain, SingleWireChain, VirtualSPI
from ledchain_tools._commands import doctor
from ledchain_tools._host.system import System

_WIDTH_PX, _BAND_PX, _LABEL_PX = 768, 60, 28
_TERMINAL_ROWS, _TERMINAL_COLUMNS = 60, 88
_ERASE_LINE = "\x1b[2K"
_EXAMPLES = Path(__file__).parents[2] / "examples"
_RECORDINGS = {
    **dict.fromkeys(("rainbow", "comet", "fire", "lava", "zones", "spiral"), "64"),
    "tree": "160",
    "playlist": "360",
    "text": "103",
    "clock": "30",
    "gif": "43",
    "keyboard": "130 --input GP3+GP6=1@1.2 --input GP2+GP8=1@2.2",
}
_NEW_PI_4 = {
    "proc/cpuinfo": "Revision\t: c03114\n",
    "proc/device-tree/model": "Raspberry Pi 4 Model B Rev 1.4\0",
    "proc/device-tree/compatible": "raspberrypi,4-model-b\0brcm,bcm2711\0",
    "boot/firmware/config.txt": "dtparam=spi=on\n",
    "boot/firmware/cmdline.txt": "rootwait\n",
    "dev/spidev0.0": "",
    "sys/module/spidev/parameters/bufsiz": "4096\n",
}


class Command(SphinxDirective):
    """``.. ledchain:: plan -n 8`` shows that command and what it leaves on a terminal.

    ``:frames:`` stops a command that would go on until Ctrl-C.
    """

    required_arguments = 1
    final_argument_whitespace = True
    option_spec: ClassVar = {"frames": int}

    def run(self):
        words = shlex.split(self.arguments[0])
        words = [str(_EXAMPLES.parent / word) if word.endswith(".py") else word for word in words]
        if "frames" in self.options:
            words.append(f"--frames={self.options['frames']}")
        screen = Text.from_ansi(_last_screen(words, Path(self.env.srcdir, "_build")))
        if not screen.plain.strip() or "Traceback" in screen.plain:
            raise self.error(f"the command failed: {screen.plain}")
        return _transcript(self.arguments[0], screen)


def _last_screen(arguments, folder):
    ours, theirs = pty.openpty()
    size = {"LINES": str(_TERMINAL_ROWS), "COLUMNS": str(_TERMINAL_COLUMNS)}
    environment = {**os.environ, **size, "PYTHONUTF8": "1", "TERM": "xterm", "NO_COLOR": ""}
    command = [sys.executable, "-m", "ledchain_tools", *arguments]
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    output = b""
    with subprocess.Popen(command, env=environment, cwd=folder, **streams):
        os.close(theirs)
        with suppress(OSError):  # Linux's way to say that the command has ended
            while more := os.read(ours, 4096):
                output += more
    os.close(ours)
    return output.decode().replace("\r", "").rpartition(_ERASE_LINE)[2]


class FormulaSteps(SphinxDirective):
    """Each line is ``formula, PALETTE | what it shows``, and gets a moving picture of a panel."""

    has_content = True

    def run(self):
        rows = []
        for line in self.content:
            arguments, words = map(str.strip, line.split("|"))
            name = f"formula_{zlib.crc32(arguments.encode()):08x}.gif"
            _draw_formula(Path(self.env.srcdir, "_build", name), arguments)
            rows += [f"   * - .. image:: _build/{name}", f"          :alt: {words}"]
            rows += [f"     - ``{arguments}``", "", f"       {words}"]
        return self.parse_text_to_nodes(
            "\n".join([".. list-table::", "   :class: formulas", "", *rows])
        )


def _draw_formula(path, arguments):
    """Four seconds of ``canvas.paint(arguments)`` on 16 x 16 pixels."""
    picture, images = ledchain_canvas.Picture(16, 16), []
    names = {**vars(ledchain_canvas), **vars(formulas), "paint": picture.paint}
    for formulas.TIME.milliseconds in range(0, 4000, 50):
        eval(f"paint({arguments})", names)
        colors = bytes(value for y in range(16) for x in range(16) for value in picture[x, y])
        images.append(Image.frombytes("RGB", (16, 16), colors).resize((96, 96), Image.NEAREST))
    images[0].save(path, save_all=True, append_images=images[1:], duration=50, loop=0)


class DoctorOnANewPi(SphinxDirective):
    """Shows what ``doctor`` prints on a made-up Pi 4 where only SPI has been switched on."""

    required_arguments = 1
    final_argument_whitespace = True

    def run(self):
        parser, output = argparse.ArgumentParser(), io.StringIO()
        doctor.add_arguments(parser)
        with tempfile.TemporaryDirectory() as root:
            for name, text in _NEW_PI_4.items():
                Path(root, name).parent.mkdir(parents=True, exist_ok=True)
                Path(root, name).write_text(text)
                Path(root, name).chmod(0o666)
            system = System(Path(root), 1000, frozenset(), lambda _: True, (3, 11))
            args = parser.parse_args(shlex.split(self.arguments[0]))
            doctor.report(system, args, Console(file=output, width=88, markup=False))
        text = output.getvalue().replace(sys.executable, "/home/pi/ledchain/.venv/bin/python")
        return _transcript(f"doctor {self.arguments[0]}", Text(text))


def _transcript(arguments, output):
    console = Console(file=io.StringIO(), width=_TERMINAL_COLUMNS, record=True)
    lines = [Text(f"$ ledchain {arguments}"), *output.split()]
    for line in lines:
        line.rstrip()
        console.print(line)
    frame = '<pre class="terminal">{code}</pre>'
    html = console.export_html(theme=MONOKAI, code_format=frame, inline_styles=True)
    return [nodes.raw("", html, format="html")]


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


def _draw_grids(path):
    """The chain's way through a small panel, for each of ``grid``'s options."""
    cases = "", "zigzag=True", "columns=True", 'corner="bottom right"'
    shapes = ['<rect width="360" height="300" fill="#fff"/>']
    for k, options in enumerate(cases):
        left, top = 30 + 180 * (k % 2), 48 + 150 * (k // 2)
        rows = eval(f"grid(4, 3, {options})", vars(ledchain_canvas))
        leds = sorted(
            (led, left + 40 * x, top + 38 * y)
            for y, row in enumerate(rows)
            for x, led in enumerate(row)
        )
        way = " ".join(f"{x},{y}" for _, x, y in leds)
        shapes.append(f'<text x="{left + 60}" y="{top - 26}">{options or "no options"}</text>')
        shapes.append(f'<polyline points="{way}" fill="none" stroke="#2471a3" stroke-width="2"/>')
        for led, x, y in leds:
            shapes.append(f'<circle cx="{x}" cy="{y}" r="12" fill="{"#dde" if led else "#fb4"}"/>')
            shapes.append(f'<text x="{x}" y="{y + 5}">{led}</text>')
    frame = 'xmlns="http://www.w3.org/2000/svg" width="360" height="300" viewBox="0 0 360 300"'
    font = 'font-family="sans-serif" font-size="14" text-anchor="middle"'
    path.write_text(f"<svg {frame} {font}>{''.join(shapes)}</svg>")


def _write_glitch(path):
    """A capture of eight blue LEDs, with one pulse that is too long for a 0."""
    bits = ([0] * 16 + [1] * 8) * 8
    highs_ns = [(100_000 + place * 1250, 700 if bit else 320) for place, bit in enumerate(bits)]
    highs_ns[50] = (highs_ns[50][0], 440)
    header = "$timescale 1 ns $end $var wire 1 ! DIN $end $enddefinitions $end #0 0!"
    pulses = [f"#{rise_ns} 1! #{rise_ns + high_ns} 0!" for rise_ns, high_ns in highs_ns]
    path.write_text("\n".join([header, *pulses, "#900000"]))


def _record_examples(folder):
    """Each canvas example as a GIF, unless that is newer than the example."""
    for name, options in _RECORDINGS.items():
        example, gif = _EXAMPLES / f"ledchain_canvas_{name}.py", folder / f"{name}.gif"
        if not gif.exists() or gif.stat().st_mtime < example.stat().st_mtime:
            command = ["run", example, "--gif", gif, "--frames", *options.split()]
            subprocess.run(
                [sys.executable, "-m", "ledchain_tools", *command], check=True, capture_output=True
            )


def make_files(app):
    folder = Path(app.srcdir, "_build")
    folder.mkdir(exist_ok=True)
    _write_glitch(folder / "glitch.vcd")
    _draw_grids(folder / "grids.svg")
    _record_examples(folder)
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
    app.add_directive("formula-steps", FormulaSteps)
    app.add_directive("doctor-on-a-new-pi", DoctorOnANewPi)
    app.connect("builder-inited", make_files)
