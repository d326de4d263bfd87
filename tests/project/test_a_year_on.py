"""Each example that moves looks the same after a year, with floats as short as a board's."""

import ast
import re
import shutil

import numpy
import pytest

from ..rig import run_command
from ..runtimes import ROOT

pytestmark = pytest.mark.slow

YEAR_S = 365 * 86400
MOVING = [
    path
    for path in sorted((ROOT / "examples").glob("*.py"))
    if re.search(r"\.frames\(|monotonic", path.read_text())
]

# Each reading of the clock and each sleep moves it on. It jumps once the imports are done.
PRELUDE = """
import math, random, time
now_ns = 0

def short(value):
    if not isinstance(value, float):
        return value
    fraction, exponent = math.frexp(value)
    return math.ldexp(math.trunc(fraction * 2**22), exponent - 22)

def sleep(seconds):
    global now_ns
    now_ns += round(seconds * 1e9)

def monotonic_ns():
    sleep(TICK_S)
    return now_ns

time.sleep, time.monotonic_ns = sleep, monotonic_ns
time.monotonic = lambda: short(monotonic_ns() / 1e9)
time.localtime = lambda: time.gmtime(now_ns // 10**9)
random.seed(1)

from ledchain_canvas import Canvas
frames = Canvas.frames

def later_frames(canvas, per_second=40, **options):
    skipped = 0 if options else round(AGE_S * per_second)
    return (frame + skipped for frame in frames(canvas, per_second, **options))

Canvas.frames = later_frames
"""


class ShortFloats(ast.NodeTransformer):
    def visit_BinOp(self, node):
        return ast.Call(ast.Name("short"), [self.generic_visit(node)], [])


def motion_of(example, age_s, folder):
    """How many of its frames differ from the last, and by how much on average."""
    tree = ShortFloats().visit(ast.parse(example.read_text()))
    last_import = max(k for k, each in enumerate(tree.body) if isinstance(each, ast.ImportFrom))
    tree.body.insert(last_import + 1, ast.parse("sleep(AGE_S)").body[0])
    tick_s = 0 if ".frames(" in example.read_text() else 0.05
    program = f"AGE_S, TICK_S = {age_s}, {tick_s}\n{PRELUDE}{ast.unparse(tree)}"
    (folder / "code.py").write_text(program)
    shutil.copy(ROOT / "examples" / "heart.gif", folder)
    lines = run_command("run", folder / "code.py", "--colors", "--frames", 120).stdout.splitlines()
    frames = numpy.array([list(bytes.fromhex(line.replace("#", ""))) for line in lines])
    changes = abs(numpy.diff(frames, axis=0)).mean(axis=1)
    return len(frames), (changes > 0).sum(), changes.mean()


@pytest.mark.parametrize("example", MOVING, ids=lambda path: path.stem)
def test_it_moves_as_on_the_first_day(example, tmp_path):
    count, changed, mean_change = motion_of(example, 0, tmp_path)
    later_count, later_changed, later_change = motion_of(example, YEAR_S, tmp_path)
    assert count == later_count == 120 and changed > 0
    assert later_changed == pytest.approx(changed, rel=0.15)
    assert mean_change / 2 < later_change < 2 * mean_change  # noise has other patterns by then


@pytest.mark.parametrize(
    "example", sorted((ROOT / "examples").glob("*.py")), ids=lambda path: path.stem
)
def test_no_example_for_a_board_sums_up_floats(example):
    """No clock can make such a sum old, and on a board it stops growing."""
    if "numpy" not in example.stem:
        assert not re.search(r"(?m)^ +\w+ [+-]= .*(\d\.\d|[^/]/[^/])", example.read_text())
