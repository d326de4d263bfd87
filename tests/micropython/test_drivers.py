"""The library on a board's interpreter: the same bytes, no garbage, and no cold code."""

import ast
import collections
import inspect
import re

import adafruit_pixelbuf
import pytest

from .. import runtimes
from .interpreters import (
    needs_large_board,
    needs_small_board,
    run_on_large_board,
    run_on_small_board,
)

needs_mpy_cross = pytest.mark.skipif(not runtimes.MPY_CROSS, reason="no mpy-cross for this machine")
SMALL = pytest.param(run_on_small_board, marks=needs_small_board, id="small")
LARGE = pytest.param(run_on_large_board, marks=needs_large_board, id="large")


@pytest.mark.parametrize("run", [SMALL, LARGE])
def test_the_same_bytes_as_on_cpython(run):
    script = runtimes.SCRIPTS / "scenarios.py"
    arguments = ["no PIO"] if run is run_on_small_board else []
    expected = runtimes.run_on_cpython(script, *arguments).splitlines()
    assert sum(line.startswith("frame") for line in expected) > 400
    assert run(script).splitlines() == expected


@pytest.mark.parametrize("run", [SMALL, LARGE])
def test_show_allocates_nothing_that_grows_with_the_chain(run):
    lines = run(runtimes.SCRIPTS / "allocation.py").splitlines()
    assert len(lines) == (14 if run is run_on_small_board else 18)  # only one has a PIO
    for line in lines:
        *_, short_bytes, long_bytes = line.split()
        assert int(long_bytes) <= int(short_bytes) + 64, line


NO_ROOM_AFTER = """
blend = bitmapfilter.blend
def blend_until_full(*images):
    if bitmapfilter.calls >= 5:
        raise MemoryError
    blend(*images)
bitmapfilter.blend = blend_until_full
"""


@needs_large_board
@pytest.mark.parametrize(
    ("firmware", "blends", "warnings"),
    [
        ("", "many", 0),
        ("bitmapfilter.cell_mask = 63", "few", 0),
        ("del bitmapfilter.blend", "few", 0),
        ("import displayio; displayio.Bitmap = lambda *_: bytearray(1 << 29)", "few", 11),
        (NO_ROOM_AFTER, "few", 11),
    ],
    ids=["as it is", "masked", "missing", "no heap", "no heap halfway"],
)
def test_the_fast_look_up_and_its_fallback_send_the_same_bytes(
    tmp_path, firmware, blends, warnings
):
    source = runtimes.SCRIPTS / "look_up.py"
    script = tmp_path / "look_up.py"
    ending = "print('many' if bitmapfilter.calls > 99 else 'few')"
    script.write_text(f"import bitmapfilter\n{firmware}\n{source.read_text()}{ending}")
    expected = [*runtimes.run_on_cpython(source).splitlines(), blends]
    lines = run_on_large_board(script).splitlines()
    assert [line for line in lines if "slow loop" not in line] == expected
    assert len(lines) == len(expected) + warnings  # one for each look-up that the script makes


@needs_large_board
def test_the_fast_look_up_takes_its_heap_with_the_setting(tmp_path):
    script = tmp_path / "early.py"
    script.write_text("""
import bitmapfilter, ledchain, wire
pixels = ledchain.SK6812(wire.Wire(), 400, auto_write=False)
pixels.gamma = 2.2
ledchain.blend.Bitmap = ledchain.blend.bytearray = None
bitmapfilter.calls = 0
pixels.show()
print(bitmapfilter.calls)
""")
    assert run_on_large_board(script).split() == ["1"]


@needs_large_board
def test_the_same_bytes_with_ulab_and_the_python_pixelbuf(tmp_path):
    """As on a Swan R5."""
    script, source = tmp_path / "swan.py", runtimes.SCRIPTS / "scenarios.py"
    script.write_text(f"""
import sys
class Module: pass
names, sys.modules["adafruit_pixelbuf"] = {{}}, Module
exec({inspect.getsource(adafruit_pixelbuf)!r}, names)
Module.PixelBuf = names["PixelBuf"]
{source.read_text()}""")
    assert run_on_large_board(script) == runtimes.run_on_cpython(source)


@needs_large_board
def test_set_frame_takes_ulabs_arrays_and_writes_the_store(tmp_path):
    script = tmp_path / "arrays.py"
    script.write_text("""
import adafruit_pixelbuf, ledchain, wire
from ulab import numpy
pixels = ledchain.SK6812(wire.Wire(lambda frame: print(list(frame))), 2, brightness=0.5)
pixels.set_frame(bytes(6))
del adafruit_pixelbuf.PixelBuf.__setitem__
values = numpy.array(range(0, 24, 2), dtype=numpy.uint8)
for data in values[:6], values[::2], values.reshape((2, 6))[:, 2::-1], values, values[:6] * 1.0:
    try:
        pixels.set_frame(data)
    except (TypeError, ValueError) as error:
        print(type(error).__name__, pixels[0])
""")
    assert run_on_large_board(script).splitlines()[1:] == [
        "[1, 0, 2, 4, 3, 5]",
        "[2, 0, 4, 8, 6, 10]",
        "[1, 2, 0, 7, 8, 6]",
        "ValueError (4, 2, 0)",
        "TypeError (4, 2, 0)",
    ]


