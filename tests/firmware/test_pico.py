"""All four drivers on a Pico, whose emulator has timing and Ctrl-C."""

import io
import re
import subprocess
import sys

import pytest
from PIL import Image

from ledchain import parts

from .. import gifs, runtimes
from ..rig import BLACK, dimmed, readme_example, run_python
from . import decode, kmk
from .board import STAND_INS
from .boards import PICO
from .rp2 import SIGNALS

pytestmark = pytest.mark.firmware
BOARD = PICO

COLORS = [(led * 37 % 256, 255 - led, led * 91 % 256) for led in range(20)]
BOARD_EXAMPLES = [
    path
    for path in sorted((runtimes.ROOT / "examples").glob("*.py"))
    if not re.search(
        "numpy|pytest|service|spi_simpletest|home_assistant|adalight|asyncio|kmk", path.name
    )
]


def setup_for(kind):
    """The start of a program, which gives it ``Driver`` and ``port``."""
    port = "busio.SPI(board.GP2, board.GP3)" if kind in ("SK6812_SPI", "LC8822") else "board.GP0"
    imports = f"import busio, time\nfrom ledchain import {kind} as Driver\n"
    return f"{SIGNALS}{imports}port = {port}\n"


def test_the_fast_look_up_is_exact_and_a_full_heap_does_without_it():
    program = """
import board, gc
from ledchain import SK6812
from ledchain.blend import IS_EXACT
print(IS_EXACT)
pixels = SK6812(board.GP0, 400, auto_write=False)
pixels.fill((255, 128, 0))
SK6812(board.GP1, 1, gamma=2.2).deinit()  # so that its modules are loaded
import warnings
crumbs = [None] * 120
try:
    for k in range(120):
        crumbs[k] = bytearray(1400)
except MemoryError:
    for k in range(0, len(crumbs), 4):  # gaps that are too small for its images of 2400 bytes
        crumbs[k] = None
pixels.gamma = 2.2
print("set")
pixels.show()
crumbs.clear()
print(round(pixels.milliamps))
"""
    is_exact, warning, _, milliamps = PICO.run(program).lines[-4:]
    assert is_exact == "True" and "no room for the fast look-up" in warning
    # 128 becomes 56, and each LED idles at 1 mA and draws 13 mA for a full channel.
    assert int(milliamps) == round(400 * (1 + 13 * 311 / 255))


def test_show_allocates_nothing_that_grows_with_the_chain():
    script = (runtimes.SCRIPTS / "allocation.py").read_text()
    lines = [line for line in PICO.run(STAND_INS + script).lines if "class" in line]
    assert len(lines) == 18
    for line in lines:
        *_, short_bytes, long_bytes = line.split()
        assert int(long_bytes) <= int(short_bytes) + 64, line


def test_nine_effects_in_turn_leave_the_heap_flat():
    program = """
import board, gc
from ledchain import SK6812_PIO
from ledchain_canvas import FOREST, Canvas, grid
import effects as e
pixels = SK6812_PIO(board.GP0, 256, gamma=2.2, max_milliamps=1500)
canvas = Canvas(pixels, grid(16, 16, zigzag=True))
other_things, _ = bytearray(5000), FOREST[0]
nine = e.plasma, e.colorwaves, e.pacifica, e.metaballs, e.fire
nine += e.twinkles, e.splash, e.spiral, e.clouds
for _ in range(3):
    for effect in nine:
        draw = effect(canvas)
        for frame in canvas.frames(seconds=0.1):
            draw(frame)
    gc.collect()
    print(gc.mem_alloc())
"""
    _, second, third = map(int, PICO.run(program).lines[-3:])
    assert abs(third - second) < 300


def test_a_gifs_colours_on_the_canvas():
    program = """
import gifio
from ledchain_canvas import Picture
for use_palette in False, True:
    gif, picture = gifio.OnDiskGif("lib/heart.gif", use_palette=use_palette), Picture(16, 16)
    gif.next_frame()
    picture.draw(gif)
    print(picture[8, 8], picture[0, 0])
    gif.deinit()
"""
    files = {"heart.gif": (runtimes.ROOT / "examples" / "heart.gif").read_bytes()}
    lines = PICO.run(program, files=files).lines[-2:]
    assert lines == ["(239, 16, 57) (0, 0, 0)", "(232, 16, 56) (0, 0, 0)"]


def test_a_gif_with_a_clear_ground_leaves_the_trail_that_run_shows():
    assert (
        PICO.run(gifs.PROGRAM, files={"sprite.gif": gifs.sprite_gif()}).lines[-3:] == gifs.EXPECTED
    )


def test_a_true_colour_file_from_adafruit_imageload():
    program = """
import adafruit_imageload
from ledchain_canvas import Picture
bitmap, converter = adafruit_imageload.load("lib/orange.bmp")
picture = Picture(1)
picture.draw(bitmap, palette=converter)
print(picture[0])
"""
    file = io.BytesIO()
    Image.new("RGB", (1, 1), (255, 130, 0)).save(file, "BMP")
    run = PICO.run(program, libraries=["adafruit_imageload"], files={"orange.bmp": file.getvalue()})
    assert run.lines[-1] == "(255, 130, 0)"


