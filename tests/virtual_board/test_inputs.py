"""The virtual board's other modules."""

import sys

import pytest

from ..rig import assert_one_line_error, run_command, run_on_terminal

# The program brings its own clock, so that the tests do not depend on this machine's.
CLOCK = """
import analogio, keypad, rotaryio, touchio
start_s = time.monotonic()
def at(seconds):
    time.monotonic = lambda: start_s + seconds
"""


def printed(path, *settings):
    options = [word for setting in settings for word in ("--input", setting)]
    result = run_command("run", path, "--colors", *options)
    assert result.returncode == 0, result.stderr
    return result.stderr.splitlines()[:-1]  # the last says that no frame was shown


def test_a_script_works_each_kind_of_input(program):
    source = """
button = digitalio.DigitalInOut(board.D6)
button.direction, button.pull = digitalio.Direction.INPUT, digitalio.Pull.UP
knob, pad = analogio.AnalogIn(board.A0), touchio.TouchIn(board.A1)
wheel = rotaryio.IncrementalEncoder(board.D9, board.D10)
wheel.position = 10
for seconds in 0, 150, 250:
    at(seconds)
    print(button.value, knob.value, pad.value, pad.raw_value > pad.threshold, wheel.position)
"""
    settings = ["D6=1@200", "d6=0@100.5", "A0=32768", "A0=7@200", "A1=1@100", "D9=-3@200"]
    assert printed(program(CLOCK + source), *settings) == [
        "True 32768 False False 10",
        "False 32768 True True 10",
        "True 7 True True 7",
    ]


def test_keypad_misses_no_press(program):
    source = """
keys = keypad.Keys([board.D1, board.D2], value_when_pressed=False, pull=True)
matrix = keypad.KeyMatrix([board.D3, board.D4], [board.D5, board.D6])
print(keys.events.get(), len(matrix.events))
at(300)
event = keypad.Event()
while keys.events.get_into(event):
    print(event.key_number, event.pressed, event.released)
print(matrix.events.get() == keypad.Event(2, True), matrix.key_number_to_row_column(2))
"""
    settings = ["D2=0@100", "D1=1@101", "D1=0@102", "D2=1@103", "D4+D5=1@100"]
    assert printed(program(CLOCK + source), *settings) == [
        "None 0",
        "1 True False",
        "0 True False",
        "1 False True",
        "True (1, 0)",
    ]


def test_the_system_modules(program):
    source = """
import gc, microcontroller, pwmio, supervisor
gc.collect()
with pwmio.PWMOut(board.D3, frequency=50) as servo:
    servo.duty_cycle = 100
at(1); before = supervisor.ticks_ms(); at(3)
print(round((supervisor.ticks_ms() - before) % 2**29, -1), supervisor.runtime.serial_connected)
print(gc.mem_free() > 0, microcontroller.cpu.temperature, servo.frequency)
"""
    assert printed(program(CLOCK + source)) == ["2000 True", "True 25.0 50"]


def test_inputs_are_shown_and_outputs_are_not(program):
    source = "analogio.AnalogIn(board.A0); ledchain.SK6812(board.D1, 1).fill(1)"
    result = run_command("run", program(CLOCK + source), "--input", "A0=5", "--input", "D7=1")
    assert result.stdout.splitlines()[3:] == ["A0: knob, reads 5 (a turns it up, A down)"]
    assert "--input names D7" in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="no pseudo-terminals")
def test_keys_work_the_inputs(program):
    source = """
keys = keypad.Keys([board.D6, board.D7], value_when_pressed=True)
knob = analogio.AnalogIn(board.A0)
events = []
while len(events) < 3 and time.monotonic() < start_s + 30:
    events += filter(None, [keys.events.get()])
assert [(e.key_number, e.pressed) for e in events] == [(0, True), (1, True), (0, False)]
assert knob.value == 16384 + 4096
"""
    status, screen = run_on_terminal("run", program(CLOCK + source), keys=("A0: knob", "ccCaB"))
    assert status == 0 and "D7: key, pressed" in screen, screen


@pytest.mark.parametrize("setting", ["D6", "D6=on", "A0=70000", "D6=1@-2"])
def test_a_wrong_setting(program, setting):
    assert_one_line_error(run_command("run", program(""), "--input", setting), "D6=0@1.5")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("import audiocore", "Audio devices are not part of the virtual board"),
        ("import audioi2sin", "Audio devices are not part"),
        ("import sys; sys.modules['terminalio'] = None; import terminalio", "blinka-displayio"),
        ("import adafruit_button", "pip install adafruit-circuitpython-display-button"),
        ("import adafruit_character_lcd.character_lcd", "adafruit-circuitpython-charlcd"),
        ("import usb_hid", "USB devices are not part"),
        ("board.STEMMA_I2C()", "I2C devices are not part"),
        ("busio.I2C(board.SCL, board.SDA)", "I2C devices are not part"),
        (
            "import sys; sys.path.clear(); import neopixel",
            "pip install adafruit-circuitpython-neopixel",
        ),
        (
            "import adafruit_one",
            "(.mpy), so only a board can load it. Put its .py version, from Adafruit's",
        ),
        ("from adafruit_two_words import part", "from Adafruit's library bundle"),
        ("import adafruit_two_words.part", "from Adafruit's library bundle"),
        ("import mine", "Put its .py version there"),
    ],
)
def test_what_is_missing_is_explained(program, tmp_path, source, words):
    (tmp_path / "lib/adafruit_two_words").mkdir(parents=True)
    for name in "adafruit_one", "adafruit_two_words/part", "mine":
        (tmp_path / f"lib/{name}.mpy").touch()
    result = run_command("run", program(source))
    assert result.returncode == 1 and words in result.stderr.splitlines()[-1]


@pytest.mark.skipif(sys.platform == "win32", reason="no pseudo-terminals")
def test_a_keyboard_leaves_the_leds_on_the_screen_and_has_a_key_for_each(program):
    source = """
pins = [getattr(board, f"GP{k}") for k in range(1, 17)]
keys, pixels = keypad.KeyMatrix(pins[:4], pins[4:]), ledchain.SK6812(board.GP0, 48)
while not (event := keys.events.get()) and time.monotonic() < start_s + 30:
    pixels.show()
pixels[event.key_number] = 0xFF0000
assert event.key_number == 47
"""
    options = {"keys": ("GP4", ","), "LINES": "24", "COLUMNS": "80"}
    status, screen = run_on_terminal("run", program(CLOCK + source), **options)
    assert status == 0 and "●" in screen and "[,]" in screen and "more lines" not in screen, screen
