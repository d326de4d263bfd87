"""Time and heap on real CircuitPython firmware, in an emulated RP2040 and SAMD21."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

from tests.firmware import decode, kmk
from tests.firmware.boards import PICO, SAMD21
from tests.firmware.rp2 import SIGNALS
from tests.rig import readme_example

_PEERS = ["neopixel", "neopixel_spi", "adafruit_dotstar", "adafruit_neopxl8", "adafruit_pioasm"]
_SPI = "busio.SPI(board.GP2, board.GP3)"
# For each class: its port, then Adafruit's module, class and port.
_CLASSES = {
    "SK6812": ("board.GP0", "neopixel", "NeoPixel", "board.GP0"),
    "SK6812_PIO": ("board.GP0", "neopixel", "NeoPixel", "board.GP0"),
    "SK6812_SPI": (_SPI, "neopixel_spi", "NeoPixel_SPI", _SPI),
    "LC8822": (_SPI, "adafruit_dotstar", "DotStar", "board.GP2, board.GP3"),
}
_GAMMA, _LIMIT = "gamma=2.2", "max_milliamps=800"
# For each row: the options, how a frame is drawn, and the classes that have those options.
_SINGLE_WIRE = list(_CLASSES)[:3]
_ROWS = {
    "ledchain": ("", "set_each", _CLASSES),
    "limit": (_LIMIT, "set_each", _CLASSES),
    "gamma": (_GAMMA, "set_each", _CLASSES),
    "gamma, limit": (f"{_GAMMA}, {_LIMIT}", "set_each", _CLASSES),
    "gamma, a fade": (_GAMMA, "fade", _CLASSES),
    "gamma, dither": (f"{_GAMMA}, dither=3", "set_each", _CLASSES),
    "gamma, limit, dither": (f"{_GAMMA}, {_LIMIT}, dither=3", "set_each", _CLASSES),
    "hd, gamma": (f"hd=True, {_GAMMA}", "set_each", ["LC8822"]),
    "hd, gamma, limit": (f"hd=True, {_GAMMA}, {_LIMIT}", "set_each", ["LC8822"]),
    "RGBW": ("bpp=4", "set_each", _SINGLE_WIRE),
    "RGBW, white_from_rgb": ("bpp=4, white_from_rgb=True", "set_each", _SINGLE_WIRE),
    "RGBW, a tint": ("bpp=4, white_from_rgb=(255, 190, 120)", "set_each", _SINGLE_WIRE),
}


def _source_of(script):
    return Path(__file__).with_name(script).read_text()


def _run(script, ending, **options):
    """Each run gets a fresh board, so that none pays for another's garbage."""
    return PICO.run(_source_of("on_board_timing.py") + _source_of(script) + ending, **options)


def _mean_and_worst(times_ms):
    return f"{mean(times_ms):.1f}, {max(times_ms):.1f}"


def _laps_ms(run):
    return [(after - before) / 1e6 for before, after in zip(run.laps_ns, run.laps_ns[1:])]


def _frame_ms(module, driver, port, options="", draw="set_each", n="N", brightness=0.5):
    chain = f"{driver}({port}, {n}, brightness={brightness}, auto_write=False, {options})"
    ending = (
        f"import busio\nfrom {module} import {driver}\ntime_frames(frame_of({chain}, {draw}), 30)"
    )
    return _mean_and_worst(_laps_ms(_run("on_board.py", ending, libraries=_PEERS)))


def frame_times():
    """Milliseconds to set each of 300 LEDs and show: the mean and the worst."""
    yield "", *_CLASSES
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        yield "Adafruit's", *pool.map(lambda each: _frame_ms(*each[1:]), _CLASSES.values())
        runs = {
            (row, name): pool.submit(_frame_ms, "ledchain", name, _CLASSES[name][0], options, draw)
            for row, (options, draw, names) in _ROWS.items()
            for name in names
        }
    for row in _ROWS:
        yield row, *(runs[row, name].result() if (row, name) in runs else "" for name in _CLASSES)


def eight_strands():
    """Milliseconds to show 8 strands of 300 LEDs: the mean and the worst."""
    yield "Driver", "show()"
    for module, driver, options in (
        ("adafruit_neopxl8", "NeoPxl8", ""),
        ("ledchain", "SK6812_PIO", "strands=8"),
        ("ledchain", "SK6812_PIO", f"strands=8, {_GAMMA}"),
    ):
        frame_ms = _frame_ms(module, driver, "board.GP0", options, "nothing", "8 * N")
        yield f"{driver}({options})", frame_ms


