"""SK6812_PIO through the real rp2pio, with its DMA."""

import pytest

from ledchain import parts

from ..rig import BLACK
from . import decode
from .boards import PICO
from .rp2 import SIGNALS

pytestmark = pytest.mark.firmware
BOARD = PICO

SETUP = SIGNALS + "import time\nfrom ledchain import SK6812_PIO, parts\n"


@pytest.mark.parametrize(("n", "strands"), [(50, 1), (119, 3), (320, 8)])
def test_frames_are_whole_however_fast_they_come(n, strands):
    program = f"""
record.value = True
with SK6812_PIO(board.GP0, {n}, strands={strands}, part=parts.SK6805_EC3210F) as pixels:
    for step in range(1, 13):
        pixels.fill((step, 255 - step, 0x55))
record.value = False
"""
    [recording] = PICO.run(SETUP + program).recordings
    length = -(-n // strands)
    for pin in range(strands):
        chain = decode.single_wire(recording, pin, part=parts.SK6805_EC3210F)
        lit = min(length, n - pin * length)
        colors = [(step, 255 - step, 0x55) for step in range(1, 13)] + [BLACK]
        expected = [[color] * lit + [BLACK] * (length - lit) for color in colors]
        assert ([frame.colors for frame in chain.frames], chain.violations) == (expected, [])


def test_show_returns_early_and_the_programs_end_waits_for_the_frame():
    program = """
pixels = SK6812_PIO(board.GP0, 1000)
record.value = True
pixels.fill(0x010203)
digitalio.DigitalInOut(board.GP13).switch_to_output(True)
"""
    [recording] = PICO.run(SETUP + program).recordings
    assert decode.single_wire(recording, 0).colors == [(1, 2, 3)] * 1000
    last_edge_ns = {pin: time_ns for time_ns, pin, level in recording["edges"] if level}
    assert last_edge_ns[13] < last_edge_ns[0]


def test_wait_returns_after_the_last_bit_and_the_reset():
    program = """
pixels = SK6812_PIO(board.GP0, 60, part=parts.WS2812B)
marker = digitalio.DigitalInOut(board.GP13)
record.value = True
pixels.fill(0)
pixels.wait()
marker.switch_to_output(True)
"""
    [recording] = PICO.run(SETUP + program).recordings
    last_edge_ns = {pin: time_ns for time_ns, pin, _ in recording["edges"]}
    assert decode.single_wire(recording, 0).colors == [BLACK] * 60
    assert 280_000 < last_edge_ns[13] - last_edge_ns[0] < 5_000_000


def test_it_is_usable_after_ctrl_c():
    program = """
pixels = SK6812_PIO(board.GP0, 24, strands=2)
record.value = True
for step in range(300):
    try:
        ctrl_c.value = True
        while True:
            pixels.fill(0x0000FF)
            pixels.fill(0xFF0000)
    except KeyboardInterrupt:
        ctrl_c.value = False
    pixels.fill(0x00FF00)
pixels.deinit()
record.value = False
"""
    [recording] = PICO.run(SETUP + program).recordings
    chain = decode.single_wire(recording, 1, n=12)
    assert chain.violations == [] and all(len(set(frame.colors)) == 1 for frame in chain.frames)
    assert sum(frame.colors[0] == (0, 255, 0) for frame in chain.frames) == 300


def test_making_and_deinitializing_chains_leaks_nothing():
    program = """
import gc
def heap_after(chains):
    for _ in range(chains):
        SK6812_PIO(board.GP0, 1).deinit()
    gc.collect()
    return gc.mem_alloc()
before = heap_after(5)
print(heap_after(100) - before)
"""
    assert int(PICO.run(SETUP + program).lines[-1]) < 100 * 16 / 4


def test_each_refusal_says_what_to_do_and_claims_nothing():
    program = """
import microcontroller
def attempt(pin, **options):
    try:
        return SK6812_PIO(pin, 8, **options)
    except Exception as error:
        print(repr(error))
gpio = lambda number: getattr(microcontroller.pin, f"GPIO{number}")
attempt(3)
attempt(gpio(12), strands=3)
attempt(gpio(28), strands=8)
chains = [attempt(gpio(number)) for number in range(9)]
chains[0].deinit()
with SK6812_PIO(gpio(12), 8, strands=2), digitalio.DigitalInOut(gpio(0)):
    print("freed")
"""
    no_pin, in_use, past_the_end, no_machine, freed = PICO.run(SETUP + program).lines[-5:]
    assert no_pin.startswith("TypeError") and "board.GP0" in no_pin
    assert in_use.startswith("ValueError") and "14 in use" in in_use
    assert past_the_end.startswith("ValueError") and "8 free GPIOs in a row" in past_the_end
    assert no_machine.startswith("RuntimeError") and "SK6812_SPI" in no_machine
    assert freed == "freed"
