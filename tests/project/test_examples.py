"""Each example lights the strip that it names, on the pin in the wiring diagram, as it says."""

import re
import shutil
import textwrap
import time
from contextlib import suppress
from itertools import groupby

import pytest

from ledchain import parts
from ledchain_tools import VirtualSPI
from ledchain_tools._hardware.platforms import virtual_chain

from ..linux.machine import PI_4, PI_5, on
from ..rig import readme_example, run_command
from ..runtimes import ROOT

pytestmark = pytest.mark.slow

SOURCES = {
    path.stem.removeprefix("ledchain_"): path.read_text()
    for path in sorted((ROOT / "examples").glob("ledchain_*.py"))
    # pytest itself runs the first, and test_recipes.py the others.
    if not re.search("pytest|asyncio|kmk|adalight|home_assistant", path.stem)
} | {"README": readme_example()}
FOR_LINUX = {"numpy", "service", "spi_simpletest"}
FOR_A_PICO = {"pio_simpletest", "bring_up", "own_led", "canvas_gif", "canvas_keyboard", "pov_wand"}
NO_SLEEP = "import time; time.sleep = lambda seconds: None\n"


def part_of(name):
    return re.search(r"(?i)part ?= ?parts\.(\w+)", SOURCES[name])[1]


def for_a_pi(source):
    """Changed as its comments say."""
    source = source.replace("SK6812_PIO", "SK6812_SPI").replace("board.GP0", "board.SPI()")
    return source.replace("board.GP2  # on a Pi: board.D6", "board.D6")


@pytest.fixture
def run(tmp_path):
    def run(source, *options, is_right_part=True):
        (tmp_path / "code.py").write_text(source)
        shutil.copy(ROOT / "examples" / "heart.gif", tmp_path)
        result = run_command("run", tmp_path / "code.py", *options)
        assert result.returncode == 0
        assert ("broken" not in result.stdout + result.stderr) == is_right_part
        return result

    return run


def test_no_example_is_missed():
    assert len(SOURCES) + 5 == len(list((ROOT / "examples").glob("*.py"))) > 25


@pytest.mark.parametrize("name", sorted(SOURCES.keys() - FOR_LINUX))
def test_on_a_pico(run, name):
    # A Pico has no board.SPI, and the virtual board would make any name a pin.
    source = SOURCES[name].replace('hasattr(board, "SPI")', "False")
    assert "sys.platform" not in source
    screen = run(NO_SLEEP + source, "--part", part_of(name), "--frames", 3).stdout
    pin = "GP3" if "LC8822(" in source else "NEOPIXEL" if name == "own_led" else "GP0"
    assert re.search(rf"(?m)^{pin}\b.*: \d+ x ", screen) and re.search("[░▒▓█]", screen)
    limit = re.search(r"max_milliamps=(\d+)", source)
    drawn_ma = int(re.search(r"about ([\d,]+) mA", screen)[1].replace(",", ""))
    assert drawn_ma <= (int(limit[1]) if limit else 400)  # what USB leaves for the LEDs


@pytest.mark.parametrize("name", sorted(SOURCES.keys() - FOR_A_PICO - {"uneven_strands"}))
@on(PI_4)
def test_on_a_pis_mosi_pin(pi, name):
    def end_after_three(is_transfer):
        if is_transfer and len(pi.transfers) == 3:
            raise SystemExit

    pi.during_ioctl, time.sleep = end_after_three, lambda seconds: None
    with suppress(SystemExit):
        exec(for_a_pi(SOURCES[name]), {})
    spi = VirtualSPI(virtual_chain(getattr(parts, part_of(name)), None))
    spi.try_lock(), spi.configure(baudrate=3_289_473)
    spi.write(pi.transfers[:3][-1]), spi.unlock()
    assert any(map(any, spi.chain.colors)) and spi.chain.violations == []
    assert not any(pi.sent.values())  # nothing goes to the pins that need root


@on(PI_5)
def test_uneven_strands_on_a_pi_5(pi):
    exec(SOURCES["uneven_strands"].replace("board.GP0", "board.D16"), {})
    [machine] = pi.rp1.history
    assert (machine.outputs, len(machine.transfers)) == (0b111 << 16, 1)


