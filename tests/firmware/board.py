"""What all five emulated boards offer a test: run a program as code.py, and see what it sent."""

import os
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from .. import runtimes

_SEARCH_PATH = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin"])
_PACKAGES = {"node": "Node.js", "npm": "npm", "mcopy": "mtools", "mkfs.vfat": "dosfstools"}

#: Puts the modules of ``tests/scripts/stand_in_pins`` in the place of the firmware's.
STAND_INS = """
import sys
from stand_ins import digitalio, neopixel_write, rp2pio, wire
sys.modules.update(digitalio=digitalio, neopixel_write=neopixel_write, rp2pio=rp2pio, wire=wire)
"""


@dataclass
class Run:
    lines: list
    #: On an RP2040 or RP2350, for each recording: ``edges`` as ``(time_ns, pin, level)``, and its
    #: ``end``. Then the time of each lap.
    recordings: list = field(default_factory=list)
    laps_ns: list = field(default_factory=list)
    #: On the others, each piece that the firmware handed to its hardware.
    transfers: list = field(default_factory=list)
    free_drive_bytes: int = 0


@dataclass
class Board:
    #: As ``ledchain plan`` names it.
    name: str
    #: The environment variable that names its UF2, and the build that the tests were written for.
    variable: str
    build: str
    #: What a program writes for a free pin and for a bus, with board, busio and microcontroller.
    pin: str
    spi: str
    has_ulab: bool = True
    has_pio: bool = False

    tools = ("mcopy", "mkfs.vfat")

    @property
    def firmware(self):
        return os.environ.get(self.variable)

    def what_is_missing(self):
        """Why the emulator cannot run, or nothing."""
        if not self.firmware:
            return f"{self.variable} names no UF2: get {self.build} from circuitpython.org"
        absent = [
            _PACKAGES[tool] for tool in self.tools if not shutil.which(tool, path=_SEARCH_PATH)
        ]
        return absent and f"the emulator needs {', '.join(absent)}"

    def run(self, program, *, libraries=(), files=None):
        """Raises if the program does. ``files`` has the contents of more files for ``lib``."""
        raise NotImplementedError

    def chain_after(self, program, kind, libraries=(), **options):
        """A model of the LEDs that a driver of that kind, on ``pin`` or ``spi``, has sent to.

        A program that never ends is stopped after its first frames.
        """
        raise NotImplementedError


def call(*command):
    environment = {**os.environ, "PATH": _SEARCH_PATH}
    command = list(map(str, command))
    return subprocess.run(
        command, env=environment, check=True, capture_output=True, text=True
    ).stdout


def make_disk(scratch, size_kb, format_options, program, libraries, files):
    """The image of a drive with the program, and with the libraries as source files if they fit."""
    lib, disk = Path(scratch, "lib"), Path(scratch, "disk.img")
    lib.mkdir()
    runtimes.copy_libraries(["ledchain", "ledchain_canvas", *libraries], lib)
    shutil.copytree(
        runtimes.SCRIPTS / "stand_in_pins",
        lib / "stand_ins",
        ignore=shutil.ignore_patterns("__pycache__"),
    )
    for helper in runtimes.HELPERS:
        shutil.copy(helper, lib)
    for name, content in (files or {}).items():
        (lib / name).parent.mkdir(parents=True, exist_ok=True)
        (lib / name).write_bytes(content)
    if runtimes.drive_bytes(lib) > 900 * size_kb:  # which leaves a tenth for the rest
        runtimes.compile_in_place(lib)
    Path(scratch, "code.py").write_text(program, encoding="utf-8")
    call("mkfs.vfat", "-F12", "-S512", *format_options, "-n", "CIRCUITPY", "-C", disk, size_kb)
    call("mcopy", "-s", "-i", disk, lib, Path(scratch, "code.py"), "::")
    return disk
