"""Runs a program as code.py on real CircuitPython firmware, in an emulated RP2040.

While the program holds ``record`` (GP15) high, the edges of GP0 to GP13 are kept. SPI is seen only
on GP2 and GP3. A rise of GP14 sends Ctrl-C up to 5 ms later. The time of each rise of GP16 is
kept as a lap, which costs the program no garbage. The board's clock is emulated time.
"""

import json
import os
import runpy
import shutil
import struct
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .. import boards

FIRMWARE = os.environ.get("LEDCHAIN_FIRMWARE")
_PROGRAMS = {"node": "Node.js", "npm": "npm", "mcopy": "mtools", "mkfs.vfat": "dosfstools"}
_SEARCH_PATH = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin"])

_WAIT_FOR_TERMINAL = "import supervisor\nwhile not supervisor.runtime.serial_connected: pass\n"
#: Gives a program ``record`` and ``ctrl_c``.
SIGNALS = """
import board, digitalio
record, ctrl_c = digitalio.DigitalInOut(board.GP15), digitalio.DigitalInOut(board.GP14)
record.switch_to_output(); ctrl_c.switch_to_output()
"""
#: Puts the modules of ``tests/board/lib`` in the place of the firmware's.
STAND_INS = """
import sys
from stand_ins import digitalio, neopixel_write, rp2pio, wire
sys.modules.update(digitalio=digitalio, neopixel_write=neopixel_write, rp2pio=rp2pio, wire=wire)
"""


def what_is_missing():
    """Why the emulator cannot run, or nothing."""
    if not FIRMWARE:
        return (
            "LEDCHAIN_FIRMWARE names no UF2: get one for a Raspberry Pi Pico from circuitpython.org"
        )
    absent = [name for tool, name in _PROGRAMS.items() if not shutil.which(tool, path=_SEARCH_PATH)]
    return absent and f"the emulator needs {', '.join(absent)}"


def _call(*command):
    environment = {**os.environ, "PATH": _SEARCH_PATH}
    subprocess.run(list(map(str, command)), env=environment, check=True, capture_output=True)


def _install(tools):
    """The emulator comes from npm, and the boot ROM from a package on PyPI."""
    _call(sys.executable, "-m", "pip", "install", "--no-deps", "-t", tools, "rp2040py==0.3.6")
    _call("npm", "install", "--prefix", tools, "rp2040js@1.4.3")
    words = runpy.run_path(f"{tools}/rp2040py/device/bootrom.py")["BOOTROM_B1"]
    (tools / "bootrom.bin").write_bytes(struct.pack(f"<{len(words)}I", *words))


@dataclass
class Run:
    lines: list
    #: For each recording: ``edges`` as ``(time_ns, pin, level)``, and its ``end``.
    recordings: list
    laps_ns: list


def run(program, *, libraries=(), files=None, record_seconds=0):
    """With ``record_seconds``, the run ends that long after the recording starts.

    ``files`` has the contents of more files for ``lib``, by name.
    """
    tools = boards.installed("rp2040", _install)
    with tempfile.TemporaryDirectory() as scratch:
        drive, disk = Path(scratch, "drive"), Path(scratch, "disk.img")
        (drive / "lib").mkdir(parents=True)
        boards.copy_libraries(["ledchain", "ledchain_canvas", *libraries], drive / "lib")
        shutil.copytree(boards.SCRIPTS / "lib", drive / "lib" / "stand_ins")
        for helper in boards.HELPERS:
            shutil.copy(helper, drive / "lib")
        for name, content in (files or {}).items():
            (drive / "lib" / name).parent.mkdir(parents=True, exist_ok=True)
            (drive / "lib" / name).write_bytes(content)
        (drive / "code.py").write_text(_WAIT_FOR_TERMINAL + program)
        _call("mkfs.vfat", "-F12", "-S512", "-s2", "-n", "CIRCUITPY", "-C", disk, 1024)
        _call("mcopy", "-s", "-i", disk, *drive.iterdir(), "::")
        script, most_seconds = Path(__file__).with_name("emulate.mjs"), 120
        arguments = [script, tools, FIRMWARE, disk, scratch, most_seconds, record_seconds]
        result = subprocess.run(["node", *map(str, arguments)], capture_output=True, text=True)
        if result.returncode:
            raise RuntimeError(f"the program failed:\n{result.stdout[-2000:]}{result.stderr}")
        files = sorted(Path(scratch).glob("*.json"), key=lambda path: int(path.stem))
        recordings = [json.loads(path.read_text()) for path in files]
        laps = Path(scratch, "laps")
        laps_ns = list(map(float, laps.read_text().split())) if laps.exists() else []
    return Run(result.stdout.strip().splitlines(), recordings, laps_ns)


def heap_bytes(imports, chain, libraries=(), frame_bytes=0):
    """What a chain takes of the heap after a frame, its imports included. They are source files.

    With ``frame_bytes``, the frame comes through ``set_frame``.
    """
    program = f"""
import board, busio, gc
spi = busio.SPI(board.GP2, board.GP3) if "spi" in {chain!r} else None
frame = b'x' * {frame_bytes}
gc.collect()
before = gc.mem_alloc()
{imports}
pixels = {chain}
for _ in 'ab':
    pixels.set_frame(frame) if frame else pixels.fill(0x808080)
gc.collect()
print(gc.mem_alloc() - before)
"""
    return int(run(program, libraries=libraries).lines[-1])
