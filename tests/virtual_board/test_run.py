"""ledchain run."""

import re
import sys

import pytest
from PIL import Image, ImageSequence

from .. import gifs
from ..rig import assert_one_line_error, run_command, run_on_terminal

ENDLESS = """
with ledchain.SK6812(board.ANY_NAME, 2) as pixels:
    for value in range(1, 10**9):
        print("the program's own text")
        pixels[0] = value
"""


@pytest.mark.parametrize(
    ("pixels", "line"),
    [
        ("ledchain.SK6812(board.GP0, 2)", "#010203 #000000"),
        ("ledchain.SK6812(board.NEOPIXEL, 1, bpp=4)", "#01020300"),
        ("ledchain.SK6812(board.D1, 1, pixel_order='RGB')", "#010203"),
        ("ledchain.SK6812_SPI(board.SPI(), 1, part=ledchain.parts.SK6805_EC3210F)", "#010203"),
        ("ledchain.SK6812_PIO(board.GP0, 1, part=ledchain.parts.SK6805_EC3210F)", "#010203"),
        ("ledchain.SK6812_PIO(board.GP0, 3, strands=2)", "#010203 #000000 #000000"),
        ("ledchain.LC8822(busio.SPI(board.SCK, MOSI=board.MOSI), 1, current=9)", "#010203/9"),
        ("__import__('neopixel').NeoPixel(board.D18, 2)", "#010203 #000000"),
        ("__import__('neopixel_spi').NeoPixel_SPI(board.SPI(), 1)", "#010203"),
    ],
)
def test_a_program_needs_no_options(program, pixels, line):
    result = run_command("run", program(f"{pixels}[0] = (1, 2, 3)"), "--colors")
    assert (result.returncode, result.stdout, result.stderr) == (0, line + "\n", "")


def test_an_endless_loop_ends_at_frames(program):
    result = run_command("run", program(ENDLESS), "--colors", "--frames", 2)
    assert (result.returncode, result.stdout) == (0, "#000001 #000000\n#000002 #000000\n")
    assert "own text" in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="no pseudo-terminals")
@pytest.mark.parametrize("signal_name", ["SIGINT", "SIGTERM"])
def test_a_signal_ends_it_and_keeps_the_gif(program, tmp_path, signal_name):
    source = "ledchain.SK6812(board.D1, 1).fill(0xFF0000)\ntime.sleep(50)"
    gif = tmp_path / "out.gif"
    status, screen = run_on_terminal(
        "run", program(source), "--gif", gif, interrupt_at="255;0;0", signal_name=signal_name
    )
    assert status == 0 and "Traceback" not in screen and gif.exists()


@pytest.mark.parametrize(
    ("source", "error"), [("def f(): 1 / 0\nf()", "ZeroDivisionError"), ("def", "SyntaxError")]
)
def test_an_error_shows_the_programs_own_traceback(program, source, error):
    result = run_command("run", program(source))
    assert result.returncode == 1
    assert error in result.stderr and 'code.py", line 2' in result.stderr
    assert "ledchain_tools" not in result.stderr and "runpy" not in result.stderr


def test_modules_beside_the_program_and_buttons(program, tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "palette.py").write_text("ON = 0x0000FF")
    source = """
import palette
button = digitalio.DigitalInOut(board.BUTTON)
button.switch_to_input(digitalio.Pull.UP)
ledchain.SK6812(board.D1, 1).fill(palette.ON * button.value)
"""
    assert run_command("run", program(source), "--colors").stdout == "#0000ff\n"


def test_chains_show_side_by_side_with_their_current(program):
    source = (
        "ledchain.SK6812(board.D5, 2).fill(0xFFFFFF)\nledchain.LC8822(board.SPI(), 3).fill(255)"
    )
    titles, status, _ = run_command("run", program(source)).stdout.splitlines()
    assert " ".join(titles.split()) == "D5: 2 x SK6812MINI-E MOSI: 3 x LC8822-2020-6"
    assert "80 mA" in status and "60 mA" in status


@pytest.mark.parametrize(
    ("layout", "picture"),
    [
        ("serpentine", ["···", "··█"]),
        ("rows", ["···", "█··"]),
        ("columns", ["···", "·█·"]),
        ("columns-serpentine", ["·█·", "···"]),
    ],
)
def test_a_grid(program, layout, picture):
    path = program("ledchain.SK6812(board.D5, 6)[3] = 0xFFFFFF")
    rows = run_command("run", path, "--grid", "3x2", "--layout", layout).stdout.splitlines()[2:]
    assert [row.replace(" ", "") for row in rows] == picture


