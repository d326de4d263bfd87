"""ledchain plan. The expected figures are worked out from the datasheets."""

import sys

import pytest

from ledchain_tools._commands.cli import main

from ..rig import run_on_terminal


@pytest.fixture
def plan(capsys):
    def plan(arguments):
        assert main(["plan", *arguments.split()]) == 0
        return " ".join(capsys.readouterr().out.split())

    return plan


@pytest.mark.parametrize(
    ("arguments", "facts"),
    [
        (
            "--part sk6812-mini-e -n 1024 --fps 30",
            [
                "Idle 1.02 A, 5.1 W",
                "Full white 40.96 A, 204.8 W",  # 1024 x (1 + 3 x 13) mA
                "Supply 5 V, 49.5 A",
                "Highest 33.8 fps",  # 1024 x 24 x 1.2 us + 80 us
                "Datasheet 32.5 fps",
                "SK6812_PIO 32.5 fps on one strand, 255.1 on eight",  # 128 x 24 x 1.25 us + 80 us
                "30 fps reachable",
                "1 VDD 2 DOUT 3 GND 4 DIN",
                "500 ohm",
                "shifter needed",
                "spidev.bufsiz=12416",
                "Pi 4 in spec at 3.29 MHz no: the pulse for a 0 is too long (407 ns)",
                "Pi 5 in spec at 3.23 MHz in spec in spec",
                "on eight (Pico, Pi 5)",
                "no: each bit is too short (1180 ns)",
                "ESP32 from 336 LEDs: it starts",  # (4092 - 2 resets of 33 bytes) / 12
                "nRF52 from 541 LEDs: its first bus copies",  # (8192 - 2 x 41) / 15
                "Pi 4 at any length: on SPI1 and SPI3 to SPI6",
            ],
        ),
        (
            "--part lc8822-2020 -n 1024 --fps 30",
            [
                "Datasheet 30.5 fps at 1 MHz",  # 1e6 / (64 + 32 x 1024)
                "30 fps reachable",
                "Full white 61.44 A",
                "1 VCC 2 CKO 3 SDO 4 SDI 5 CKI 6 GND",
                "33 ohm",
            ],
        ),
        (
            "--part sk6805-ec3210f -n 100",
            [
                "Idle 25 mA",
                "1 GND 2 DOUT 3 DIN 4 VDD",
                "shifter not needed",
                "default of 4096 will do",
                "RP2350 in spec at 3.26 MHz no: the pulse for a 1 is too short (703 ns) in spec",
            ],
        ),
        ("--part sk6812-side-a --supply 4.5", ["1 DIN 2 VDD 3 DOUT 4 GND", "shifter not needed"]),
        ("--part sk6812-ec20 -n 5456", ["Pi 4 no: at most 5455 LEDs", "Pi 5 in spec"]),
        ("--part sk6812-ec20 -n 30000", ["in spec no: at most 21841 LEDs"]),  # (65,532 - 9) / 3
        ("--part sk6812-ec20 -n 80", ["up to dither=3, if your program shows 400 fps"]),
        ("--part sk6812-ec20 -n 81", ["up to dither=2"]),
        ("--part sk6812-ec20 -n 339", ["Dithering none"]),
        ("--part sk6812rgbw -n 100", ["Full white 8.10 A", "Highest 255.1 fps"]),  # 32 bits each
        (
            "--part ws2812b -n 10",
            ["Full white 610 mA", "Pi 4 in spec at 3.29 MHz no: the pulse for a 0"],
        ),
        (
            "--part ws2815 -n 100",
            ["at 12 V", "Full white 1.71 A, 20.5 W", "of 3.5 V", "BIN"],
        ),
        ("--part ws2811 -n 100 --logic 5", ["at 12 V", "three LEDs", "shifter not needed"]),
        ("--part ws2811 --supply 5 --logic 12", ["at 5 V", "over the input's limit of 5.5 V"]),
        ("--part ws2811-400khz -n 100", ["Highest 165.6 fps"]),  # 100 x 24 x 2.4 us + 280 us
        ("--supply 12", ["WS2813 5.0x5.0 1 42 mA 3.28 A 493.1 wrong supply", "493.1 needed 12"]),
        ("--part ws2812b -n 450", ["Lowest limit max_milliamps=556"]),  # 450 x (1 + 3 x 20 / 255)
        ("--part apa102c -n 10", ["Full white 805 mA", "1 SDI 2 CKI"]),
        ("--supply 5.5", ["WS2812B 5.0x5.0 1 60 mA 3.66 A 498.0 wrong supply"]),
        ("--part lc8822 -n 8", ["up to dither=4"]),
        # 146.4 A in feeds of 3 A. 4 m of 18 AWG would drop 0.27 V, and 16 AWG drops 0.17.
        (
            "--part ws2812b -n 2400",
            ["points 49, one for every 48 LEDs, each 16 AWG (1.5 mm2), 4 A fuse"],
        ),
        (
            "--part ws2812b -n 60 --max-milliamps 700",
            ["5 V, 1 A", "points 1, 22 AWG (0.34 mm2), 1 A fuse"],
        ),
        ("--part ws2812b -n 900 --max-milliamps 2700", ["points 3, one for every 300 LEDs"]),
        (
            "--part ws2815 -n 170",
            ["points 1, 20 AWG (0.75 mm2), 4 A fuse", "2 m leads, a drop of 5%"],
        ),
        ("--part sk6805-mini-e -n 10", ["under 40 °C at 160 mA, 0.8 W", "PWM 1.2 kHz"]),
        ("--part sk6812-ec3210f", ["under 60 °C", "PWM 4 kHz"]),
        (
            "--part lc8822 -n 144 --fps 2000",
            ["not reachable: the LEDs' PWM runs at 1.2 kHz", "50 °C"],
        ),
        # 597 bytes need 9.552 MHz. An nRF52's next rate is 16.
        ("--part apa102 -n 144 --fps 2000", ["reachable, with baudrate=16000000"]),
        ("--part ws2812b -n 1366", ["nRF52 in spec at 4.00 MHz no: at most 1365 LEDs"]),
        ("--part ws2812b -n 100", ["900 bytes of buffers for SK6812 (5,700 on an nRF52)"]),
        ("--part ws2814", ["ESP32 in spec at 3.33 MHz in spec", "SAMD51 in spec at 3.43 MHz"]),
        ("--part lc8822 -n 24", ["SAMD21 in spec"]),
        ("--part lc8822 -n 64", ["SAMD21 no: at most 24 LEDs"]),
        ("--part ws2812b", ["SAMD21 no: no room in its memory"]),
        ("--part ws2814 -n 10", ["at 12 V", "Full white 830 mA"]),
        ("--part sk6812-ec20 --logic 5", ["shifter not needed"]),
        ("--part sk6812-ec20 --logic 5 --supply 3.7", ["shifter needed: 5 V logic is over"]),
        ("--part sk6812-ec20 -n 1024 --fps 60", ["not reachable: use 2 chains of at most 575"]),
    ],
)
def test_the_figures(plan, arguments, facts):
    text = plan(arguments)
    assert [fact for fact in facts if fact not in text] == []


