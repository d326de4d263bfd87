"""The library on a board's interpreter: the same bytes, no garbage, and no cold code."""

import ast
import collections
import sys

import pytest

from .. import boards

needs_board = pytest.mark.skipif(
    not boards.INTERPRETER, reason="no MicroPython for this Python: set LEDCHAIN_BOARD_PYTHON"
)
needs_mpy_cross = pytest.mark.skipif(not boards.MPY_CROSS, reason="no mpy-cross for this machine")


@needs_board
def test_the_same_bytes_as_on_cpython():
    script = boards.SCRIPTS / "scenarios.py"
    expected = boards.run_script(script, sys.executable).splitlines()
    assert sum(line.startswith("frame") for line in expected) > 400
    assert boards.run_script(script).splitlines() == expected


@needs_board
def test_show_allocates_nothing_that_grows_with_the_chain():
    lines = boards.run_script(boards.SCRIPTS / "allocation.py").splitlines()
    assert len(lines) == 12
    for line in lines:
        *_, short_bytes, long_bytes = line.split()
        assert int(long_bytes) <= int(short_bytes) + 64, line


@needs_board
def test_a_native_pixelbuf_keeps_its_own_methods(tmp_path):
    script = tmp_path / "overrides.py"
    script.write_text("""
import adafruit_pixelbuf, ledchain
is_pure = hasattr(adafruit_pixelbuf.PixelBuf, "parse_byteorder")
print(is_pure)
for cls in ledchain.SK6812, ledchain.SK6812_SPI, ledchain.LC8822:
    while not is_pure and cls is not adafruit_pixelbuf.PixelBuf:
        print(*cls.__dict__)
        cls = cls.__bases__[0]
""")
    is_pure, *defined = boards.run_script(script).split()
    if is_pure == "True":
        pytest.skip("this interpreter has no native PixelBuf")
    assert "_transmit" in defined
    assert not {"__setitem__", "__getitem__", "fill", "brightness", "show"} & set(defined)


@needs_board
def test_ulab_is_used_where_there_is_one(tmp_path):
    script = tmp_path / "ulab_in_use.py"
    script.write_text("""
import sys
from ledchain import LC8822
from wire import Wire
LC8822(Wire(), 1)
try:
    import ulab
except ImportError:
    ulab = None
print(ulab is not None, "ledchain._ulab" in sys.modules)
""")
    assert boards.run_script(script).split() in (["True", "True"], ["False", "False"])


def test_parts_suit_the_smallest_boards_namedtuple(monkeypatch):
    fields = []
    namedtuple = collections.namedtuple
    monkeypatch.setattr(collections, "namedtuple", lambda *a: fields.append(a[1]) or namedtuple(*a))
    for name in ("_default_part.py", "parts.py"):
        source = (boards.ROOT / "ledchain" / name).read_text()
        exec(source, {"__name__": "ledchain.copy", "__package__": "ledchain"})
    assert list(map(type, fields)) == [tuple] * 3


@needs_board
def test_one_sk6812_loads_no_cold_code():
    loaded = {name.removeprefix("ledchain.") for name in boards.modules_of_one_sk6812()}
    assert loaded - {"_portable.pixelbuf"} == {
        *("ledchain", "_default_part", "_runtime", "_chain", "_sk6812"),
        *("_portable", "_portable.pin"),
    }


class WithoutTypes(ast.NodeTransformer):
    def visit_If(self, node):
        is_for_types = isinstance(node.test, ast.Constant) and node.test.value is False
        return ast.Pass() if is_for_types else self.generic_visit(node)

    def visit_arg(self, node):
        return ast.arg(node.arg)


@needs_mpy_cross
def test_annotations_cost_a_board_nothing(tmp_path):
    for source in (boards.ROOT / "ledchain").rglob("*.py"):
        sizes = []
        for transform in (lambda tree: tree, WithoutTypes().visit):
            (tmp_path / "module.py").write_text(
                ast.unparse(transform(ast.parse(source.read_text())))
            )
            sizes.append(boards.mpy_bytes(tmp_path / "module.py", "module.py"))
        assert sizes[0] <= sizes[1] + 4, source  # line numbers may take a byte or two more
