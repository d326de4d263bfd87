"""The canvas against a plain loop, on numpy and on the real ulab, with the same bytes from both."""

import re
import subprocess
import sys

import pytest

from .. import runtimes
from .interpreters import (
    INTERPRETER,
    needs_large_board,
    run_on_large_board,
)

SCRIPT = runtimes.SCRIPTS / "canvas.py"


@pytest.fixture(scope="module")
def on_numpy():
    return runtimes.run_on_cpython(SCRIPT).splitlines()


def test_on_numpy(on_numpy):
    assert len(set(on_numpy)) > 100


@needs_large_board
@pytest.mark.parametrize(
    "firmware", ["", "del bitmapfilter.blend", "bitmapfilter.cell_mask = 63"], ids=repr
)
def test_on_ulab(tmp_path, on_numpy, firmware):
    script = tmp_path / "canvas.py"
    script.write_text(
        f"import bitmapfilter\n{firmware}\n{SCRIPT.read_text()}print(bitmapfilter.calls > 99)"
    )
    assert run_on_large_board(script).splitlines() == [*on_numpy, str(not firmware)]


@needs_large_board
def test_no_operation_allocates_a_frame_even_at_its_first_use():
    lines = run_on_large_board(runtimes.SCRIPTS / "canvas_allocation.py").splitlines()
    assert len(lines) == 13
    for line in lines:
        _, small_bytes, large_bytes = line.split()
        assert int(large_bytes) - int(small_bytes) < (48**2 - 36**2) / 2, line


@needs_large_board
def test_palettes_share_two_grids():
    lines = run_on_large_board(runtimes.SCRIPTS / "palettes.py").splitlines()
    # Twenty in turn, and then two, four and five in each frame. A palette is three tables.
    assert lines == ["3 2", "0 2", "0 2", "15 2"]


@needs_large_board
def test_a_canvas_with_no_room_for_its_look_up_warns_and_paints(tmp_path):
    script = tmp_path / "no_room.py"
    script.write_text("""
import ledchain.blend, ledchain_canvas, wire
ledchain.blend.Bitmap = lambda *_: bytearray(1 << 29)
canvas = ledchain_canvas.Canvas(ledchain.SK6812(wire.Wire(), 1))
print("made")
canvas.paint([0], ledchain_canvas.RAINBOW)
print(canvas[0])
""")
    warning, *others = run_on_large_board(script).splitlines()
    assert "slow loop" in warning and others == ["made", "(255, 0, 0)"]


@pytest.mark.skipif(not INTERPRETER, reason="no MicroPython for this Python")
def test_a_board_with_no_ulab_is_told_so():
    command = [INTERPRETER, "-c", "import ledchain_canvas"]
    result = subprocess.run(command, cwd=runtimes.ROOT, capture_output=True, text=True)
    assert "ImportError: ledchain_canvas needs ulab" in result.stdout + result.stderr


def test_a_computer_with_no_numpy_is_told_so():
    command = [
        sys.executable,
        "-c",
        "import sys; sys.modules['numpy'] = None; import ledchain_canvas",
    ]
    result = subprocess.run(command, cwd=runtimes.ROOT, capture_output=True, text=True)
    assert 'pip install "circuitpython-ledchain[canvas]"' in result.stderr


@pytest.fixture(scope="module")
def formulas_on_numpy():
    lines = runtimes.run_on_cpython(runtimes.SCRIPTS / "formulas.py").splitlines()
    assert len(set(lines)) > 120
    return lines


# Unlike this ulab, the firmware's takes an int from 32768 on for a float.
WITH_NO_BITMAP = """
del bitmapfilter.blend, displayio.Bitmap
from ledchain_canvas.formulas import _steps
def copy_as_the_firmware_does(source, target, copy=_steps.copy):
    copy(float(source) if isinstance(source, int) and source > 32767 else source, target)
_steps.copy = copy_as_the_firmware_does
"""


@needs_large_board
@pytest.mark.parametrize(
    "firmware", ["", "del bitmapfilter.blend", WITH_NO_BITMAP], ids=["all", "no blend", "no Bitmap"]
)
def test_formulas_on_ulab(tmp_path, formulas_on_numpy, firmware):
    script = tmp_path / "formulas.py"
    source = (runtimes.SCRIPTS / "formulas.py").read_text()
    script.write_text(f"import bitmapfilter, displayio\n{firmware}\n{source}")
    assert run_on_large_board(script).splitlines() == formulas_on_numpy


@needs_large_board
def test_a_plain_program_loads_no_formulas_messages_or_further_fonts(tmp_path):
    script = tmp_path / "plain.py"
    script.write_text("""
import sys, ledchain, wire
from ledchain_canvas import RAINBOW, Canvas, grid
canvas = Canvas(ledchain.SK6812(wire.Wire(), 4), grid(2, 2, zigzag=True))
canvas.paint(bytes(4), RAINBOW, brightness=0.5, mode="add")
canvas.draw(canvas.from_text("Hi~", 1))
canvas.show()
print(*sys.modules)
""")
    loaded = run_on_large_board(script)
    assert "_painting" in loaded
    assert not re.search("formulas|_shape|_points|_errors|_read|_font_|_mistakes|_stops", loaded)


def test_a_board_with_no_filter_is_not_warned_of_room_for_it(tmp_path):
    def with_no_room_to_compile_blend(source):
        return "raise MemoryError" if "class FrameLookUp" in source else source

    script = tmp_path / "script.py"
    script.write_text("""
import bitmapfilter, wire
del bitmapfilter.blend
from ledchain import SK6812
from ledchain_canvas import Canvas
Canvas(SK6812(wire.Wire(), 100, gamma=2)).show()
print("shown")
""")
    assert run_on_large_board(script, with_no_room_to_compile_blend).splitlines() == ["shown"]
