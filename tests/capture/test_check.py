"""ledchain check, on made-up captures."""

import re
import subprocess
import tracemalloc

import pytest

from ledchain_tools._commands.cli import main

from ..rig import assert_one_line_error
from .capture_files import (
    as_logic_1,
    as_logic_2,
    as_sigrok,
    as_vcd,
    edges_of,
    frame_pulses,
)

FRAMES = [bytes([1, 2, 3, 0xF0, 0x0F, 0xAA]), bytes([4, 5, 6, 0, 0, 0xFF])]
LINES = ["#020103 #0ff0aa", "#050406 #0000ff"]
ROWS = edges_of(frame_pulses(FRAMES))
FORMATS = {
    "VCD": as_vcd(ROWS),
    "Logic 1": as_logic_1(ROWS),
    "Logic 2": as_logic_2(ROWS),
    "sigrok": as_sigrok(ROWS),
    "sigrok 0.5 with times": as_sigrok(
        ROWS, "nanoseconds,logic,logic", lambda n: f"{41 * n + 41},"
    ),
    "sigrok with times": as_sigrok(ROWS, "Time,D0,D1", lambda n: f"{n * 1000 // 24},"),
}


@pytest.fixture
def check(tmp_path, capsys):
    def check(content, *options, part="sk6812-mini-e"):
        path = tmp_path / "capture"
        if content is not None:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        status = main(["check", str(path), "--part", part, *options])
        return subprocess.CompletedProcess([], status, *capsys.readouterr())

    return check


def assert_colors(result, lines=LINES):
    assert (result.returncode, result.stdout.splitlines(), result.stderr) == (0, lines, "")


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_gives_the_colours_and_the_times(check, name):
    assert_colors(check(FORMATS[name], "--colors"))
    report = check(FORMATS[name]).stdout
    measured = "320 ns" if name == "VCD" else "333(-334)? ns"
    assert re.search(rf"0 high +{measured} +200-400 ns +ok", report)
    assert "2 frames of 2 LEDs" in report
    assert report.endswith("In spec.\n")


def with_rows_between(text):
    lines = text.splitlines()
    return "\n".join(["# my bench", "", *lines[:9], "", ",,", "# a remark", *lines[9:], "", ""])


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.rstrip(),
    ],
)
def test_encodings_and_line_ends(check, name, save):
    assert_colors(check(save(FORMATS[name]), "--colors"))


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "VCD"])
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace(",", "\t"),
        lambda text: re.sub(
            r"(?m)^(?!;)(.+)$", lambda m: '"' + m[1].replace(",", '","') + '"', text
        ),
        lambda text: "My capture\n" + text.replace("\n", ",\n"),
        lambda text: re.sub(r"(?m)^(?!;)(.+)$", r"\1,remark", text),
        with_rows_between,
    ],
)
def test_what_spreadsheets_make_of_a_csv(check, name, save):
    assert_colors(check(save(FORMATS[name]), "--colors"))


@pytest.mark.parametrize("export", [as_vcd, as_logic_2])
@pytest.mark.parametrize("zero_ns", [467, 120])
def test_a_pulse_outside_its_window_fails_and_is_located(check, export, zero_ns):
    pulses = frame_pulses(FRAMES)
    pulses[48 + 24] = (zero_ns, 1250 - zero_ns)
    result = check(export(edges_of(pulses)))
    assert result.returncode == 1
    assert re.search(r"at 0\.689\d+ ms: 0 high of \d+ ns.*\(frame 1, LED 1\)", result.stdout)


def test_a_clean_wave_is_not_taken_for_a_coarse_one(check):
    rows = edges_of(frame_pulses(FRAMES, zero_ns=417, one_ns=833))
    assert check(as_vcd(rows)).returncode == 1


def test_a_pulse_within_one_sample_passes_with_a_note(check):
    rows = edges_of(frame_pulses(FRAMES, zero_ns=390, period_ns=1257))
    result = check(as_logic_2(rows))
    assert result.returncode == 0
    assert "within one sample" in result.stdout and "too coarse" in result.stdout
    assert check(as_logic_2(rows), "--sample-rate", "500e6").returncode == 1


@pytest.mark.parametrize("cut_edges", [7, 48, 80, 96])
def test_a_capture_that_starts_and_ends_inside_frames(check, cut_edges):
    rows = edges_of(frame_pulses([FRAMES[1], *FRAMES, FRAMES[0]]))
    text = as_logic_2(rows[cut_edges : -cut_edges - 1])
    assert_colors(check(text, "--colors"))
    assert "Framing" not in check(text).stdout