def test_a_broken_rule_is_shown(program):
    path = program("ledchain.SK6812(board.D5, 1).fill(0x800000)")
    assert (
        "the pulse for a 1 lasts 703 ns"
        in run_command("run", path, "--part", "sk6812-ec3210f").stdout
    )
    assert (
        "the pulse for a 1"
        in run_command("run", path, "--part", "sk6812-ec3210f", "--colors").stderr
    )


def test_a_program_with_no_frame_is_told_so(program):
    assert "show()" in run_command("run", program("ledchain.SK6812(board.D1, 1)")).stderr


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
@pytest.mark.parametrize(
    ("waiting", "words"),
    [
        (
            "key = digitalio.DigitalInOut(board.D6)\nprint('go')\nwhile not key.value: pass",
            "for D6",
        ),
        # Python misses a Ctrl-C that comes just before input() blocks, so "go" comes well after.
        ("import threading\nthreading.Timer(0.5, print, ['go']).start()\ninput()", "still running"),
    ],
)
def test_only_a_program_that_waits_for_no_key_is_asked_about_show(program, waiting, words):
    _, screen = run_on_terminal("run", program(waiting), interrupt_at="go")
    assert words in screen and ("show()" in screen) == (words == "still running")


def test_the_gif_has_the_programs_timing(program, tmp_path):
    # The program brings its own clock, so that the test does not depend on this machine's.
    source = """
now_s = 0
time.monotonic = lambda: now_s
pixels = ledchain.SK6812(board.D1, 1)
for color, seconds in (0xFF0000, 0.1), (0xFFFFFF, 0.004), (0x00FF00, 0.25), (0x0000FF, 0.5):
    pixels.fill(color)
    now_s += seconds
"""
    gif = tmp_path / "out.gif"
    assert run_command("run", program(source), "--gif", gif).returncode == 0
    with Image.open(gif) as image:
        frames = [
            (frame.convert("RGB").getpixel((20, 20)), frame.info["duration"])
            for frame in ImageSequence.Iterator(image)
        ]
    assert frames == [((255, 0, 0), 100), ((0, 255, 0), 250), ((0, 0, 255), 500)]


def test_a_ring_runs_clockwise_from_the_top(program):
    path = program("ledchain.SK6812(board.D5, 4)[1] = 0xFFFFFF")
    rows = run_command("run", path, "--layout", "ring").stdout.splitlines()[2:]
    assert [row.rstrip() for row in rows] == ["  ·", "·   █", "  ·"]
    assert_one_line_error(run_command("run", path, "--layout", "columns"), "--grid")


@pytest.mark.parametrize("options", [["--layout", "ring"], ["--grid", "100x3"], []])
def test_a_wide_picture_loses_no_led(program, options):
    path = program("for pin in 'ABCDE': ledchain.SK6812(getattr(board, pin), 300).fill(255)")
    assert run_command("run", path, *options).stdout.count("█") == 1500


@pytest.mark.skipif(sys.platform == "win32", reason="no pseudo-terminals")
@pytest.mark.parametrize("columns", ["20", "50"])
@pytest.mark.parametrize("options", [[], ["--part", "sk6812-ec3210f"]])
def test_a_narrow_terminal_loses_nothing_of_a_table(columns, options):
    _, screen = run_on_terminal("plan", "--details", *options, COLUMNS=columns)
    narrow, wide = re.sub(r"\x1b\[[\d;]*m", "", screen), run_command("plan", *options).stdout
    assert sorted(re.findall(r"\w", narrow)) == sorted(re.findall(r"\w", wide))


@pytest.mark.parametrize(
    ("white", "sent"), [("True", "#87460078"), ("(255, 190, 120)", "#000000ff")]
)
def test_white_from_rgb_looks_like_the_rgb_colour(program, tmp_path, white, sent):
    gif = tmp_path / "out.gif"
    source = f"""
rgbw = ledchain.SK6812(board.D1, 1, part=ledchain.parts.SK6812_RGBW, white_from_rgb={white})
rgbw[0] = ledchain.SK6812(board.D2, 1)[0] = (255, 190, 120)
"""
    assert run_command("run", program(source), "--gif", gif, "--colors").stdout.split()[0] == sent
    with Image.open(gif) as image:
        image.seek(image.n_frames - 1)
        rgbw, rgb = (image.convert("RGB").getpixel((x_px, 20)) for x_px in (20, 60))
    assert rgbw == rgb != (0, 0, 0)