def milliamps_of(line):
    """A WS2812B takes 1 mA when dark, and 20 mA for each full channel."""
    return sum(1 + 20 * sum(bytes.fromhex(color[1:])) / 255 for color in line.split())


@pytest.mark.parametrize("name", ["usb_budget", "uneven_strands"])
def test_the_printed_current_is_what_the_strip_draws(run, name):
    result = run(NO_SLEEP + SOURCES[name], "--part", "ws2812b", "--colors")
    printed_ma = [int(number) for number in re.findall(r"(\d+) mA", result.stderr)]
    assert printed_ma == [round(milliamps_of(line)) for line in result.stdout.splitlines()]
    assert 380 < max(printed_ma) <= 400


def test_uneven_strands_have_a_colour_each(run):
    colors = run(SOURCES["uneven_strands"], "--colors").stdout.split()
    lit = [bytes.fromhex(color[1:]).index(max(bytes.fromhex(color[1:]))) for color in colors]
    assert lit == [0] * 60 + [1] * 144 + [2] * 30


def test_the_white_leds_take_over(run):
    lines = run(
        NO_SLEEP + SOURCES["white_from_rgb"], "--colors", "--frames", 52
    ).stdout.splitlines()
    assert [lines[k].split()[0] for k in (0, 20, 51)] == ["#7f000000", "#4d000032", "#0000007f"]


def test_the_printed_current_levels_are_sent(run):
    result = run(SOURCES["lc8822_current"], "--colors")
    assert str([int(level) for level in re.findall(r"/(\d+)", result.stdout)]) in result.stderr


def test_a_canvas_is_drawn_in_its_own_shape_unless_a_grid_is_given(run):
    def picture(*options):
        lines = run(SOURCES["canvas_keyboard"], "--frames", 1, *options).stdout.splitlines()
        return [re.sub(r"\S", "o", line.rstrip()) for line in lines[2:5]]

    assert picture() == ["o o o o", "o o o o", "o o   o"]
    assert picture("--grid", "5x3") == ["o o o o o", "o o o o o", "o"]


def test_the_button_steps_once_for_each_press(run):
    presses = [
        f"--input=GP2={level}@{at_s}" for level, at_s in ((0, 2), (1, 2.5), (0, 3), (1, 3.1))
    ]
    lines = run(SOURCES["button"], "--colors", "--frames", 150, *presses).stdout.splitlines()

    def effect_of(line):
        colors = [bytes.fromhex(color[1:]) for color in line.split()]
        is_fire = all(red >= green >= blue for red, green, blue in colors)
        return "ocean" if len(set(colors)) == 1 else "fire" if is_fire else "rainbow"

    assert [name for name, _ in groupby(map(effect_of, lines))] == ["rainbow", "fire", "ocean"]


def test_a_ripple_starts_at_the_pressed_key(run):
    frames = run(SOURCES["canvas_keyboard"], "--colors", "--frames", 70, "--input", "GP3+GP6=1@1.3")
    lit = [
        [led for led, color in enumerate(line.split()) if color != "#000000"]
        for line in frames.stdout.splitlines()
    ]
    assert next(leds for leds in lit[lit.index([]) :] if leds) == [6]


@pytest.mark.parametrize(
    ("layout", "picture"),
    [
        ("rings(4, 1)", ["  o", "o o o", "  o"]),
        ("points([(0, 0, 0), (4, 9, 0), (2, 4, 2), None, (2, 0, 4)])", ["  o", "  o", "o   o"]),
    ],
    ids=["a ring", "a tree from the side"],
)
def test_points_are_drawn_in_their_own_shape(run, layout, picture):
    program = f"""
import board, ledchain
from ledchain_canvas import *
canvas = Canvas(ledchain.SK6812(board.D5, 5), {layout})
canvas.show()
"""
    lines = run(program).stdout.splitlines()[2:]
    assert [re.sub(r"\S", "o", line.rstrip()) for line in lines if line.strip()] == picture


