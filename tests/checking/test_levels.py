"""What check says about an oscilloscope's voltages. The limits are the MINI-E's at 5 V."""

import math
import random
import re

import pytest

from ..capture.capture_files import LINES, ROWS, as_scope, assert_colors, volts_of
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
        (CLEAN[:SECOND_FRAME] + [0.62 * v for v in CLEAN[SECOND_FRAME:]], "high level is 3.", None),
        (
            CLEAN[:SECOND_FRAME] + [max(v, 1.8) for v in CLEAN[SECOND_FRAME:]],
            "low level is 1.8",
            None,
        ),
        (ringing(CLEAN, 0.4), "peaks of +7.", "ringing"),
        ([2.4 * v for v in CLEAN], "high level is 12.00 V", None),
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