def whole_frames():
    """Milliseconds to store a frame from bytes and show it, and the chain's heap in kilobytes."""
    yield "Chain", "p[:] = data", "set_frame", "Heap"
    for driver, n, options, brightness in (
        ("SK6812_PIO", 2400, "strands=8", 1),
        ("SK6812_PIO", 2400, "strands=8", 0.5),
        ("SK6812_PIO", 2400, f"strands=8, {_GAMMA}, max_milliamps=5000", 0.5),
        ("LC8822", 144, "baudrate=16_000_000", 1),
    ):
        port = _CLASSES[driver][0]
        times_ms = [
            _frame_ms("ledchain", driver, port, options, draw, n, brightness)
            for draw in ("set_slice", "set_frame")
        ]
        chain = f"{driver}({port.replace(_SPI, 'spi')}, {n}, brightness={brightness}, {options})"
        heap_bytes = PICO.heap_bytes(f"from ledchain import {driver}", chain, frame_bytes=3 * n)
        yield chain, *times_ms, f"{heap_bytes / 1024:.1f}"


def _effect(effect, width, height, options):
    ending = f"""
from ledchain import SK6812_PIO
pixels = SK6812_PIO(board.GP0, {width * height}, auto_write=False, {options})
time_frames({effect}(pixels, {width}, {height}), {3 if "adafruit" in effect else "FRAMES"})
"""
    peers = ["adafruit_fancyled", "adafruit_pixel_framebuf", "adafruit_framebuf"]
    font = {"font5x8.bin": bytes([5, 8]) + bytes([0x3E, 0x41, 0x49, 0x41, 0x22]) * 256}
    run = _run(
        "on_board_canvas.py", ending, libraries=[*peers, "adafruit_led_animation"], files=font
    )
    return _mean_and_worst(_laps_ms(run))


def canvas_effects():
    """Milliseconds to draw and show a frame on SK6812_PIO: the mean and the worst."""
    effects = ["rainbow", "comet", "text", "lava"]
    yield "", "", *effects
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for width, height, options, count in (
            (32, 8, f"{_GAMMA}, max_milliamps=1500", 4),
            (50, 48, "strands=8", 2),
            (50, 48, f"strands=8, {_GAMMA}, max_milliamps=5000", 2),
        ):
            for prefix in "", "adafruits_":
                runs = [
                    pool.submit(_effect, prefix + effect, width, height, options)
                    for effect in effects[:count]
                ]
                name = f"{width} x {height}, {options}"
                yield name, "Adafruit's" if prefix else "Canvas", *(run.result() for run in runs)