def test_the_gifs_colours_reach_the_leds(run):
    source = SOURCES["canvas_gif"].replace("gamma=2.2, max_milliamps=2000", "")
    for variant in source, source.replace('.gif")', '.gif", use_palette=True)'):
        middle = run(variant, "--colors", "--frames", 1).stdout.split()[8 * 16 + 8]
        assert list(bytes.fromhex(middle[1:])) == pytest.approx([232, 16, 56], abs=7)


def test_a_program_may_use_ulab_and_the_terminals_font(run):
    program = """
import board, terminalio, ulab.numpy as np
from ledchain import SK6812
from ledchain_canvas import Canvas, Palette, Picture
canvas = Canvas(SK6812(board.D5, 2))
values = np.array([1, 2]) / 2 + np.zeros(2, dtype=np.float)
canvas.paint(values * Picture.from_text("a", 1, terminalio.FONT).height, Palette([0, 255]))
canvas.show()
"""
    assert run(program, "--colors").stdout.split() == ["#000006", "#00000c"]


def test_the_bring_up_example_shows_the_demos_patterns(run):
    frames = run(NO_SLEEP + SOURCES["bring_up"], "--colors", "--frames", 15).stdout
    demos = [
        run_command("demo", "-n", 12, "--colors", "--pattern", each)
        for each in ("channels", "walk")
    ]
    assert frames == demos[0].stdout + demos[1].stdout


def test_the_finder(run):
    def frames(source, wired, **more):
        lines = run(NO_SLEEP + source, "--part", wired, "--colors", "--frames", 3, **more).stdout
        return [[c for c in line.split() if int(c[1:], 16)] for line in lines.splitlines()]

    source = SOURCES["finder"]
    count, order, first = frames(source, "ws2812b")
    assert (len(count), order, len(first)) == (4, ["#001800", "#180000", "#000018"], 1)
    assert len(frames(source, "sk6812rgbw", is_right_part=False)[0]) == 3
    advice = re.search(r"write (PART = \S+)", source)[1]
    count, order, first = frames(source.replace("PART = parts.WS2812B", advice), "sk6812rgbw")
    assert (len(count), order, len(first)) == (4, ["#00180000", "#18000000", "#00001800"], 1)


def test_the_readmes_example(run):
    lines = run(SOURCES["README"], "--colors").stdout.splitlines()
    assert lines[-1].startswith("#320000 #001932")  # v x 51 >> 8


def test_every_example_is_listed():
    pages = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.rst"))
    listed = set(re.findall(r"<\.\./examples/(\w+\.py)>", pages))
    assert listed == {path.name for path in (ROOT / "examples").glob("*.py")}


def test_each_first_program_lights_its_leds(run):
    page = (ROOT / "docs" / "getting_started.rst").read_text(encoding="utf-8")
    programs = [textwrap.dedent(each) for each in re.findall(r"python\n\n((?: .*\n|\n)+)", page)]
    assert len(programs) >= 5
    for program in programs:
        assert "max_milliamps=" in program
        assert re.search("[░▒▓█]", run(program, "--frames", 1).stdout)


def test_each_sample_in_the_manual_names_its_part():
    pages = [ROOT / "README.rst", *(ROOT / "docs").glob("*.rst")]
    texts = [page.read_text(encoding="utf-8") for page in pages]
    calls = [c for text in texts for c in re.findall(r"(?:SK6812\w*|LC8822)\(\w.*", text)]
    calls = [call for call in calls if ", ...)" not in call]
    assert len(calls) > 8 and [call for call in calls if "part=" not in call] == []


def test_the_manual_is_short():
    def words(*pages):
        return sum(len(page.read_text(encoding="utf-8").split()) for page in pages)

    docs = ROOT / "docs"
    assert words(docs / "index.rst", docs / "getting_started.rst", docs / "wiring.rst") < 1500
    assert words(*docs.glob("*.rst")) < 16_000


def test_the_readmes_formula_is_the_examples():
    formula = re.search(r"blobs = .*", (ROOT / "README.rst").read_text(encoding="utf-8"))[0]
    assert formula in SOURCES["canvas_plasma"]