@pytest.mark.parametrize("name", ["VCD", "Logic 2"])
def test_a_file_cut_off_in_a_line(check, name):
    text = FORMATS[name]
    end = text.index("\n", len(text) * 4 // 5)
    for cut in range(end, end + 16):
        assert_colors(check(text[:cut], "--colors"), LINES[:1])


def clocked_vcd(half_ns):
    data = bytes(4) + b"\xe5\1\2\3\xff\4\5\6" + b"\xff" * 4 + bytes(5)
    bits = [int(bit) for byte in data * 2 for bit in f"{byte:08b}"]
    rows = [
        ((2 * i + clock) * half_ns, bit, clock) for i, bit in enumerate(bits) for clock in (0, 1)
    ]
    return as_vcd(rows, ["SDI", "CKI"])


def test_a_clocked_capture(check):
    lines = ["#030201/5 #060504/31"] * 2
    for options in (["--signal", "SDI", "--clock", "CKI"], ["--clock", "cki"], ["--signal", "SDI"]):
        assert_colors(check(clocked_vcd(125), "--colors", *options, part="LC8822-2020-6"), lines)
    assert_one_line_error(check(clocked_vcd(125), part="lc8822"), "--clock", "SDI, CKI")
    too_fast = check(clocked_vcd(17), "--clock", "CKI", part="lc8822")
    assert too_fast.returncode == 1
    assert re.search("clock high +17 ns +> 30 ns +outside", too_fast.stdout)


def test_choosing_among_signals(check):
    text = as_vcd([(time, level, 0, 1 - level) for time, level in ROWS], ["A", "B", "C"])
    assert_one_line_error(check(text, "--colors"), "--signal", "A, C")
    assert_one_line_error(check(text, "--signal", "Z"), "'Z'", "A, B, C")
    assert_one_line_error(check(text, "--signal", "B"), "B never changes")
    assert_one_line_error(check(text, "--clock", "C"), "no clock")
    assert_colors(check(text, "--colors", "--signal", "A"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        ("", "empty"),
        (b"PK\3\4" + bytes(99), "export it as VCD or CSV"),
        (bytes(range(256)), "binary"),
        ("Dear diary\n", "no VCD header and no CSV rows"),
        ("x" * 1_000_000, "characters long"),
        (FORMATS["VCD"] + "#" + "9" * 5000 + "\n", "characters long"),
        (FORMATS["VCD"] + "#5\n", "backwards"),
        (FORMATS["VCD"] + "1?\n", "no declared signal"),
        (FORMATS["VCD"].replace("1 ns", "1 parsec"), "$timescale"),
        (FORMATS["VCD"].replace("$enddefinitions", ""), "$enddefinitions"),
        ("Time [s],A\n0,0\n1,0\n", "no signal changes"),
        ("Time [s],A\n0,0\n1e-6,1\n1e-6,0\n", "line 4"),
        ("Time [s],A\n0,0\n1,3.3\n2,0\n", "'3.3' is not a logic level"),
        ("Time [s],A\n0,0\nnan,1\n2,0\n", "'nan'"),
        ("Time [s],A\n0,000,0\n0,001,1\n", "semicolons"),
        ("Time [s],A\n2026-01-01T10:00:00.1+00:00,0\n", "dates"),
        ("A,B\n0,0\n1,0\n", "--sample-rate"),
        ("0,0\n1,0\n", "heading"),
        ("Time [s],A\n#DIV/0!,0\n1,1\n2,0\n", "line 2: '#DIV/0!'"),
        ("samples,A\n" + "0,0\n0,1\n" * 3, "every time is 0"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_bad_file_gets_one_line_that_names_the_cause(check, content, cause):
    assert_one_line_error(check(content), cause)


def test_a_long_capture_streams_and_shows_progress(check, tmp_path):
    idle_rows = ("0,0" + " " * 36 + "\n") * 130_000
    (tmp_path / "capture").write_text(FORMATS["sigrok"] + idle_rows)
    tracemalloc.start()
    result = check(None, "--colors")
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert result.stdout.splitlines() == LINES
    assert "50%" in result.stderr
    assert peak_bytes < len(idle_rows)
