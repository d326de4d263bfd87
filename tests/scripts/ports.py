"""The failure paths of a board's bus and pin. Prints what happens."""

import sys

import board
import digitalio
from wire import Wire


class Clock:
    slept_s = 0

    def sleep(self, seconds):
        self.slept_s += seconds


clock = sys.modules["time"] = Clock()

from ledchain import LC8822, SK6812  # noqa: E402


class Bus(Wire):
    is_locked = False

    def try_lock(self):
        was_locked, self.is_locked = self.is_locked, True
        return not was_locked

    def configure(self, baudrate, **settings):
        super().configure(baudrate, **settings)
        self.on_configure()

    def on_configure(self):
        pass

    def unlock(self):
        self.is_locked = False


def attempt(action):
    try:
        action()
    except BaseException as error:
        return repr(error)[:45]


def interrupt(*_):
    raise KeyboardInterrupt


for step in ("on_configure", "write"):
    bus = Bus()
    pixels = LC8822(bus, 1)
    setattr(bus, step, interrupt)
    print(attempt(pixels.show), bus.is_locked)

bus = Bus()
pixels = LC8822(bus, 1)
bus.try_lock()
print(attempt(pixels.show), bus.is_locked, round(clock.slept_s, 2))


def fail_with(error):
    def write(_):
        raise error

    return write


bus.write = fail_with(ValueError("Object has been deinitialized"))
print(attempt(pixels.show))

bus.unlock()
bus.write = fail_with(OSError(5))
print(attempt(pixels.show))
bus.on_configure = lambda: delattr(bus, "frequency")  # which bitbangio's bus lacks
print(attempt(pixels.show), bus.is_locked)

board.NEOPIXEL, board.NEOPIXEL_POWER = Wire(interrupt), "power"
pixels = SK6812(board.NEOPIXEL, 1)
print(len(digitalio.claimed), digitalio.claimed["power"].value)
print(attempt(pixels.deinit), len(digitalio.claimed))
board.NEOPIXEL.write = lambda frame: print(list(frame), len(digitalio.claimed))
print(attempt(pixels.deinit), len(digitalio.claimed))
