"""What check says about an oscilloscope's voltages. The limits are the MINI-E's at 5 V."""

import math
import random
import re

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ..capture.capture_files import LINES, ROWS, as_scope, assert_colors, volts_of
from ..datasheets import clocks_of, pulses_of
from .test_verdicts import assert_verdict

HEADER = "Time (s),CH1 (V)"
CLEAN = volts_of(ROWS, 5, noise_v=0)
SECOND_FRAME = len(CLEAN) * 3 // 5


def capture(volts, noise_v=0.04):
    chance = random.Random(2)
    return as_scope([v + chance.gauss(0, noise_v) for v in volts], HEADER, "{t:.9f},{v:.3f}")


def ringing(volts, share):
    result, since, step_v = [], 0, 0
    for before, now in zip([0, *volts], volts):
        since, step_v = (0, now - before) if now != before else (since + 1, step_v)
        result.append(now + share * step_v * math.exp(-since / 2) * math.cos(math.pi * since))
    return result


def ac_coupled(volts):
    """Through a capacitor, so the rest is at 0 V and each frame sinks."""
    result, mean_v = [], 0
    for now in volts:
        mean_v += (now - mean_v) / 500
        result.append(now - mean_v)
    return result


@pytest.mark.parametrize("noise_v", [0, 0.04, 0.2])
@pytest.mark.parametrize(
    "volts",
    [
        CLEAN,
        [0.76 * v for v in CLEAN],
        ringing(CLEAN, 0.08),
        volts_of(ROWS, 5, rise=0.5, noise_v=0),
    ],
    ids=["5 V", "3.8 V", "a little overshoot", "rounded"],
)
def test_a_good_signal_passes_whatever_the_scopes_noise(check, volts, noise_v):
    assert_colors(check(capture(volts, noise_v), "--colors"))


def test_noise_does_not_fail_a_high_that_is_just_enough(check):
    assert check(capture([0.72 * v for v in CLEAN], 0.2)).stdout.endswith("In spec.\n")


def test_a_level_shifter_is_for_clean_logic_that_is_too_low(check):
    text = capture([0.66 * v for v in CLEAN])
    result = check(text)
    assert_verdict(result, 1, "the high level is 3.30 V", "3.5 to 5.5 V", cause="level shifter")
    assert re.search(r"high level +3.\d\d to 3.\d\d V +3.5 to 5.5 V +outside", result.stdout)
    assert check(text, "--supply", 4.3).stdout.endswith("In spec.\n")
    assert check(text, "--colors").stdout.splitlines() == LINES


