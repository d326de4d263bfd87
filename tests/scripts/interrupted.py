"""Raises an error before each statement of the library in turn, and prints how many there were."""

import builtins
import sys

from wire import Wire


class Clock:
    def sleep(self, seconds):
        pass


def before_statement():
    global countdown
    countdown -= 1
    if countdown == 0:
        raise MemoryError


countdown = 0
builtins.before_statement = before_statement
sys.modules["time"] = Clock()

from ledchain import LC8822, SK6812  # noqa: E402

N, BUDGET_MA = 4, 40
TINTED = {"bpp": 4, "white_from_rgb": (255, 190, 120)}
CHAINS = (
    (SK6812, {"brightness": 0.9}),
    (SK6812, dict(TINTED, dither=3)),
    (LC8822, {"hd": True}),
)


def frames(pixels):
    for _ in range(2):  # the first takes over the store, and the second writes to it
        pixels.set_frame(bytes([200, 150, 100]) * N)


def settings(pixels):
    pixels.auto_write = False  # its frames are tried above
    pixels.white_balance = (255, 200, 100)
    pixels.brightness = 0.8


def new_chain(driver, options):
    sent = []
    pixels = driver(
        Wire(lambda data: sent.append(bytes(data))), N, max_milliamps=BUDGET_MA, **options
    )
    pixels.fill(0xFFFFFF)
    return pixels, sent


def light_of(driver, frame):
    if driver is SK6812:
        return list(frame)
    return [(frame[i] & 31) * frame[i + k] / 31 for i in range(4, 4 + 4 * N, 4) for k in (1, 2, 3)]


def survives(driver, options, action, count):
    global countdown
    pixels, sent = new_chain(driver, options)
    countdown = count
    try:
        action(pixels)
    except MemoryError:
        pass
    pixels.auto_write |= action is settings
    if countdown > 0:
        countdown = 0
        return False
    # What the chain says of its settings is what it does.
    twin, twins_sent = new_chain(driver, options)
    twin.white_balance, twin.brightness = pixels.white_balance, pixels.brightness
    for chain in pixels, twin:
        chain.set_frame(bytes([200, 90, 30]) * N)
    where = driver, options, action, count
    pairs = zip(light_of(driver, sent[-1]), light_of(driver, twins_sent[-1]))
    assert pixels.auto_write and max(abs(a - b) for a, b in pairs) <= bool(pixels.dither), where
    pixels.deinit()
    assert not any(light_of(driver, sent[-1])), where
    for frame in sent:
        load = sum(light_of(driver, frame))
        assert N * pixels.part.idle_ma + load / 255 * pixels.part.channel_ma <= BUDGET_MA, where
    return True


for driver, options in CHAINS:
    for action in frames, settings:
        survives(driver, options, action, 10**6)  # so that every module is loaded
        count = 1
        while survives(driver, options, action, count):
            count += 1
        print(count)
