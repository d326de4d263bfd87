"""The wheel, the sdist, a git URL and the bundle, each built from a copy of the tracked files."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import venv
import zipfile

import pytest

from .. import runtimes
from ..rig import KINDS, readme_example

pytestmark = pytest.mark.packaging
TAG = "1.2.3"


def run(*command, cwd, check=True, **env):
    result = subprocess.run(
        list(map(str, command)), cwd=cwd, env={**os.environ, **env}, capture_output=True, text=True
    )
    assert not (check and result.returncode), result.stdout + result.stderr
    return result.stdout


def files_of(package):
    paths = (runtimes.ROOT / package).rglob("*")
    return {p.relative_to(runtimes.ROOT).as_posix() for p in paths if p.suffix in (".py", ".typed")}


@pytest.fixture(scope="module")
def repo(tmp_path_factory):
    repo = tmp_path_factory.mktemp("repo") / "CircuitPython_ledchain"
    for name in run("git", "ls-files", "-co", "--exclude-standard", cwd=runtimes.ROOT).splitlines():
        (repo / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(runtimes.ROOT / name, repo / name)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (
        "init",
        "add .",
        "commit -m release",
        f"tag {TAG}",
        f"remote add origin {repo}",
    ):
        run("git", *identity, *command.split(), cwd=repo)
    return repo


@pytest.fixture(scope="module")
def dist(repo, tmp_path_factory):
    dist = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", dist, cwd=repo)
    return dist


@pytest.fixture(scope="module")
def user_bin(tmp_path_factory):
    home = tmp_path_factory.mktemp("user")
    venv.create(home, with_pip=True)
    return home / "bin"


def test_what_the_wheel_and_the_sdist_hold(dist):
    code = set().union(
        *(files_of("ledchain" + end) for end in ("", "_canvas", "_cpython", "_tools"))
    )
    assert {"ledchain/py.typed", "ledchain_canvas/py.typed", "ledchain_tools/py.typed"} <= code
    with zipfile.ZipFile(next(dist.glob("*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == code
        metadata = wheel.read(next(n for n in wheel.namelist() if n.endswith("METADATA"))).decode()
    extra = [line for line in metadata.lower().splitlines() if line.endswith('extra == "pi"')]
    assert "ws281x" in str(extra) and "pi5-neopixel" in str(extra)
    with tarfile.open(next(dist.glob("*.tar.gz"))) as sdist:
        names = {name.partition("/")[2] for name in sdist.getnames()}
    assert code | files_of("tests") | {"setup.py", "LICENSE", "requirements.txt"} <= names


def test_setup_py_works(repo):
    assert (
        run(sys.executable, "setup.py", "--name", cwd=repo).split()[-1] == "circuitpython-ledchain"
    )


@pytest.mark.parametrize("source", ["git", "wheel"])
def test_the_demo_runs_once_installed(source, repo, dist, user_bin, tmp_path):
    run(user_bin / "pip", "uninstall", "-y", "circuitpython-ledchain", cwd=tmp_path)
    target = f"git+{repo.as_uri()}" if source == "git" else next(dist.glob("*.whl"))
    run(user_bin / "pip", "install", target, cwd=tmp_path)
    demo = [user_bin / "ledchain", "demo", "-n", 3, "--frames", 1, "--colors"]
    assert run(*demo, cwd=tmp_path) == "#ff0000 #00ff00 #0000ff\n"


USERS_PROGRAM = """\
from ledchain import LC8822, SK6812, SK6812_SPI, parts
with LC8822(None, 8, hd=True) as pixels:
    pixels[0] = (1, 2, 3)
    pixels[1:3] = [0xFF, (1, 2, 3)]
    pixels.gamma = None
    draw_ma: float = pixels.milliamps + pixels[0][0] + parts.WS2812B.idle_ma
    pixels.set_current(0, "high")