@pytest.mark.parametrize("package", ["ledchain", "ledchain_canvas"])
def test_every_module_loads(package):
    paths = [path.relative_to(runtimes.ROOT) for path in runtimes.ROOT.glob(f"{package}/**/*.py")]
    names = [
        ".".join(path.with_suffix("").parts) for path in sorted(paths) if "init" not in path.name
    ]
    imports = "".join(f"import {name}\n" for name in names)
    assert PICO.run(f"{imports}print('loaded')").lines[-1] == "loaded" and len(names) > 20


def test_mistakes_are_worded_as_on_cpython():
    mistakes = """
from ledchain import SK6812, parts
for mistake in (
    {"part": "ws2812b"}, {"part": parts.APA102}, {"pixel_order": "grb"}, {"bpp": 5},
    {"max_milliamps": 5}, {"gamma": 0}, {"white_balance": 3}, {"dither": 9},
):
    try:
        SK6812(None, 8, **mistake)
    except (TypeError, ValueError) as error:
        print(error)
"""
    expected = run_python("-c", mistakes).stdout.splitlines()[-8:]
    assert PICO.run(mistakes).lines[-8:] == expected != []


def test_a_board_lists_the_parts_and_gives_them_all_to_a_star_import():
    program = """
from ledchain import parts
from ledchain.parts import *
print("WS2815" in dir(parts), WS2815.name, APA102.name)
try:
    parts.WS2812
except AttributeError as error:
    print(error)
"""
    assert PICO.run(program).lines[-2:] == [
        "True WS2815 APA102",
        "ledchain.parts has no 'WS2812'. Write parts.WS2812B",
    ]


def test_one_sk6812_fits_in_12_kb():
    chain = "SK6812(board.GP0, 60, brightness=0.5)"
    assert PICO.heap_bytes("from ledchain import SK6812", chain) <= 12 * 1024


def test_the_wire(kind):
    program = f"""
record.value = True
with Driver(port, 20, brightness=0.6) as pixels:
    pixels[:] = {COLORS}
    pixels.show()
time.sleep(0.002)
record.value = False
"""
    [recording] = PICO.run(setup_for(kind) + program).recordings
    chain = decode.chain_of(kind, recording, n=20)
    lit = [dimmed(color, 0.6) for color in COLORS]
    assert [frame.colors for frame in chain.frames] == [lit, lit, [BLACK] * 20]
    assert chain.violations == []


@pytest.mark.parametrize("light", ["", "dither=2, max_milliamps=20"])
def test_ctrl_c_ends_dark_with_the_port_free(kind, light):
    program = f"""
for _ in range(1000):
    try:
        with Driver(port, 2, {light}) as pixels:
            record.value = True
            ctrl_c.value = True
            while True:
                pixels.fill(0x808080)
    except KeyboardInterrupt:
        ctrl_c.value = False
    time.sleep(0.002)
    record.value = False
    if hasattr(port, "try_lock"):
        assert port.try_lock()
        port.unlock()
"""
    recordings = PICO.run(setup_for(kind) + program).recordings
    assert len(recordings) == 1000
    for recording in recordings:
        chain = decode.chain_of(kind, recording, n=2)
        assert (chain.frames[-1].colors, chain.violations) == ([BLACK] * 2, [])


@pytest.mark.parametrize("light", ["", "gamma=2.2, max_milliamps=900"])
def test_a_full_heap_refuses_settings_and_ends_dark(kind, light):
    program = f"""
pixels = Driver(port, 100, {light})
pixels.fill(0x808080)
ballast, refusals = None, 0
def fill_heap():
    global ballast
    for shift in range(16, -2, -1):
        try:
            while True:
                ballast = (ballast, bytearray(1 << shift)) if shift >= 0 else (ballast,)
        except MemoryError:
            pass
def is_refused(name, value):
    before = getattr(pixels, name)
    try:
        setattr(pixels, name, value)
    except MemoryError:
        return getattr(pixels, name) == before
fill_heap()
assert is_refused("dither", 2) and is_refused("gamma", 2.8)
pixels.wait()
fill_heap()
record.value = True
pixels.deinit()
ballast = None
time.sleep(0.002)
record.value = False
"""
    [recording] = PICO.run(setup_for(kind) + program).recordings
    assert decode.chain_of(kind, recording, n=100).frames[-1].colors == [BLACK] * 100


