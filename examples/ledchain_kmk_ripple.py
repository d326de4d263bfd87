"""A KMK keyboard with 42 SK6812MINI-Es on a Pico. A ripple runs out from each key."""

import board
from kmk.extensions import Extension
from kmk.keys import KC
from kmk.kmk_keyboard import KMKKeyboard
from kmk.kmktime import ticks_diff
from kmk.scanners import DiodeOrientation
from supervisor import ticks_ms

from ledchain import SK6812_PIO, parts
from ledchain_canvas import Canvas, Palette, grid

WIDTH, HEIGHT = 12, 4
keyboard = KMKKeyboard()
keyboard.row_pins = [getattr(board, f"GP{2 + row}") for row in range(HEIGHT)]
keyboard.col_pins = [getattr(board, f"GP{6 + column}") for column in range(WIDTH)]
keyboard.diode_orientation = DiodeOrientation.COL2ROW
NAMES = """
    TAB   Q  W  E     R     T      Y      U     I      O    P       BSPC
    LCTL  A  S  D     F     G      H      J     K      L    SCOLON  QUOTE
    LSFT  Z  X  C     V     B      N      M     COMMA  DOT  SLASH   ESC
    NO    NO NO LGUI  LALT  SPACE  ENTER  RALT  RCTL   NO   NO      NO
"""
keyboard.keymap = [[KC[name] for name in NAMES.split()]]

# A USB port gives 500 mA, and the Pico takes up to 100 of them.
pixels = SK6812_PIO(board.GP0, 42, part=parts.SK6812_MINI_E, max_milliamps=400)
# Each key's LED. The chain snakes along three rows, and then back along the thumb keys.
THUMBS = [None, None, None, 41, 40, 39, 38, 37, 36]
canvas = Canvas(pixels, grid(WIDTH, 3, zigzag=True) + [THUMBS])

# For each key, how far every key is from it, in sixteenths. A ring is lit from 0 to 48 of them.
PLACES = [(x, y) for y in range(HEIGHT) for x in range(WIDTH)]
DISTANCES = [
    bytes(int(16 * ((x - key_x) ** 2 + (y - key_y) ** 2) ** 0.5) for x, y in PLACES)
    for key_x, key_y in PLACES
]
RING = Palette({0: 0, 24: 0x0060FF, 48: 0})
for _ in range(2):  # the first frames take long, so two dark ones come before any key
    canvas.paint(DISTANCES[0], RING, 48, mode="add")
    canvas.show()


class Ripples(Extension):
    def __init__(self):
        self.presses = []
        self.steps = self.animation()

    def after_matrix_scan(self, sandbox):
        event = sandbox.matrix_update
        if event and event.pressed:
            self.presses = self.presses[-2:] + [(event.key_number, ticks_ms())]  # the last three

    def after_hid_send(self, sandbox):
        next(self.steps)

    def animation(self):
        """KMK goes on at each yield, so a key never waits for a whole frame."""
        while True:
            while not self.presses:
                yield
            now_ms = ticks_ms()
            self.presses = [each for each in self.presses if ticks_diff(now_ms, each[1]) < 900]
            canvas.fill(0)
            for key, pressed_ms in self.presses:
                radius = ticks_diff(now_ms, pressed_ms) // 4
                canvas.paint(DISTANCES[key], RING, 24 - radius, mode="add")
                yield
            canvas.show()
            while ticks_diff(ticks_ms(), now_ms) < 33:
                yield

    def do_nothing(self, sandbox):
        pass

    during_bootup = before_matrix_scan = before_hid_send = do_nothing
    on_powersave_enable = on_powersave_disable = do_nothing


keyboard.extensions.append(Ripples())
with pixels:
    keyboard.go()
