"""What the runtimes share: their scripts, their tools, and the library as a board gets it."""

import importlib.util
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
SCRIPTS = ROOT / "tests" / "scripts"
#: Modules that the scripts import.
HELPERS = [SCRIPTS / "effects.py", SCRIPTS / "random_formulas.py"]


def tool(name):
    return shutil.which(name, path=sysconfig.get_path("scripts"))


NO_NODE = None if shutil.which("node") and shutil.which("npm") else "this needs Node.js and npm"
MPY_CROSS = tool("mpy-cross")


def copy_libraries(names, folder):
    for name in names:
        spec = importlib.util.find_spec(name)
        source = Path((spec.submodule_search_locations or [spec.origin])[0])
        if source.is_dir():
            shutil.copytree(
                source, Path(folder, name), ignore=shutil.ignore_patterns("__pycache__")
            )
        else:
            shutil.copy(source, folder)


def installed(name, install):
    """A folder of tools in the virtual environment, which ``install(folder)`` fills once."""
    folder = Path(sys.prefix, name)
    if not folder.exists():
        # It is built aside, since several test processes may get here at once.
        with tempfile.TemporaryDirectory(dir=sys.prefix) as scratch:
            install(Path(scratch, name))
            try:
                Path(scratch, name).rename(folder)
            except OSError:
                if not folder.exists():
                    raise
    return folder


def from_npm(package, version):
    def install(folder):
        output_of(["npm", "install", "--prefix", folder, f"{package}@{version}"])

    return installed(f"{package.split('/')[-1]}-{version}", install) / "node_modules" / package


def output_of(command, **env):
    # Node loses output that a pipe is slow to take.
    with tempfile.TemporaryFile("w+") as output:
        environment = {**os.environ, **env}
        status = subprocess.call(
            command, env=environment, stdout=output, stderr=output, timeout=300
        )
        output.seek(0)
        text = output.read()
    if status:
        raise RuntimeError(f"{command} failed:\n{text[-2000:]}")
    return text.replace("Warning: exception chaining not supported\n", "")  # CircuitPython has it


def run_on_cpython(script, *arguments):
    """The script's output. Its path has the stand-in pins."""
    path = os.pathsep.join([str(SCRIPTS / "stand_in_pins"), str(ROOT)])
    return output_of([sys.executable, "-W", "ignore", script, *arguments], PYTHONPATH=path)


def compiled(source, name):
    """A file as the bundle compiles it. CircuitPython's format differs only in its first byte."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "out.mpy")
        subprocess.run([MPY_CROSS, "-s", name, "-o", str(output), str(source)], check=True)
        return b"C" + output.read_bytes()[1:]


def compile_bundle(lib):
    """Fill a folder with what ``circup install ledchain`` puts on a board."""
    copy_libraries(["ledchain", "adafruit_pixelbuf", "adafruit_bus_device"], lib)
    compile_in_place(lib)


def compile_in_place(lib):
    for source in Path(lib).rglob("*.py"):
        if source.stat().st_size:
            name = source.relative_to(lib).as_posix()
            source.with_suffix(".mpy").write_bytes(compiled(source, name))
            source.unlink()


def drive_bytes(path):
    """The room that a file or a folder takes on a FAT drive with clusters of 512 bytes."""
    size, inside = path.stat().st_size, 0
    if path.is_dir():
        # "." and "..", and for each name a short entry and one for each 13 letters.
        size = 32 * (2 + sum(1 + -(-len(each.name) // 13) for each in path.iterdir()))
        inside = sum(map(drive_bytes, path.iterdir()))
    return -(-size // 512) * 512 + inside
