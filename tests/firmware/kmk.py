"""Runs a recipe on the real KMK. Only the matrix and the computer's end of the USB are replaced."""

import os
from pathlib import Path

from .. import runtimes
from .boards import PICO
from .rp2 import SIGNALS

FOLDER = os.environ.get("LEDCHAIN_KMK")

# It presses a key every 100 ms, for 50 ms. Laps mark the start and the end of the extensions' turn.
_TYPIST = """
import keypad as real_keypad, sys
from supervisor import ticks_ms
from kmk.kmktime import ticks_diff
lap = digitalio.DigitalInOut(board.GP16)
lap.switch_to_output()

class Typist:
    key_count, start_ms, count = 48, None, 0
    def __init__(self, **options):
        self.events = self
    def get(self):
        if self.start_ms is None:
            self.start_ms, record.value = ticks_ms(), True
        is_due = ticks_diff(ticks_ms(), self.start_ms) > 200 + 50 * self.count
        if is_due and self.count < 2 * len(KEYS):
            self.count += 1
            return real_keypad.Event(KEYS[(self.count - 1) // 2], self.count % 2)

class Computer:
    usage_page, usage = 1, 6
    def send_report(self, report):
        if report[2]:
            print("typed", report[2])

class keypad:
    KeyMatrix, Event = Typist, real_keypad.Event
class usb_hid:
    devices = [Computer()]
sys.modules.update(keypad=keypad, usb_hid=usb_hid)

from kmk.kmk_keyboard import KMKKeyboard
after_hid_send = KMKKeyboard.after_hid_send
def timed(keyboard):
    lap.value, lap.value = True, False
    after_hid_send(keyboard)
    lap.value, lap.value = True, False
KMKKeyboard.after_hid_send = timed
"""


def files():
    paths = Path(FOLDER).glob("kmk/**/*.py")
    return {path.relative_to(FOLDER).as_posix(): path.read_bytes() for path in paths}


def type_on_the_ripple_recipe(keys, seconds):
    source = (runtimes.ROOT / "examples" / "ledchain_kmk_ripple.py").read_text()
    return PICO.run(
        f"{SIGNALS}KEYS = {keys}{_TYPIST}{source}", files=files(), record_seconds=seconds
    )
