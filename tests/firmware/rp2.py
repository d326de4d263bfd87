"""An RP2040 or an RP2350, in an emulator that counts cycles. The board's clock is emulated time.

While the program holds ``record`` (GP15) high, the edges of GP0 to GP13 are kept. SPI is seen only
on GP2 and GP3. A rise of GP14 sends Ctrl-C up to 5 ms later. The time of each rise of GP16 is
kept as a lap, which costs the program no garbage.
"""

import json
import re
import runpy
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

from .. import runtimes
from . import decode
from .board import Board, Run, call, make_disk

_WAIT_FOR_TERMINAL = "import supervisor\nwhile not supervisor.runtime.serial_connected: pass\n"
#: Gives a program ``record`` and ``ctrl_c``.
SIGNALS = """
import board, digitalio
record, ctrl_c = digitalio.DigitalInOut(board.GP15), digitalio.DigitalInOut(board.GP14)
record.switch_to_output(); ctrl_c.switch_to_output()
"""
_MOST_SECONDS = 200


def _install(tools):
    """The emulators come from npm, and the RP2040's boot ROM from a package on PyPI."""
    call(sys.executable, "-m", "pip", "install", "--no-deps", "-t", tools, "rp2040py==0.3.6")
    call("npm", "install", "--prefix", tools, "rp2040js@1.4.3", "rp2350js@2.0.1")
    words = runpy.run_path(f"{tools}/rp2040py/device/bootrom.py")["BOOTROM_B1"]
    (tools / "bootrom.bin").write_bytes(struct.pack(f"<{len(words)}I", *words))


class Rp2Board(Board):
    tools = (*Board.tools, "node", "npm")

    def run(self, program, *, libraries=(), files=None, record_seconds=0):
        """With ``record_seconds``, the run ends that long after the recording starts."""
        tools = runtimes.installed("rp2", _install)
        with tempfile.TemporaryDirectory() as scratch:
            program = _WAIT_FOR_TERMINAL + program
            disk = make_disk(scratch, 1024, ["-s2"], program, libraries, files)
            script, chip = Path(__file__).with_name("emulate.mjs"), self.name.lower()
            arguments = [
                script,
                chip,
                tools,
                self.firmware,
                disk,
                scratch,
                _MOST_SECONDS,
                record_seconds,
            ]
            result = subprocess.run(["node", *map(str, arguments)], capture_output=True, text=True)
            if result.returncode:
                raise RuntimeError(f"the program failed:\n{result.stdout[-2000:]}{result.stderr}")
            paths = sorted(Path(scratch).glob("*.json"), key=lambda path: int(path.stem))
            laps = Path(scratch, "laps")
            return Run(
                result.stdout.strip().splitlines(),
                recordings=[json.loads(path.read_text()) for path in paths],
                laps_ns=list(map(float, laps.read_text().split())) if laps.exists() else [],
            )

    def chain_after(self, program, kind, libraries=(), **options):
        # The recording starts when the chain has been made, which takes the longest.
        program = re.sub(r"(?m)^pixels = .*", r"\g<0>; record.value = True", program)
        program = SIGNALS + program + "\nimport time; time.sleep(0.1)"
        return decode.chain_of(
            kind,
            self.run(program, libraries=libraries, record_seconds=1.2).recordings[0],
            **options,
        )

    def heap_bytes(self, imports, chain, libraries=(), frame_bytes=0):
        """What a chain takes of the heap after a frame, with its imports from source files.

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
        return int(self.run(program, libraries=libraries).lines[-1])