def test_a_dim_led_is_brighter_than_an_unlit_one_in_a_gif(program, tmp_path):
    gif = tmp_path / "out.gif"
    run_command("run", program("ledchain.LC8822(board.SPI(), 2, current=1)[1] = 1"), "--gif", gif)
    with Image.open(gif) as image:
        unlit, dim = (image.convert("RGB").getpixel((x_px, 20)) for x_px in (20, 40))
    assert dim != unlit and all(a >= b for a, b in zip(dim, unlit))


@pytest.mark.parametrize("n", [1, 72, 144])
def test_a_dotstar_program_shows_each_frame_as_on_a_board(program, n):
    source = f"""
import adafruit_dotstar
dots = adafruit_dotstar.DotStar(board.SCK, board.MOSI, {n}, brightness=0.5)
dots[0] = (200.5, 100, 0, 0.5)
dots.brightness = 1
dots[0] = 0x0000FF
"""
    result = run_command("run", program(source), "--colors")
    firsts = [line.split()[0] for line in result.stdout.splitlines()]
    assert (firsts, result.stderr) == (["#643200/15", "#c86400/15", "#0000ff/31"], "")


def test_neopixel_takes_what_it_takes_on_a_board(program):
    source = """
import neopixel
pixels = neopixel.NeoPixel(board.D1, 2, brightness=0.5)
pixels.fill((10.9, 256 + 20, 30, 40))
pixels[:] = bytes([2, 4, 6, 8, 10, 12])
assert pixels[0] == (2, 4, 6)
"""
    result = run_command("run", program(source), "--colors")
    assert (result.returncode, result.stdout) == (0, "#050a0f #050a0f\n#010203 #040506\n")


def test_an_rgbw_part_can_be_wired(program):
    path = program("ledchain.SK6812(board.D1, 1, bpp=4).fill((1, 2, 3, 4))")
    assert run_command("run", path, "--part", "sk6812-rgbw", "--colors").stdout == "#01020304\n"


STUBBORN = {
    "keypad": "with __import__('keypad').Keys([board.D6], value_when_pressed=False):\n draw()",
    "a thread that stays": "Thread(target=time.sleep, args=[99]).start(); draw()",
    "a thread that draws": "Thread(target=draw).start()",
    "both": "Thread(target=draw).start(); time.sleep(99)",
    "a bare except": "while True:\n try: draw()\n except: time.sleep(0.01)",
}
DRAW = """
from threading import Thread
def draw(pixels=ledchain.SK6812(board.D1, 1)):
    while True:
        pixels.fill(0xFF0000)
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="no pseudo-terminals")
@pytest.mark.parametrize("name", STUBBORN)
def test_frames_and_ctrl_c_end_any_program(program, name):
    path = program(DRAW + STUBBORN[name])
    result = run_command("run", path, "--colors", "--frames", 2)
    assert (result.returncode, result.stdout, result.stderr) == (0, "#ff0000\n" * 2, "")
    status, screen = run_on_terminal("run", path, interrupt_at="255;0;0")
    assert status == 0 and "Traceback" not in screen


@pytest.mark.parametrize(("pause_s", "is_broken"), [(0.05, False), (0, True)])
def test_the_time_between_pio_frames_is_part_of_the_reset(program, pause_s, is_broken):
    source = f"""
pixels = ledchain.SK6812_PIO(board.GP0, 1, part=ledchain.parts.SK6812_MINI_E)
if not {pause_s}:
    time.monotonic = lambda now_s=time.monotonic(): now_s  # as quick as can be
for value in 1, 2, 3:
    pixels.fill(value)
    time.sleep({pause_s})