def a_long_show():
    """A show that goes on, with gamma and the limit. Times are the mean and the worst in ms."""
    yield "", ""
    ending = f"""
from ledchain import SK6812_PIO
other_things = bytearray(3500)
pixels = SK6812_PIO(board.GP0, 2400, strands=8, auto_write=False, {_GAMMA}, max_milliamps=5000)
time_frames(in_turn(pixels, 50, 48), 90)
"""
    laps_ms = _laps_ms(_run("on_board_canvas.py", ending))
    for k, effect in enumerate(("a rainbow", "then a comet", "then another palette")):
        own_ms = [lap_ms for step, lap_ms in enumerate(laps_ms) if step // 10 % 3 == k]
        yield f"50 x 48 with 3.5 KB of other things: {effect}", _mean_and_worst(own_ms)
    program = f"""{SIGNALS}
import gc
from ledchain import SK6812_PIO
from ledchain_canvas import RAINBOW, Canvas, Palette, grid
pixels = SK6812_PIO(board.GP0, 256, {_GAMMA}, max_milliamps=1500)
canvas, hues = Canvas(pixels, grid(16, 16, zigzag=True)), bytes(range(256))
for frame in canvas.frames(60, seconds=2):
    record.value = frame > 2
    canvas.paint(hues, RAINBOW, frame)
record.value = False
gc.collect()
before = gc.mem_alloc()
canvas.paint(hues, RAINBOW, 1)
canvas.show()
print(gc.mem_alloc() - before)
gc.collect()
before = gc.mem_alloc()
palettes = [Palette([(k, k + 20, k + 40), 0xFFFFFF]) for k in range(20)]
for palette in palettes:
    canvas.paint(hues, palette)
gc.collect()
print((gc.mem_alloc() - before) // 20)
"""
    run = PICO.run(program)
    intervals_ms = decode.intervals_ms(run.recordings[0], 0)
    yield "16 x 16 rainbow at 60 frames a second, on the wire", _mean_and_worst(intervals_ms)
    yield "Its garbage for each frame, bytes", run.lines[-2]
    yield "Heap for each further palette, bytes", run.lines[-1]


def _tree_light(k):
    radius, angle = (500 - k) / 400, k / 4
    return f"{radius * math.cos(angle):.9f},{radius * math.sin(angle):.9f},{k / 170:.9f}\n"


_TREE = "".join(map(_tree_light, range(500)))


def _formula_row(effect, shape, is_paced):
    def drawing_ms(start, frames):
        files = {"tree.csv": _TREE.encode(), "loops.py": _source_of("on_board_loops.py").encode()}
        run = _run(
            "on_board_formulas.py", f"{start}time_drawing(canvas, draw, {frames}, lap)", files=files
        )
        return _laps_ms(run)[::2]

    start = f"from effects import {effect}\ncanvas = {shape}()\ndraw = {effect}(canvas)\n"
    planning_ms, *frames_ms = drawing_ms(start, 32)
    loop = (
        f"import loops\ncanvas = {shape}()\ndraw = loops.as_a_loop(canvas, loops.plain_{effect})\n"
    )
    worst_interval = ""
    if is_paced:
        paced = "for k in canvas.frames(40, seconds=2):\n draw(k)\n record.value = k > 2"
        [recording] = _run("on_board_formulas.py", SIGNALS + start + paced).recordings
        worst_interval = f"{max(decode.intervals_ms(recording, 0)):.1f}"
    loop_ms = drawing_ms(loop, 2)[-1]
    return _mean_and_worst(frames_ms), f"{loop_ms:.0f}", f"{planning_ms:.0f}", worst_interval


def formulas():
    """Milliseconds to draw a frame, with no show. All but the wall have gamma and the limit."""
    yield "", "Mean and worst", "As a loop", "Planning", "Worst interval at 40 a second"
    rows = [
        ("plasma", "panel", True),
        ("spiral", "disc", True),
        ("splash", "keyboard", True),
        ("colorwaves", "panel", False),
        ("pacifica", "panel", False),
        ("plane", "tree", False),
        ("clouds", "tree", False),
        ("plasma", "wall", False),
    ]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for (effect, shape, _), figures in zip(
            rows, pool.map(lambda row: _formula_row(*row), rows)
        ):
            yield f"{effect} on a {shape}", *figures


def keyboard():
    """How long the ripple recipe holds KMK's loop. A turn of over 15 ms has collected garbage."""
    yield "Keys a second", "Its longest step, ms", "Collections a second", "The longest, ms"
    for rate in (0, 10) if kmk.FOLDER else ():
        laps_ms = _laps_ms(kmk.type_on_the_ripple_recipe(list(range(1, 1 + 3 * rate)), seconds=3))
        step_ms = max(lap_ms for lap_ms in laps_ms[::2] if lap_ms < 15)
        collections = sum(lap_ms >= 15 for lap_ms in laps_ms)
        yield rate, f"{step_ms:.1f}", f"{collections / 3:.0f}", f"{max(laps_ms):.0f}"


def imports():
    """Bytes of heap that each import takes, after SK6812_PIO and the one before it."""
    program = "from ledchain import SK6812_PIO\n"
    for module in "ledchain_canvas", "ledchain_canvas.formulas":
        program += f"before = heap_bytes()\nimport {module}\nprint(heap_bytes() - before)\n"
    yield "ledchain_canvas", "formulas"
    yield PICO.run(_source_of("on_board_timing.py") + program).lines[-2:]


def first_program():
    """The README's program."""
    program = f"""import gc
gc.collect()
before = gc.mem_alloc()
{readme_example()}
gc.collect()
print(gc.mem_alloc() - before)
import time
start_ns = time.monotonic_ns()
dir(parts)
print((time.monotonic_ns() - start_ns) // 1_000_000)
"""
    yield "Heap, bytes", "dir(parts), ms"
    yield PICO.run(program).lines[-2:]


def heap():
    """Kilobytes of heap for 60 LEDs, with the imports."""
    yield "", *_CLASSES

    def kilobytes(module, driver, port, options=""):
        chain = f"{driver}({port.replace(_SPI, 'spi')}, 60, brightness=0.5, {options})"
        return f"{PICO.heap_bytes(f'from {module} import {driver}', chain, _PEERS) / 1024:.1f}"

    yield "Adafruit's", *(kilobytes(*peer) for _, *peer in _CLASSES.values())
    for row, light in ("ledchain", ""), ("gamma, limit", "gamma=2.2, max_milliamps=200"):
        yield row, *(kilobytes("ledchain", name, _CLASSES[name][0], light) for name in _CLASSES)


def smallest_boards():
    """Bytes of heap that are left on a SAMD21, with 8 LEDs and a named part."""
    yield "Chain", "In code.py", "In a module"

    def left(driver, options, in_module):
        try:
            return SAMD21.light_up(driver, options, in_module=in_module).lines[-1]
        except MemoryError:
            return "does not fit"

    for driver, options in (
        ("SK6812", "part=parts.WS2812B"),
        ("SK6812", "part=parts.SK6812_EC20"),
        ("SK6812", "part=parts.WS2812B, max_milliamps=100"),
        ("SK6812", "part=parts.WS2812B, gamma=2.2"),
        ("LC8822", "part=parts.APA102"),
        ("SK6812_SPI", "part=parts.WS2812B"),
    ):
        yield f"{driver}, {options}", *(left(driver, options, way) for way in (False, True))
    yield "Free on the drive, with a code.py", SAMD21.run("pass").free_drive_bytes, ""
