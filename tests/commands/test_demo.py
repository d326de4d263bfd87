"""ledchain demo, and what all commands share."""

import re
import subprocess
import sys
from types import SimpleNamespace

import pytest

from ledchain_tools._commands.cli import main

from ..datasheets import SINGLE_WIRE
from ..rig import (
    BLACK,
    COMMAND,
    assert_one_line_error,
    make_port,
    run_command,
    run_on_terminal,
)
from ..runtimes import ROOT

needs_pty = pytest.mark.skipif(sys.platform == "win32", reason="no pseudo-terminals")
TRUE_COLOR = "\x1b[38;2;"


@pytest.mark.parametrize("part", [*SINGLE_WIRE, "LC8822_2020"])
def test_a_rainbow_from_every_part(part, capsys):
    assert main(["demo", "--part", part, "-n", "3", "--frames", "2", "--colors"]) == 0
    first, second = capsys.readouterr().out.splitlines()
    level = "/31" if part == "LC8822_2020" else ""
    assert first == f"#ff0000{level} #00ff00{level} #0000ff{level}" != second


@pytest.mark.parametrize(
    "name", ["sk6805sidea", "SK6805 SIDE-A", "sk6812-ec20", "SK6812MINI-E", "lc8822-2020-6"]
)
def test_spellings_of_a_part(name, capsys):
    assert main(["demo", "--part", name, "-n", "1", "--frames", "1", "--colors"]) == 0
    assert capsys.readouterr().out.startswith("#ff0000")


@pytest.mark.parametrize(
    "blinka", [{}, {"BLINKA_FORCEBOARD": "RASPBERRY_PI_4B", "BLINKA_FORCECHIP": "BCM2XXX"}]
)
def test_nothing_but_colours_on_standard_output(blinka):
    result = run_command("demo", "-n", 2, "--frames", 3, "--colors", **blinka)
    assert re.fullmatch(r"(#[0-9a-f]{6} #[0-9a-f]{6}\n){3}", result.stdout)


def test_a_pipe_gets_plain_text_with_the_wires_frame_rate():
    result = run_command("demo", "-n", 1024, "--frames", 1)
    assert "\x1b" not in result.stdout
    assert "33.4 frames per second" in result.stdout


def test_a_closed_pipe_ends_it_quietly():
    command = [*COMMAND, "demo", "--colors", "--frames", "99999"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.readline()
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == (b"", 0)


@needs_pty
def test_a_terminal_gets_true_colour_unless_no_color():
    status, screen = run_on_terminal("demo", "--frames", 1)
    assert status == 0 and TRUE_COLOR + "255;0;0m" in screen
    status, screen = run_on_terminal("demo", "--frames", 1, NO_COLOR="1")
    assert status == 0 and "█" in screen and not re.search(r"\x1b\[[\d;]+m", screen)


@needs_pty
def test_ctrl_c_ends_it_cleanly():
    status, screen = run_on_terminal("demo", "--frames", 99999, interrupt_at=TRUE_COLOR)
    assert status == 0 and "Traceback" not in screen
    assert screen.rindex("\x1b[?25h") > screen.rindex("\x1b[?25l")  # the cursor is back


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("SK6812", ["--pin", "D18"]),
        ("SK6812_SPI", ["--spi"]),
        ("LC8822", ["--spi", "--part=lc8822"]),
    ],
)
def test_real_leds_are_dim_and_end_blank(kind, options, monkeypatch):
    port = make_port(kind, 3)
    monkeypatch.setitem(sys.modules, "board", SimpleNamespace(D18=port, SPI=lambda: port))
    assert main(["demo", "-n", "3", "--frames", "2", *options]) == 0
    first, _, last = port.chain.frames
    assert (first.colors, last.colors) == ([(24, 0, 0), (0, 24, 0), (0, 0, 24)], [BLACK] * 3)


@pytest.mark.parametrize(
    ("arguments", "word"),
    [
        ("demo --part lamp", "SK6812_MINI_E"),
        ("demo -n 0", "65,535"),
        ("demo --frames many", "'many'"),
        ("demo --spi --pin D18", "not allowed"),
        ("demo --part lc8822 --pin D18", "--spi"),
        ("demo --pin D999", "doctor"),
        ("run nowhere.py", "nowhere.py"),
        ("run examples", "examples"),
        ("run setup.py --grid 16", "16x16"),
        ("run setup.py --gif nowhere/out.gif", "nowhere"),
        ("run setup.py --gif setup.py", "overwrite"),
        ("plan --fps nan", "'nan'"),
        ("plan --part sk6812minie --supply 12", "3.7 to 5.5 V"),
        ("doctor -n -1", "-n"),
        ("check README.rst", "no VCD header"),
        ("paint", "demo"),
    ],
)
def test_a_mistake_gets_one_line(arguments, word):
    assert_one_line_error(run_command(*arguments.split()), word)


@pytest.mark.parametrize("command", ["demo", "run", "plan", "doctor", "check"])
def test_help(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert "--part P" in capsys.readouterr().out


def test_the_channels_pattern(capsys):
    outputs = ["--output", "1", "--output", "1,part=ws2814"]
    assert main(["demo", "--pattern", "channels", "--colors", *outputs]) == 0
    frames, names = capsys.readouterr()
    assert frames.splitlines() == [
        "#180000 #18000000",
        "#001800 #00180000",
        "#000018 #00001800",
        "#000000 #00000018",
    ]
    assert names.split()[3::4] == ["red.", "green.", "blue.", "white."]


def test_the_walk_goes_round_for_as_many_frames_as_are_asked(capsys):
    assert main(["demo", "--pattern", "walk", "-n", "2", "--frames", "3", "--colors"]) == 0
    frames, names = capsys.readouterr()
    assert frames.splitlines() == ["#181818 #000000", "#000000 #181818", "#181818 #000000"]
    assert names.splitlines()[1] == "LED 2 of 2 is lit, which is pixels[1]."


def test_a_pattern_stays_within_usb_power(capsys):
    assert (
        main(["demo", "--pattern", "channels", "--part", "ws2812b", "-n", "250", "--colors"]) == 0
    )
    for frame in capsys.readouterr().out.splitlines():
        steps = sum(bytes.fromhex(frame.replace("#", "")))
        assert 350 < 250 + steps * 20 / 255 <= 400


@needs_pty
def test_a_step_is_named_on_a_terminal():
    _, screen = run_on_terminal("demo", "--pattern", "walk", "-n", 2)
    assert "LED 1 of 2" in screen and "LED 2 of 2" in screen


def test_an_abbreviation_that_a_release_took():
    result = run_command("demo", "--pa", "sk6812_rgbw", "-n", 1, "--frames", 1, "--colors")
    assert result.stdout.split() == ["#ff000000"]