"""
    result = run_command("run", program(source), "--colors", "--part", "ws2812b")
    assert result.stdout.split() == ["#000001", "#000002", "#000003"]
    assert ("not > 280 us" in result.stderr) == is_broken == ("broken" in result.stderr)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("ledchain.SK6812_PIO(0, 8)", "", "TypeError: pin must be one of the board's pins"),
        ("ledchain.SK6812_PIO('GP0', 8)", "", "TypeError: pin must be one of the board's pins"),
        ("ledchain.SK6812(board.GPO, 8)", "", "did you mean GP0?"),
        ("ledchain.SK6812(board.D1O, 8)", "", "did you mean D10?"),
        ("for _ in 'ab': ledchain.SK6812(board.D5, 8)", "", "D5 in use"),
        (
            "ledchain.SK6812(board.GP1, 8); ledchain.SK6812_PIO(board.GP0, 8, strands=2)",
            "",
            "GP1 in use",
        ),
        (
            "ledchain.SK6812(board.D5, 4).fill(9)",
            "--part sk6812_rgbw",
            "RGBW: give part=parts.SK6812_RGBW",
        ),
        ("ledchain.SK6812_PIO(board.D5, 4).fill(9)", "--part sk6812_rgbw", "the pulse for a 1"),
        (
            "ledchain.SK6812(board.D5, 1).fill(9)",
            "--part apa102",
            "a clock wire, so --part is ignored",
        ),
        ("ledchain.LC8822(board.SPI(), 1).fill(9)", "--part ws2812b", "no clock wire"),
        ("ledchain.SK6812(board.D5, 1).clear()", "", "write fill(0)"),
        ("from ledchain_canvas import Picture; Picture(1).text('a')", "", "Picture.from_text("),
        ("from ledchain import Canvas", "", "Canvas is in ledchain_canvas"),
        ("ledchain.LC8822(board.SPI(), 1).fill((255, 0, 0, 0.5))", "", "set_current"),
        ("ledchain.SK6812(board.D5, 1).max_milliamp = 400", "", "Did you mean max_milliamps?"),
        (
            "button = digitalio.DigitalInOut(board.D5); ledchain.SK6812(board.D5, 1)",
            "",
            "ValueError: D5 in use",
        ),
        ("import signal; signal.raise_signal(signal.SIGINT)", "", "Does it call show()"),
    ],
)
def test_a_mistake_is_named(program, source, options, words):
    assert words in run_command("run", program(source), "--colors", *options.split()).stderr


@pytest.mark.parametrize(
    "source",
    [
        "for _ in 'ab': ledchain.SK6812(board.D5, 1).fill(1)",
        "for _ in 'ab': pixels = ledchain.SK6812_PIO(board.D5, 1); pixels.fill(1)",
        "digitalio.DigitalInOut(board.D5); p = ledchain.SK6812(board.D5, 1); p.fill(1); p.show()",
    ],
)
def test_a_pin_can_be_taken_anew_as_with_blinka(program, source):
    result = run_command("run", program(source), "--colors")
    assert (result.returncode, result.stdout.split()) == (0, ["#000001"] * 2)
    assert result.stderr.count("a board would stop here with 'D5 in use'") == 1


@pytest.mark.skipif(sys.platform == "win32", reason="no pseudo-terminals")
def test_a_loop_with_no_show_is_told_so_while_it_runs(program):
    source = "while True: time.sleep(0.1)"
    _, screen = run_on_terminal("run", program(source), interrupt_at="No frame yet")
    assert "No frame yet. Does the program call show()?" in screen


def test_zigzag_is_another_word_for_serpentine(program):
    path = program("ledchain.SK6812(board.D5, 4)[2] = 0xFFFFFF")
    pictures = [
        run_command("run", path, "--grid", "2x2", "--layout", layout).stdout
        for layout in ("zigzag", "serpentine", "rows")
    ]
    assert pictures[0] == pictures[1] != pictures[2]


def test_a_pin_is_free_again_after_deinit(program):
    source = "for kind in [ledchain.SK6812, ledchain.SK6812_PIO] * 2: kind(board.D5, 1).deinit()"
    assert run_command("run", program(source), "--colors").stdout == "#000000\n" * 4


@pytest.mark.parametrize("options", [{}, {"interlace": True, "include_color_table": True}], ids=str)
def test_a_gif_with_a_clear_ground_leaves_a_trail_as_on_a_board(program, tmp_path, options):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "sprite.gif").write_bytes(gifs.sprite_gif(**options))
    assert run_command("run", program(gifs.PROGRAM)).stderr.splitlines()[:3] == gifs.EXPECTED