def test_all_parts_side_by_side(plan):
    text = plan("-n 10")
    assert (text.count("SK6812"), text.count("SK6805"), text.count("LC8822")) == (6, 4, 1)
    assert "SK6805_EC20 2.0x2.0 1 10 mA 160 mA" in text


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("neopixel", "did you mean WS2812B?"),
        ("ws2812", "did you mean WS2812B?"),
        ("NeoPixel RGBW", "did you mean SK6812_RGBW?"),
        ("sk6812", "SK6812_5050, SK6812_EC20, SK6812_EC3210F, SK6812_MINI_E, SK6812_RGBW"),
        ("dotstar", "did you mean APA102?"),
        ("ws2815b", "did you mean WS2815?"),
        ("GS8208", "did you mean WS2815?"),
        ("ws2814a", "did you mean WS2814?"),
        ("ws2801", "cannot drive the WS2801"),
        ("lamp", "choose from APA102, LC8822_2020"),
    ],
)
def test_a_near_miss_suggests_the_part(capsys, name, advice):
    with pytest.raises(SystemExit, match="2"):
        main(["plan", "--part", name])
    assert advice in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
@pytest.mark.parametrize(
    "arguments",
    [
        "--part ws2812b -n 60",
        "--part ws2815 -n 2000 --fps 60",
        "--part ws2811-400khz -n 65535 --fps 40",
        "--part lc8822 -n 1024 --fps 30",
        "--part sk6812-ec3210f -n 65535 --fps 40",
        "--part apa102 -n 240 --fps 2000",
        "--part ws2814 -n 65535 --fps 40",
        "-n 65535 --supply 12",
        "-n 2000 --fps 60",
    ],
)
def test_it_fits_a_terminal_of_80_by_24(arguments):
    _, screen = run_on_terminal("plan", *arguments.split(), COLUMNS="80", LINES="24")
    assert screen.count("\n") <= 23  # the prompt takes the last line
    assert ("Supply" if "--part" in arguments else "WS2812B") in screen


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_details_brings_the_rest_to_a_terminal():
    _, screen = run_on_terminal("plan", "--part", "ws2812b", "--details", COLUMNS="120")
    assert "RAM" in screen and "SAMD21" in screen and "not this chain" not in screen
