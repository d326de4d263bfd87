"""The files that ledchain check reads."""

import io
import re
import subprocess
import tracemalloc
import zipfile

import pytest

from ledchain_tools._capture import sigrok_session

from ..rig import COMMAND, assert_one_line_error
from .capture_files import (
    LINES,
    ROWS,
    as_iso,
    as_logic_1,
    as_logic_2,
    as_scope,
    as_session,
    as_sigrok,
    as_vcd,
    assert_colors,
    volts_of,
)

FORMATS = {
    "VCD": as_vcd(ROWS),
    "Logic 1": as_logic_1(ROWS),
    "Logic 2": as_logic_2(ROWS),
    "Logic 2 with dates": as_iso(ROWS),
    "sigrok": as_sigrok(ROWS),
    "sigrok 0.5 with times": as_sigrok(
        ROWS, "nanoseconds,logic,logic", lambda n: f"{41 * n + 41},"
    ),
    "sigrok with times": as_sigrok(ROWS, "Time,D0,D1", lambda n: f"{n * 1000 // 24},"),
}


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
        lambda text: re.sub(r"(?m)^0\.(\d{9}),", "\\1e\u22129,", text),
        with_rows_between,
    ],
)
def test_what_spreadsheets_make_of_a_csv(check, name, save):
    assert_colors(check(save(FORMATS[name]), "--colors"))