SK6812(None, "eight")
SK6812_SPI(None, 8, part=parts.LC8822_2020)
SK6812(None, 8).fil(0)
SK6812(None, 8, part=parts.WS2821B)
from ledchain_canvas import FIRE, Canvas, Noise, Picture, grid
canvas = Canvas(SK6812(None, 8), grid(4, 2, zigzag=True))
canvas.view(0, 0, 2).paint(Noise(2).at(0.5), FIRE)
canvas.draw(Picture.from_text("a", canvas[0, 0]), mode="add")
canvas.draw(0xFF, mode="screen")
"""
WRONG_LINES = [7, 8, 9, 10, 11, 16]


@pytest.fixture(scope="module")
def user_python(dist, tmp_path_factory):
    """A Python that has only the wheel, with the extra ``canvas``."""
    home = tmp_path_factory.mktemp("editor")
    venv.create(home, with_pip=True)
    run(home / "bin/pip", "install", f"{next(dist.glob('*.whl'))}[canvas]", cwd=home)
    return home / "bin/python"


def test_mypy_sees_the_api(user_python, tmp_path):
    (tmp_path / "user.py").write_text(USERS_PROGRAM)
    mypy = [sys.executable, "-m", "mypy", "--python-executable", user_python, "user.py"]
    lines = run(*mypy, cwd=tmp_path, check=False).splitlines()
    wrong_lines = {int(line.split(":")[1]) for line in lines if ": error:" in line}
    assert wrong_lines == set(WRONG_LINES) - {10}  # to mypy, Adafruit's class may have any method


@pytest.mark.skipif(bool(runtimes.NO_NODE), reason=str(runtimes.NO_NODE))
def test_pyright_sees_the_api(user_python, tmp_path):
    def errors_in(program):
        (tmp_path / "user.py").write_text(program)
        pyright = ["node", runtimes.from_npm("pyright", "1.1.414") / "index.js", "--outputjson"]
        report = run(*pyright, "--pythonpath", user_python, "user.py", cwd=tmp_path, check=False)
        return json.loads(report)["generalDiagnostics"]

    assert [each["range"]["start"]["line"] + 1 for each in errors_in(USERS_PROGRAM)] == WRONG_LINES
    # Blinka's board has its pins only once it runs.
    messages = [each["message"] for each in errors_in(readme_example())]
    assert [message for message in messages if 'module "board"' not in message] == []


def test_jedi_sees_the_api(user_python, tmp_path):
    import jedi

    environment = jedi.create_environment(str(user_python), safe=False)

    def script(text):
        return jedi.Script(text, environment=environment, project=jedi.Project(tmp_path))

    def offered(text):
        return {completion.name for completion in script(text).complete()}

    assert {*KINDS, "parts"} <= offered("from ledchain import ")
    assert {"WS2812B", "SK6812_MINI_E"} <= offered("from ledchain import parts\nparts.")
    chain = "from ledchain import SK6812_PIO, parts\npixels = SK6812_PIO(None, 8)\n"
    for name, words in (
        ("pixels.gamma", "exponent"),
        ("pixels.max_milliamps", "most current"),
        ("pixels.dither", "bits"),
        ("pixels.part", "made with"),
        ("pixels.auto_write", "sends a frame"),
        ("parts.WS2812B", "NeoPixels"),
        ("parts.WS2814", "white first"),
    ):
        assert words in script(chain + name).goto(follow_imports=True)[0].docstring(), name
    assert {"paint", "show"} <= offered("from ledchain_canvas import Canvas\nCanvas(None).")
    assert {"SMALL_FONT", "rings", "read_layout"} <= offered("from ledchain_canvas import ")
    formulas = "from ledchain_canvas.formulas import "
    assert {"X", "ANGLE", "TIME", "Knob", "wave", "noise"} <= offered(formulas)
    assert "value" in offered(f"{formulas}Knob\nKnob().")
    assert "milliseconds" in offered(f"{formulas}TIME\nTIME.")
    assert "seconds" in script(f"{formulas}TIME\nTIME").goto(follow_imports=True)[0].docstring()
    members = {"fill", "show", "brightness", "gamma", "milliamps", "deinit"}
    for kind in KINDS:
        start = f"from ledchain import {kind}\n"
        assert members <= offered(f"{start}pixels = {kind}(None, 8)\npixels.")
        assert members <= offered(f"{start}with {kind}(None, 8) as pixels:\n    pixels.")
        [signature] = script(f"{start}{kind}(").get_signatures()
        assert {"n", "part", "max_milliamps"} <= {each.name for each in signature.params}


def test_the_canvas_draws_once_installed(user_python, tmp_path):
    example = runtimes.ROOT / "examples" / "ledchain_canvas_comet.py"
    command = [user_python, "-m", "ledchain_tools", "run", example, "--frames", 1, "--colors"]
    assert run(*command, cwd=tmp_path).startswith("#ff0000 #000000")


def test_a_copied_folder_says_to_use_pip(tmp_path):
    runtimes.copy_libraries(["ledchain"], tmp_path)
    command = [sys.executable, "-S", "-c", "from ledchain import SK6812"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "ImportError: on a computer, install ledchain with pip" in result.stderr


def test_the_community_bundle(repo, tmp_path):
    tool = shutil.which("circuitpython-build-bundles", path=sysconfig.get_path("scripts"))
    options = f"--filename_prefix b --library_location . --output_directory {tmp_path}"
    run(tool, *options.split(), "--only", "py", "--only", "json", cwd=repo)
    shutil.unpack_archive(tmp_path / f"b-py-{TAG}.zip", tmp_path)
    bundle = tmp_path / f"b-py-{TAG}"

    lib = bundle / "lib"
    shipped = {path.relative_to(lib).as_posix() for path in lib.rglob("*") if path.is_file()}
    assert shipped == files_of("ledchain")
    examples = {path.name for path in (bundle / "examples").rglob("*.py")}
    assert examples == {path.name for path in (runtimes.ROOT / "examples").glob("*.py")}
    entry = json.loads((tmp_path / f"b-{TAG}.json").read_text())["ledchain"]
    needs = ["adafruit-circuitpython-busdevice", "adafruit-circuitpython-pixelbuf"]
    assert (entry["version"], entry["external_dependencies"]) == (TAG, needs)

    script = (
        "import ledchain as l; l.SK6812, l.SK6812_SPI, l.LC8822; print(l.__version__, l.__file__)"
    )
    output = run(sys.executable, "-c", script, cwd=lib)
    assert output.split() == [TAG, str(lib / "ledchain" / "__init__.py")]


@pytest.fixture(scope="module")
def circups_data(repo, tmp_path_factory):
    """The release's own bundle, where circup would have unpacked it."""
    built, data = tmp_path_factory.mktemp("bundles"), tmp_path_factory.mktemp("data")
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    run(".github/bundle.sh", built, "--ignore", "mpy", cwd=repo, PATH=path)
    entries = json.loads((built / f"circuitpython-ledchain-{TAG}.json").read_text())
    assert entries["ledchain_canvas"]["dependencies"] == ["ledchain"]
    folder, key = data / "circup", "owner/CircuitPython_ledchain"
    archive = built / f"circuitpython-ledchain-py-{TAG}.zip"
    shutil.unpack_archive(archive, folder / "owner" / "circuitpython-ledchain-py")
    (folder / "bundle_config.json").write_text(json.dumps({"ledchain": key}))
    (folder / "circup.json").write_text(json.dumps({key: [TAG]}))
    return data


@pytest.mark.parametrize("wanted", [["ledchain"], ["ledchain_canvas", "ledchain"]], ids=str)
def test_circup_installs_either_from_the_releases_bundle(circups_data, tmp_path, wanted):
    (tmp_path / "boot_out.txt").write_text(
        "Adafruit CircuitPython 10.0.0 on 2025-10-01; Raspberry Pi Pico with rp2040\n"
        "Board ID:raspberry_pi_pico\n"
    )
    circup = shutil.which("circup", path=sysconfig.get_path("scripts"))
    command = [circup, "--offline", "--path", tmp_path, "install", "--py", wanted[0]]
    run(*command, cwd=tmp_path, XDG_DATA_HOME=str(circups_data), XDG_CACHE_HOME=str(circups_data))
    lib = tmp_path / "lib"
    installed = {path.relative_to(lib).as_posix() for path in lib.rglob("*") if path.is_file()}
    assert installed == set().union(*map(files_of, wanted))