class Interruptible(ast.NodeTransformer):
    """Calls ``before_statement``, a built-in of the script, before each statement of a function."""

    def visit_FunctionDef(self, function):
        for node in list(ast.walk(function)):
            for block in ("body", "orelse"):
                statements = getattr(node, block, None)
                if isinstance(statements, list):
                    call = ast.parse("before_statement()").body[0]
                    statements[:] = [each for old in statements for each in (call, old)]
        return function


@pytest.mark.slow
@needs_large_board
def test_an_error_before_each_statement_costs_only_that_frame_or_setting():
    script = runtimes.SCRIPTS / "interrupted.py"
    lines = run_on_large_board(
        script, lambda source: ast.unparse(Interruptible().visit(ast.parse(source)))
    ).splitlines()
    lines = [line for line in lines if "no room for the fast" not in line]
    assert len(lines) == 6 and all(int(line) > 30 for line in lines), lines


@needs_small_board
def test_a_full_heap_refuses_a_setting_and_still_blanks():
    lines = run_on_small_board(runtimes.SCRIPTS / "full_heap.py").splitlines()
    assert lines == ["[True, True, True, True] dark"] * 4


@needs_large_board
def test_a_chain_ends_dark_when_its_light_has_no_memory(tmp_path):
    script = tmp_path / "no_memory.py"
    script.write_text("""
import ledchain, wire
def no_room(*_):
    raise MemoryError
rgbw = {"gamma": 2, "bpp": 4, "white_from_rgb": True}
for options in {"max_milliamps": 99}, {"gamma": 2, "dither": 2}, rgbw:
    pixels = ledchain.SK6812(wire.Wire(lambda frame: print(len(frame), any(frame))), 2, **options)
    pixels.fill(0xFFFFFF)
    pixels._light[1][0].apply = no_room
    try:
        with pixels:
            pixels.show()
    except MemoryError:
        print("lost a frame")
""")
    assert run_on_large_board(script).splitlines() == [
        line for size in (6, 6, 8) for line in (f"{size} True", f"{size} False", "lost a frame")
    ]


@needs_small_board
def test_a_with_block_can_end_on_a_full_heap(tmp_path):
    script = tmp_path / "exit.py"
    script.write_text("""
import ledchain, micropython, wire
pixels = ledchain.SK6812(wire.Wire(), 2)
pixels.deinit = micropython.heap_unlock
with pixels:
    micropython.heap_lock()
print("ended")
""")
    assert run_on_small_board(script).split() == ["ended"]


@needs_large_board
def test_spi_symbols_come_from_a_loop_when_ulab_has_no_room(tmp_path):
    script = tmp_path / "no_room.py"
    script.write_text("""
import ledchain._encoders_ulab, wire
def no_room(*_):
    print("tried")
    raise MemoryError
ledchain._encoders_ulab.SymbolEncoder = no_room
ledchain.SK6812_SPI(wire.Wire(lambda data: print(data.hex().strip("0"))), 1).fill(0x0F8001)
""")
    tried, warning, frame = run_on_large_board(script).splitlines()
    assert (tried, "slow loop" in warning, frame) == ("tried", True, "e88888888888eeee8888888e")


@needs_large_board
def test_pio_frames_are_never_torn_or_cut():
    assert run_on_large_board(runtimes.SCRIPTS / "background.py").splitlines() == [
        "As fast as they come",
        "show has returned",
        *(f"sent {green}" for green in (1, 2, 3, 4, 5, 0)),
        "Before a sleep",
        "sent 6",
        "The end of code.py",
        "sent 7",
        "No DMA channel, and then one",
        "SK6812_PIO found no free DMA channel",
        "sent 0",
        "Slots of atexit: 1",
    ]


@needs_large_board
def test_a_failure_leaves_no_bus_locked_and_no_pin_claimed():
    assert run_on_large_board(runtimes.SCRIPTS / "ports.py").splitlines() == [
        *["KeyboardInterrupt() False"] * 2,
        "RuntimeError('the SPI bus stayed locked for a True 1.0",
        "RuntimeError('the SPI bus was deinitialized. ",
        "OSError(5,)",
        "RuntimeError('the bus cannot write ([Errno 5] False",
        "2 True",
        "KeyboardInterrupt() 0",
        "[0, 0, 0] 2",
        "None 0",
    ]


@needs_large_board
def test_a_native_pixelbuf_keeps_its_own_methods_and_ulab_is_used(tmp_path):
    script = tmp_path / "overrides.py"
    script.write_text("""
import sys, adafruit_pixelbuf, ledchain, wire
for cls in ledchain.SK6812, ledchain.SK6812_SPI, ledchain.SK6812_PIO, ledchain.LC8822:
    while cls is not adafruit_pixelbuf.PixelBuf:
        print(*cls.__dict__)
        cls = cls.__bases__[0]
ledchain.LC8822(wire.Wire(), 60, hd=True).show()
print(sys.modules["ledchain._words"].new_words.__name__)
print(*sys.modules)
""")
    names = set(run_on_large_board(script).split())
    assert {"_transmit", "ledchain._channels_ulab", "UlabWords"} <= names
    assert "ledchain.blend" not in names  # a short chain does not pay for it
    assert not {"__setitem__", "__getitem__", "fill", "show"} & names