@pytest.mark.parametrize("name", ["VCD", "Logic 2"])
def test_a_file_cut_off_in_a_line(check, name):
    text = FORMATS[name]
    end = text.index("\n", len(text) * 4 // 5)
    for cut in range(end, end + 16):
        result = check(text[:cut], "--colors")
        assert (result.returncode, result.stdout.splitlines()) == (0, LINES[:1])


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
        (FORMATS["VCD"] + "#" + "9" * 5000 + "\n", "is not a time"),
        (FORMATS["VCD"] + "#5\n", "backwards"),
        (FORMATS["VCD"] + "1?\n", "no declared signal"),
        (FORMATS["VCD"].replace("1 ns", "1 parsec"), "$timescale"),
        (FORMATS["VCD"].replace("$enddefinitions", ""), "$enddefinitions"),
        ("Time [s],A\n0,0\n1,0\n", "no signal changes"),
        ("Time [s],A\n0,0\n1e-6,1\n1e-6,0\n", "line 4"),
        (FORMATS["Logic 2"].replace(",1,1", ",3.3,1", 1), "'3.3' is not a logic level"),
        ("Second,Volt\n0,0.01\n1,0.33\n2,0.02\n3,0.3\n", "from 0.01 to 0.33 V"),
        ("Volt\n0.1\n3.3\n0.1\n", "--sample-rate"),
        ("Second,Volt\n1,0.1\n0,3.3\n2,0.1\n", "line 3: the time runs backwards"),
        (as_session(ROWS)[:-30], "no sigrok session"),
        (as_session(ROWS, rate=""), "--sample-rate"),
        (FORMATS["VCD"] + "#" + "9" * 20 + "\n", "100 days"),
        ("nanoseconds,logic\n20,0\n60,1\n100,0\n140,1\n", "48e6 or 50e6"),
        ("Time [s],A\n0,0\nnan,1\n2,0\n", "'nan'"),
        ("Time [s],A\n0,000,0\n0,001,1\n", "semicolons"),
        ("Time [s],A\n2026-13-01T10:00:00.1+00:00,0\n", "not a date"),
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


@pytest.mark.parametrize("options", [{}, {"width": 2, "bit": 9}, {"chunk_bytes": 999, "width": 4}])
def test_a_sigrok_session(check, options):
    assert_colors(check(as_session(ROWS, **options), "--colors"))


def test_a_session_may_not_expand_without_limit(check, monkeypatch):
    monkeypatch.setattr(sigrok_session, "_MOST_CHANGES", 100)
    assert_one_line_error(check(as_session(ROWS)), "limit of 100 edges")
    monkeypatch.setattr(sigrok_session, "_MOST_SAMPLE_BYTES", 10_000)
    assert_one_line_error(check(as_session(ROWS)), "the limit is 10,000")


def test_a_long_session_streams(check):
    session = as_session([*ROWS, (2 * 10**9, 0)], chunk_bytes=10**9)  # 48 MB of samples
    tracemalloc.start()
    result = check(session, "--colors")
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert_colors(result)
    assert peak_bytes < 3_000_000


def test_a_damaged_session(check):
    session = bytearray(as_session(ROWS))
    info = zipfile.ZipFile(io.BytesIO(session)).getinfo("logic-1-1")
    session[info.header_offset + 43] ^= 0xFF
    assert_one_line_error(check(bytes(session)), "damaged")


SCOPES = {
    "Rigol DS1000Z": ("X,CH1,Start,Increment,\nSequence,Volt,-2e-06,2e-08", "{i},{v:.2e},"),
    "Rigol, two channels": (
        "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-2e-06,2e-08",
        "{i},0.00e+00,{v:.2e},",
    ),
    "Rigol, in German": ("X,CH1,Start,Increment,\nSequenz,Volt,-2e-06,2e-08", "{i},{v:.2e},"),
    "Rigol DHO": ("CH1V,t0 =-2.0e-06,tInc = 2.000000e-08,", "{v:.3e},,"),
    "Rigol MSO5000": ("Time(s),CH1(V)", "{t:.6e},{v:.3f}"),
    "Siglent": (
        "Record Length,Analog:14000\nSource,CH1\nVertical Scale,1.0\nSecond,Value",
        "{t:.11f},{v:.5f}",
    ),
    "Siglent, settings beside": (
        "Record Length,9,,Source,CH1\nSample Interval,2e-08,,Second,Volt",
        ",,,{t:.11f},{v:.5f}",
    ),
    "Tektronix TDS": ("Record Length,2.5e+03,,-0.00000202,0.00,", ",,,{t:.11f},{v:.2f},"),
    "Keysight": ("x-axis,1\nsecond,Volt", "{t:+.6E},{v:+.4E}"),
    "PicoScope": ("Time,Channel A\n(us),(mV)\n", "{us:.3f},{mv:.1f}"),
    "Saleae": ("Time [s],Channel 0", "{t:.9f},{v:.3f}"),
    "OWON, whose times fall": ("#,Time(ms),CH1(mV)", "{i},{ms_left:.7f},{mv:.2f}"),
    "Hantek": (
        "#timebase=20000000(ns)\n,#voltbase=1000000(mv/100)\n#size=6750",
        "{t:.5E},{mv:.3f}",
    ),
    "times of five digits": ("Time(s),CH1(V)", "{late:.4E},{v:.3f}"),
    "the time last": ("Probe,t [us]", "{v:.3f},{us:.3f}"),
    "a time for each channel": ("Time,CH1,Time,CH2", "{t:.9f},0.01,{t:.9f},{v:.3f}"),
    "an interval": ("Sampling Period,20 ns\nSource,CH1\nWaveform Data,", "{v:.3f},"),
    "a rate": ("#Sample rate: 50 MSa/s\nindex,CH1 (V)", "{i},{v:.3f}"),
    "no header": ("", "{t:.9f},{v:.3f}"),
}


@pytest.mark.parametrize("name", SCOPES)
@pytest.mark.parametrize("save", [str, lambda text: text.replace(",", ";").replace(".", ",")])
@pytest.mark.slow
def test_an_oscilloscopes_volts(check, name, save):
    text = save(as_scope(volts_of(ROWS, 5), *SCOPES[name]))
    assert_colors(check(text, "--colors"))


def test_slow_noisy_edges_and_overshoot_make_no_extra_bits(check):
    volts = volts_of(ROWS, 5, rise=0.35, noise_v=0.45)
    volts[100], volts[200] = 1.9, -3
    volts[volts.index(max(volts))] = 14
    assert_colors(check(as_scope(volts, *SCOPES["Keysight"]), "--colors"))


def test_a_given_threshold(check):
    text = as_scope(volts_of(ROWS, 0.33, noise_v=0.01), *SCOPES["Keysight"])
    assert_one_line_error(check(text), "--threshold")
    assert check(text, "--threshold", 0.15, "--colors").stdout.splitlines() == LINES
    assert_one_line_error(check(FORMATS["VCD"], "--threshold", 1), "not volts")


def simulated(start, low, high):
    lines = [
        "$timescale 1ns $end $scope module tb $end",
        "$var wire 8 ! port [7:0] $end $var wire 4 $ up[2:5] $end $var reg 1 # busy $end",
        '$var wire 1 " led $end $var real 1 % volts $end $scope module dut $end',
        '$var reg 1 " dout $end $upscope $end $upscope $end $enddefinitions $end',
        f'#0 $dumpvars b{start} ! b{start} $ {start}" 0# r0.5 % $end #9 1#',
    ]
    for time_ns, level in ROWS[1:]:
        digit = (low, high)[level]
        lines.append(f'#{time_ns} x" {digit}" b{digit}1 ! b{digit}000 $')
    return "\n".join([*lines, ""])


@pytest.mark.parametrize("levels", ["001", "x01", "z01", "ULH", "-lh"])
@pytest.mark.parametrize(
    "name", ["", "led", "dout", "dut.dout", "tb.dut.dout", "port[1]", "tb.up[2]"]
)
def test_a_simulators_vcd(check, levels, name):
    assert_colors(check(simulated(*levels), "--colors", *["--signal", name] * bool(name)))


@pytest.mark.parametrize("name", ["port", "port[8]", "out"])
def test_a_name_that_is_no_signal(check, name):
    assert_one_line_error(check(simulated(*"001"), "--signal", name), "led", "port[0]")


def test_names_stay_text(check):
    name = "\x1b]0;title\x07[red]\x9b2J"
    text = FORMATS["Logic 2"].replace("Channel 0", name)
    for options in ([], ["--signal", "other"], ["--signal", "Channel 1"]):
        result = check(text, *options)
        assert r"\x1b]0;title\x07[red]\x9b2J" in result.stdout + result.stderr


@pytest.mark.parametrize("content", [FORMATS["VCD"].encode(), as_session(ROWS)], ids=["vcd", "sr"])
def test_standard_input(content):
    result = subprocess.run(
        [*COMMAND, "check", "-", "--colors"], input=content, capture_output=True
    )
    assert result.stdout.decode().splitlines() == LINES


@pytest.mark.parametrize(
    "header",
    [
        ",CH2,CH4\nSecond,Volt,Volt",
        "Time(s),CH2(V),CH4(V)",
        "x-axis,2,4\nsecond,Volt,Volt",
        "s,CH2V,CH4V",
    ],
)
def test_a_channel_is_found_by_the_scopes_own_name(check, header):
    text = as_scope(volts_of(ROWS, 5), header, "{t:.9f},{v:.2f},{us:.0f}")
    assert_colors(check(text, "--signal", "CH2", "--colors"))
    assert_one_line_error(check(text, "--signal", "CH1"), "no signal 'CH1'")


def with_cell(text, line, column, cell):
    rows = [row.split(",") for row in text.splitlines()]
    rows[line - 1][column] = cell
    return "".join(",".join(row) + "\n" for row in rows)


TWO_PROBES = as_scope(volts_of(ROWS, 5), "Time,A,B", "{t:.9f},{v:.2f},0.02")


@pytest.mark.parametrize("line", [2, 3, 90])
@pytest.mark.parametrize("cell", ["h00", "", "#N/A"])
@pytest.mark.parametrize(
    ("text", "name"), [(TWO_PROBES, "A"), (FORMATS["Logic 2"], "Channel 0")], ids=["volts", "logic"]
)
@pytest.mark.slow
def test_a_bad_cell_matters_only_in_a_column_that_is_checked(check, text, name, line, cell):
    for options in [], ["--signal", name]:
        assert_colors(check(with_cell(text, line, 2, cell), "--colors", *options))
        result = check(with_cell(text, line, 1, cell), *options)
        assert_one_line_error(result, f"line {line}: ", cell or "empty")


@pytest.mark.parametrize("cell", ["#N/A", "", "1.2.3"])
@pytest.mark.parametrize("line", [2, 40])
def test_a_bad_time_is_named(check, cell, line):
    result = check(with_cell(TWO_PROBES, line, 0, cell))
    assert_one_line_error(result, f"line {line}: ", cell or "empty")


def test_times_with_their_unit_in_each_cell(check):
    text = as_scope(volts_of(ROWS, 5), "Time,CH1", "{us:.2f} us,{v:.2f}")
    assert_one_line_error(check(text), "line 2: '0.00 us' is not a plain number")


def test_volts_beside_logic_levels_can_be_asked_for(check):
    text = as_scope(volts_of(ROWS, 5), "Time,D0,CH1", "{t:.9f},0,{v:.2f}")
    assert_colors(check(text, "--signal", "CH1", "--colors"))


def test_times_that_are_all_alike_need_a_sample_rate(check):
    text = as_scope(volts_of(ROWS, 5), "Time(s),CH1(V)", "1.0000E+01,{v:.2f}")
    assert_one_line_error(check(text), "too few digits", "--sample-rate")
    assert_colors(check(text, "--sample-rate", 50e6, "--colors"))


def test_a_logic_files_late_times_are_coarser(check):
    rows = [(0, 0), *((time_ns + 9_200_037, level) for time_ns, level in ROWS[1:-1]), (99e5, 0)]
    text = "Time [s],A\n" + "".join(f"{time_ns / 1e9:.4e},{level}\n" for time_ns, level in rows)
    assert check(text).returncode == 0


def test_more_columns_than_any_instrument_has(check):
    text = ",".join(["Time"] + ["CH"] * 8000) + "\n" + (",".join(["0.5"] * 8001) + "\n") * 50
    assert_one_line_error(check(text), "line 1: 8,001 columns")