def test_a_leak_inside_a_with_block_ends_dark(kind):
    lights = [{}, {"brightness": 0.5}, {"max_milliamps": 300}, {"dither": 2, "max_milliamps": 300}]
    lights += [{"gamma": 2.2, "max_milliamps": 300}, {"gamma": 2.2, "dither": 2}]
    if kind == "LC8822":
        lights += [{"hd": True}, {"hd": True, "gamma": 2.2, "max_milliamps": 300}]
    else:
        lights += [{"bpp": 4, "white_from_rgb": (255, 190, 120), "max_milliamps": 300}]
    cases = [(n, light, size) for light in lights for n, size in ((24, 1), (150, 1), (150, 4))]
    program = f"""
{(runtimes.SCRIPTS / "leak.py").read_text()}
for n, light, last_size in {cases}:
    record.value = True
    leak(Driver(port, n, **light), last_size)
    time.sleep(0.002)
    record.value = False
"""
    recordings = PICO.run(setup_for(kind) + program).recordings
    assert len(recordings) == len(cases)
    for recording, (n, light, _) in zip(recordings, cases):
        order = {"pixel_order": "GRBW"} if "bpp" in light else {}
        lit, *_, last = decode.chain_of(kind, recording, n=n, **order).frames
        assert any(map(any, lit.colors)) and not any(map(any, last.colors)), (n, light)


@pytest.mark.parametrize("example", [*BOARD_EXAMPLES, None], ids=lambda path: path and path.stem)
def test_an_example_lights_a_picos_leds_in_spec(example):
    source = example.read_text() if example else readme_example()
    # Whatever board the firmware is for, the program sees a Pico's names.
    as_a_pico = """
import sys
class Pico:
    NEOPIXEL = board.GP0
for k in range(9):
    setattr(Pico, f"GP{k}", getattr(board, f"GP{k}"))
sys.modules["board"] = Pico
record.value = True
"""
    libraries = ["adafruit_led_animation"] * ("led_animation" in source)
    source = source.replace('("heart.gif', '("lib/heart.gif')
    files = {"heart.gif": (runtimes.ROOT / "examples" / "heart.gif").read_bytes()}
    program = SIGNALS + as_a_pico + source + "\nimport time; time.sleep(0.01)"
    run = PICO.run(
        program, libraries=libraries, files=files, record_seconds=5 if "canvas" in source else 2.5
    )
    [recording] = run.recordings
    part = getattr(parts, re.search(r"(?i)part ?= ?parts\.(\w+)", source)[1])
    chain = decode.chain_of("LC8822" if "LC8822(" in source else "SK6812_PIO", recording, part=part)
    assert any(any(map(any, frame.colors)) for frame in chain.frames)
    assert chain.violations == []


def test_the_wands_columns_are_even():
    source = (runtimes.ROOT / "examples" / "ledchain_pov_wand.py").read_text()
    source = source.replace("while True:", "record.value = True\nwhile True:")
    [recording] = PICO.run(SIGNALS + source, record_seconds=1).recordings
    gaps_ms = decode.intervals_ms(recording, decode.SPI_CLOCK)
    in_a_sweep_ms = [gap_ms for gap_ms in gaps_ms if gap_ms < 100]
    assert len(gaps_ms) - len(in_a_sweep_ms) >= 4
    assert max(in_a_sweep_ms) - min(in_a_sweep_ms) < min(in_a_sweep_ms) / 10


def files_in(folder, pattern):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.glob(pattern)}


def frames_of(name, libraries, files, part, seconds):
    source = (runtimes.ROOT / "examples" / f"ledchain_{name}.py").read_text()
    program = SIGNALS + source.replace("\nfrom ledchain", "\nrecord.value = True\nfrom ledchain")
    run = PICO.run(program, libraries=libraries, files=files, record_seconds=seconds)
    chain = decode.chain_of("SK6812_PIO", run.recordings[0], part=part)
    assert chain.violations == []
    return chain.frames


def test_the_asyncio_recipe(tmp_path):
    # Installed apart, since it would hide CPython's own.
    packages = ["adafruit-circuitpython-asyncio", "adafruit-circuitpython-ticks"]
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", tmp_path, *packages]
    subprocess.run(pip, check=True, capture_output=True)
    frames = frames_of("asyncio", [], files_in(tmp_path, "**/*.py"), parts.WS2812B, 3)
    assert frames[0].colors == [(255, 91, 11)] * 8


needs_kmk = pytest.mark.skipif(not kmk.FOLDER, reason="LEDCHAIN_KMK names no clone of KMK")


@needs_kmk
def test_kmk_types_while_a_ripple_runs_from_each_key():
    run = kmk.type_on_the_ripple_recipe([1, 22, 41], seconds=1.6)
    # These are the codes of Q, the semicolon and the space, in USB's usage table.
    assert [line for line in run.lines if "typed" in line] == ["typed 20", "typed 51", "typed 44"]
    chain = decode.chain_of("SK6812_PIO", run.recordings[0], part=parts.SK6812_MINI_E)
    first, *others, last = [frame.colors for frame in chain.frames]
    assert first.index(max(first)) == 1 and last == [BLACK] * 42 and chain.violations == []
    assert all(any(frame[led] != BLACK for frame in others) for led in range(42))
    assert max(42 + 13 * sum(map(sum, frame)) / 255 for frame in others) <= 400


@needs_kmk
def test_the_kmk_recipe_keeps_its_budget():
    frames = frames_of("kmk", ["adafruit_led_animation"], kmk.files(), parts.SK6812_MINI_E, 5)
    drawn_ma = [6 + 13 * sum(map(sum, frame.colors)) / 255 for frame in frames]
    assert 58 < max(drawn_ma) <= 60  # KMK's red would take 84