def test_parts_suit_the_smallest_boards_namedtuple(monkeypatch):
    fields = []
    namedtuple = collections.namedtuple
    monkeypatch.setattr(collections, "namedtuple", lambda *a: fields.append(a[1]) or namedtuple(*a))
    for name in ("_default_part.py", "_clocked_parts.py"):
        source = (runtimes.ROOT / "ledchain" / name).read_text()
        exec(source, {"__name__": "ledchain.copy", "__package__": "ledchain"})
    assert list(map(type, fields)) == [tuple] * 3


@needs_small_board
def test_one_sk6812_loads_no_cold_code():
    loaded = {
        name.removeprefix("ledchain.")
        for name in run_on_small_board(runtimes.SCRIPTS / "loaded.py").split()
    }
    expected = {"ledchain", "_default_part", "_runtime", "_chain", "_sk6812"}
    assert loaded == expected


@needs_small_board
def test_a_small_board_loads_only_the_family_of_parts_that_is_named(tmp_path):
    script = tmp_path / "named.py"
    script.write_text("""
import sys
from ledchain import parts
for name in "WS2812B", "APA102", "WS2815", "WS2801":
    part = getattr(parts, name, None)
    print(part and part.name, sum(module.endswith("_parts") for module in sys.modules))
""")
    lines = run_on_small_board(script).splitlines()
    assert lines == ["WS2812B 0", "APA102 1", "WS2815 2", "None 2"]


@needs_mpy_cross
def test_the_bundle_leaves_1_kb_of_the_smallest_drive(tmp_path):
    runtimes.compile_bundle(tmp_path)
    # A fresh drive has 58,880 bytes free, with an empty lib folder of 512.
    assert 58_880 + 512 - runtimes.drive_bytes(tmp_path) >= 1024


@needs_small_board
@needs_mpy_cross
def test_the_manuals_files_are_all_that_a_small_board_needs(tmp_path):
    page = (runtimes.ROOT / "docs" / "small_boards.rst").read_text(encoding="utf-8")
    names = set(re.findall(r"\w+", re.search(r"(?s)for name in (.*?); do", page)[1]))
    script = tmp_path / "everything.py"
    script.write_text("""
import sys, board, wire
from ledchain import LC8822, SK6812, parts
board.NEOPIXEL = wire.Wire()
SK6812(board.NEOPIXEL, 2, part=parts.WS2811, brightness=0.5, max_milliamps=9).fill(0xFFFFFF)
LC8822(wire.Wire(), 2, max_milliamps=9).set_frame(memoryview(bytes(6)))
try:
    LC8822(None, 2)
except TypeError:
    print(*[name[9:] or "__init__" for name in sys.modules if name.startswith("ledchain")])
""")
    assert set(run_on_small_board(script).split()) == names
    (lib := tmp_path / "lib").mkdir()
    runtimes.compile_bundle(lib)
    for path in (lib / "ledchain").iterdir():
        if path.stem not in names:
            path.unlink()
    assert 58_880 + 512 - runtimes.drive_bytes(lib) >= 28 * 1024


class WithoutTypes(ast.NodeTransformer):
    def visit_If(self, node):
        is_for_types = getattr(node.test, "id", None) == "TYPE_CHECKING"
        return ast.Pass() if is_for_types else self.generic_visit(node)

    def visit_arg(self, node):
        return ast.arg(node.arg)


@needs_mpy_cross
@pytest.mark.slow
def test_annotations_cost_a_board_nothing(tmp_path):
    for source in [
        *runtimes.ROOT.glob("ledchain/*.py"),
        *runtimes.ROOT.glob("ledchain_canvas/*.py"),
    ]:
        sizes = []
        for transform in (lambda tree: tree, WithoutTypes().visit):
            (tmp_path / "module.py").write_text(
                ast.unparse(transform(ast.parse(source.read_text())))
            )
            sizes.append(len(runtimes.compiled(tmp_path / "module.py", "module.py")))
        assert sizes[0] <= sizes[1] + 4, source  # line numbers may take a byte or two more


@needs_mpy_cross
@pytest.mark.parametrize(
    ("modules", "most_bytes"),
    [("_sk6812", 6750), ("_sk6812 _limit", 8060), ("_lc8822 _bus _clocked_parts", 8430)],
)
def test_what_a_samd21_loads_has_not_grown(modules, most_bytes):
    """Its longest chains just fit. Before you raise a bound, run test_samd21.py on the firmware."""
    names = f"__init__ _runtime _default_part _chain parts {modules}".split()
    files = [f"ledchain/{name}.py" for name in names]
    assert sum(len(runtimes.compiled(runtimes.ROOT / file, file)) for file in files) <= most_bytes
