"""Runs scripts on MicroPython, in place of a small board's firmware or a large one's."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest

from ..runtimes import HELPERS, SCRIPTS, copy_libraries, from_npm, output_of, tool

_HERE = Path(__file__).parent
_WASM_PACKAGE = "@micropython/micropython-webassembly-pyscript"
INTERPRETER = os.environ.get("LEDCHAIN_BOARD_PYTHON") or tool("micropython")

needs_small_board = pytest.mark.skipif(
    not INTERPRETER, reason="no MicroPython for this Python: set LEDCHAIN_BOARD_PYTHON"
)
needs_large_board = pytest.mark.skipif(
    not (shutil.which("node") and shutil.which("npm")), reason="this needs Node.js and npm"
)


def run_on_small_board(script):
    """Like a SAMD21, this has Adafruit's PixelBuf in Python, no ulab and no PIO."""
    with tempfile.TemporaryDirectory() as lib:
        copy_libraries(["ledchain", "adafruit_pixelbuf", "adafruit_bus_device"], lib)
        path = os.pathsep.join([str(SCRIPTS / "stand_in_pins"), lib])
        return output_of([INTERPRETER, "-X", "heapsize=16M", script, "no PIO"], MICROPYPATH=path)


def run_on_large_board(script, rewrite=None):
    """Like an RP2040, this has ulab. The firmware's other modules are stand-ins.

    ``rewrite`` changes the source of each of ledchain's modules.
    """
    micropython = from_npm(_WASM_PACKAGE, "1.28.0-6")
    with tempfile.TemporaryDirectory() as lib:
        copy_libraries(["ledchain", "ledchain_canvas", "adafruit_bus_device"], lib)
        for helper in HELPERS:
            shutil.copy(helper, lib)
        for module in Path(lib, "ledchain").glob("*.py") if rewrite else ():
            module.write_text(rewrite(module.read_text()))
        folders = [lib, SCRIPTS / "stand_in_pins", _HERE / "firmware_modules"]
        return output_of(["node", _HERE / "run_in_wasm.mjs", micropython, script, *folders])
