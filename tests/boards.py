"""Runs scripts on a board's interpreter, and measures what a board loads."""

import importlib.util
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
SCRIPTS = ROOT / "tests" / "board"
_ADAFRUIT = ("adafruit_pixelbuf", "adafruit_bus_device")


def _tool(name):
    return shutil.which(name, path=sysconfig.get_path("scripts"))


INTERPRETER = os.environ.get("LEDCHAIN_BOARD_PYTHON") or _tool("micropython")
MPY_CROSS = _tool("mpy-cross")


def copy_libraries(names, folder):
    for name in names:
        spec = importlib.util.find_spec(name)
        source = Path((spec.submodule_search_locations or [spec.origin])[0])
        if source.is_dir():
            shutil.copytree(source, Path(folder, name), ignore=shutil.ignore_patterns("*.pyc"))
        else:
            shutil.copy(source, folder)


def run_script(script, interpreter=INTERPRETER, arguments=("no PIO",)):
    """The script's output. Its path has ledchain, Adafruit's libraries and the stand-in pins."""
    with tempfile.TemporaryDirectory() as lib:
        copy_libraries(_ADAFRUIT, lib)
        path = os.pathsep.join([str(SCRIPTS / "lib"), str(ROOT), lib])
        heap = [] if interpreter == sys.executable else ["-X", "heapsize=16M"]
        result = subprocess.run(
            [interpreter, *heap, str(script), *arguments],
            env={**os.environ, "MICROPYPATH": path, "PYTHONPATH": path},
            capture_output=True,
            text=True,
            timeout=300,
        )
    if result.returncode:
        raise RuntimeError(f"{script} failed:\n{result.stdout[-2000:]}{result.stderr}")
    return result.stdout


def mpy_bytes(source, name):
    """The size of a file as the bundle compiles it."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "out.mpy")
        subprocess.run([MPY_CROSS, "-s", name, "-o", str(output), str(source)], check=True)
        return output.stat().st_size


def modules_of_one_sk6812():
    return run_script(SCRIPTS / "loaded.py").split()