@pytest.mark.parametrize(
    ("volts", "words", "cause"),
    [
        ([2.2 + 0.56 * v for v in CLEAN], "low level is 2.20 V", "grounds"),
        (
            CLEAN[:SECOND_FRAME] + [0.62 * v for v in CLEAN[SECOND_FRAME:]],
            "high level is 3.",
            "the high changes",
        ),
        (
            CLEAN[:SECOND_FRAME] + [max(v, 1.8) for v in CLEAN[SECOND_FRAME:]],
            "low level is 1.8",
            "the ground rises",
        ),
        (ringing(CLEAN, 0.4), "peaks of +7.", "ringing"),
        ([2.4 * v for v in CLEAN], "high level is 12.00 V", "too high"),
        ([v - 1.9 for v in CLEAN], "low level is -1.90 V", "AC coupling"),
        (ac_coupled(CLEAN), "low level is -2.", "AC coupling"),
        ([10 * v for v in CLEAN], "high level is 50.00 V", "same scale"),
        ([0.15 * v for v in CLEAN], "high level is 0.75 V", "same scale"),
        (volts_of(ROWS, 5, rise=0.08, noise_v=0), "high level is", "slow edges"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_wrong_levels_and_their_cause(check, volts, words, cause):
    result = check(capture(volts))
    assert_verdict(result, 1, "Out of spec", words, cause=cause)
    assert "Add a level shifter" not in result.stdout


def test_a_12_v_strips_input_is_for_5_v(check):
    options = ["--supply", 12]
    assert re.search("high level.* ok", check(capture(CLEAN), *options, part="ws2811").stdout)
    assert (
        "high level is 12"
        in check(capture([2.4 * v for v in CLEAN]), *options, part="ws2811").stdout
    )


@pytest.mark.parametrize("sign", ["∞", "Infinity", "9.9E+37"])
@pytest.mark.parametrize("count", [1, 0])
def test_over_range_is_a_high_with_a_warning(check, sign, count):
    text = re.sub(r",5\.000", f",{sign}", capture(CLEAN, 0), count=count)
    assert_verdict(check(text), 0, "left the scope's range")
    assert check(text, "--colors").stdout.splitlines() == LINES


def sampled(rate_hz, edge_ns, lead_ns, end_ns, high_v=5):
    """One LED's frame with straight edges, which starts ``lead_ns`` after the file."""
    corners, time_ns = [], lead_ns
    for high_ns, low_ns in pulses_of(b"\x20\x10\x30"):
        for middle_ns, before_v, after_v in (time_ns, 0, high_v), (time_ns + high_ns, high_v, 0):
            corners += [(middle_ns - edge_ns / 2, before_v), (middle_ns + edge_ns / 2, after_v)]
        time_ns += high_ns + low_ns
    times_ns = numpy.arange(0, time_ns + end_ns, 1e9 / rate_hz)
    volts = numpy.interp(times_ns, *zip(*corners))
    return HEADER + "".join(f"\n{t / 1e9:.11f},{v:.3f}" for t, v in zip(times_ns, volts)) + "\n"


@settings(max_examples=40)
@given(
    rate_hz=st.sampled_from([25e6, 100e6, 250e6, 500e6, 1e9]),
    edge_ns=st.integers(1, 100),
    lead_ns=st.integers(-700, 3000),
    end_ns=st.integers(-1300, 2500),
    high_v=st.sampled_from([5, 3.3]),
)
@pytest.mark.slow
def test_the_levels_do_not_depend_on_the_sampling(check, rate_hz, edge_ns, lead_ns, end_ns, high_v):
    report = check(sampled(rate_hz, edge_ns, lead_ns, end_ns, high_v)).stdout
    verdicts = re.findall(r"(?m)^(?:high level|low level|peaks) .* (\w+) *$", report)
    assert verdicts == ["ok" if high_v == 5 else "outside", "ok", "ok"]


@pytest.mark.parametrize("lead_ns", range(1990, 2030, 8))
def test_a_rest_that_ends_just_after_a_piece(check, lead_ns):
    assert "outside" not in check(sampled(1e9, 60, 2 * lead_ns, 0)).stdout


def test_each_fault_gets_its_cure(check):
    result = check(capture(ringing([0.66 * v for v in CLEAN], 0.9)))
    assert "Add a level shifter" in result.stdout and "Put a resistor" in result.stdout


@pytest.mark.parametrize(("clock_v", "data_v"), [(5, 3.3), (3.3, 5)])
def test_the_worse_of_a_clock_and_its_data_is_judged(check, clock_v, data_v):
    bits = [bit for *_, bit in clocks_of(bytes(4) + b"\xff\1\2\3" + b"\xff" * 4 + bytes(5))]
    rows = [(clock_v * (k >= 5), data_v * bit) for bit in bits for k in range(10)]
    lines = [f"{k * 25e-9:.9f},{clock},{data}\n" for k, (clock, data) in enumerate(rows)]
    text = "Time (s),CLK (V),DATA (V)\n" + "".join(lines)
    result = check(text, "--clock", "CLK", "--signal", "DATA", part="lc8822")
    assert_verdict(result, 1, "the high level is 3.30 V", cause="level shifter")


@pytest.mark.parametrize("quiet_rows", [600, 1190, 5000])
@pytest.mark.parametrize(
    ("high", "has_levels"), [("5", True), ("3.3", True), ("1", False), ("1.000", False)]
)
@pytest.mark.slow
def test_volts_or_logic_however_long_it_is_quiet(check, quiet_rows, high, has_levels):
    cells = ["0"] * quiet_rows + [high if v > 2 else "0" for v in CLEAN]
    step_s = float(capture(CLEAN).splitlines()[2].split(",")[0]) - float(
        capture(CLEAN).splitlines()[1].split(",")[0]
    )
    text = "TIME,CH1,CH2\n" + "".join(
        f"{k * step_s:.9f},{cell},0\n" for k, cell in enumerate(cells)
    )
    assert ("high level" in check(text).stdout) == has_levels
    assert check(text, "--colors").stdout.splitlines() == LINES


@pytest.mark.parametrize(
    "setting",
    [
        "Time interval\t\t  :,0.04uS",
        "Sample Interval,4e-8",
        "sampling_period = 40 ns",
        "XIncrement,40,ns",
        "Horizontal Interval (ns),40",
        "dt [µs],0.04",
        "Time step in ms: 0.00004",
        "Interval,0.04 microseconds",
        "# SampleTime: 40000ps",
        "Sample Rate (MSa/s),25",
        "Sampling frequency,25 MSPS",
    ],
)
def test_an_interval_in_the_settings(check, setting):
    volts = [line.split(",")[1] for line in sampled(25e6, 10, 1e5, 1e5).splitlines()[1:]]
    rows = "".join(f"{k},{cell}\n" for k, cell in enumerate(volts))
    text = f"Period,1.25us\n{setting}\n\nindex,CH1 (V)\n{rows}"
    assert check(text, "--colors").stdout == "#102030\n"


@pytest.mark.parametrize(
    ("form", "words"), [("{}-", "minus sign behind it"), ("({})", "in brackets")]
)
@pytest.mark.parametrize("offset_v", [-0.02, -2.5, -9])
def test_an_accountants_negative_numbers(check, form, words, offset_v):
    text = capture([v + offset_v for v in CLEAN])
    result = check(re.sub(r"-([\d.]+)", lambda match: form.format(match[1]), text))
    assert result.returncode == 2 and words in result.stderr
