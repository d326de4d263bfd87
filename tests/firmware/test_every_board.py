"""What must hold on all five families."""

import re
import textwrap

import pytest

from ledchain import parts
from ledchain_tools._hardware import platforms

from .. import runtimes
from ..rig import dimmed
from .board import STAND_INS
from .boards import BOARDS, NRF52840, PICO, SAMD21, SAMD51

pytestmark = pytest.mark.firmware

IMPORTS = "import board, busio, microcontroller\n"
WITH_ULAB = [board for board in BOARDS if board.has_ulab]


def on(*boards):
    return pytest.mark.parametrize("board", boards, ids=lambda board: board.name)


def kinds_on(board):
    if board is SAMD21:
        return ["SK6812", "LC8822"]
    return ["SK6812", "SK6812_SPI", "LC8822", *(["SK6812_PIO"] if board.has_pio else [])]


def port_of(board, kind):
    return board.spi if kind in ("SK6812_SPI", "LC8822") else board.pin


each_driver = pytest.mark.parametrize(
    ("board", "driver"),
    [
        pytest.param(board, kind, id=f"{board.name}-{kind}")
        for board in BOARDS
        for kind in kinds_on(board)
    ],
)


def assert_prints_as_on_cpython(board, name, arguments, start=""):
    script = runtimes.SCRIPTS / name
    expected = runtimes.run_on_cpython(script, *arguments).splitlines()
    program = f"{STAND_INS}sys.argv.extend({arguments})\n{start}\n{script.read_text()}"
    assert expected and board.run(program).lines[-len(expected) :] == expected


@on(*WITH_ULAB)
@pytest.mark.parametrize("name", ["scenarios.py", "look_up.py", "canvas.py"])
def test_the_same_bytes_as_on_cpython(board, name):
    assert_prints_as_on_cpython(board, name, [] if board.has_pio else ["no PIO"])


@on(*WITH_ULAB)
@pytest.mark.parametrize("part", ["extremes", "effects 0", "effects 1", "effects 2", "random"])
def test_formulas_give_the_same_bytes_as_on_cpython(board, part):
    assert_prints_as_on_cpython(board, "formulas.py", ["one part", part])


@on(SAMD51, NRF52840)
@pytest.mark.parametrize("part", ["effects 0", "effects 2", "random"])
def test_formulas_need_no_displayio(board, part):
    hidden = "sys.modules['displayio'] = sys  # which has no Bitmap"
    assert_prints_as_on_cpython(board, "formulas.py", ["one part", part], hidden)


@each_driver
def test_the_wire(board, driver):
    """This is also the SAMD21's test of the same bytes, as it has no room for the scenarios."""
    program = f"""{"import board" if board is SAMD21 else IMPORTS}
from ledchain import {driver}
pixels = {driver}({port_of(board, driver)}, 3, brightness=0.6)
pixels[:] = b"abcdefghi"
pixels[-1] = 0xFF8001
pixels.deinit()
"""
    chain = board.chain_after(program, driver, n=3)
    lit = [dimmed(color, 0.6) for color in (b"abc", b"def", b"ghi", (255, 128, 1))]
    expected = [lit[:3], [*lit[:2], lit[3]], [(0, 0, 0)] * 3]
    assert ([frame.colors for frame in chain.frames], chain.violations) == (expected, [])


def first_programs():
    page = (runtimes.ROOT / "docs" / "getting_started.rst").read_text(encoding="utf-8")
    return [textwrap.dedent(each) for each in re.findall(r"python\n\n((?: .*\n|\n)+)", page)]


@on(*BOARDS)
def test_the_manuals_first_programs(board):
    ran = 0
    for program in first_programs():
        driver = "SK6812_PIO" if board.has_pio and "_PIO" in program else "SK6812"
        is_for_a_pi, needs_ulab = "SK6812_SPI" in program, "ledchain_canvas" in program
        if is_for_a_pi or (needs_ulab and not board.has_ulab):
            continue
        # As the manual says, it gets this board's class and pin.
        program = re.sub(r"board\.[A-Z]\w+", board.pin, program.replace("SK6812_PIO", driver))
        program = "import microcontroller\n" * ("microcontroller" in program) + program
        chain = board.chain_after(program, driver, part=parts.WS2812B)
        assert any(any(map(any, frame.colors)) for frame in chain.frames), program
        ran += 1
    assert ran >= 3


@on(*BOARDS)
def test_plan_knows_the_clock(board):
    asked_hz = [1_000_000, 3_300_000, 4_000_000, 6_600_000, 11_000_000, 16_000_000]
    program = f"""{IMPORTS}
spi = {board.spi}
spi.try_lock()
for asked_hz in {asked_hz}:
    spi.configure(baudrate=asked_hz)
    spi.write(b"x")
    print(spi.frequency)
"""
    run, (real_rate, _) = board.run(program), platforms.SPI_BACKENDS[board.name]
    expected_hz = pytest.approx(list(map(real_rate, asked_hz)), rel=1e-4)
    assert list(map(int, run.lines[-len(asked_hz) :])) == expected_hz
    assert board.has_pio or [transfer.rate_hz for transfer in run.transfers] == expected_hz


@on(PICO, SAMD51, NRF52840)
def test_plan_knows_the_memory(board):
    for driver in kinds_on(board):
        program = f"""{IMPORTS}import gc
from ledchain import {driver}
port = {port_of(board, driver)}
for n in 8, 100, 400:
    with {driver}(port, n, brightness=0.5) as pixels:
        pixels.fill(1)
        gc.collect()
        print(gc.mem_alloc())
"""
        _, short_bytes, long_bytes = map(int, board.run(program).lines[-3:])
        part = parts.LC8822_2020 if driver == "LC8822" else parts.SK6812_MINI_E
        planned = platforms.buffer_bytes(driver, part, 400) - platforms.buffer_bytes(
            driver, part, 100
        )
        if board is NRF52840 and driver == "SK6812":
            planned += platforms.NRF52_HEAP_PER_BYTE * 900
        # A frame for SPI is a quarter longer at a SAMD's and an nRF52's clock.
        assert long_bytes - short_bytes == pytest.approx(
            planned, rel=0.2 if "SPI" in driver else 0.07
        ), driver


def error_of(board, statements, **options):
    program = f"""{IMPORTS}from ledchain import LC8822, SK6812, SK6812_SPI, parts
try:
    {statements}
except RuntimeError as error:
    print(error)
"""
    return board.run(program, **options)


@on(*WITH_ULAB)
def test_a_stepped_slice_of_currents_and_a_deinitialized_bus(board):
    statements = f"spi = {board.spi}; p = LC8822(spi, 4); p.set_current(slice(0, 4, 2), 9)"
    statements += "; print([p.get_current(led) for led in range(4)]); spi.deinit(); p.fill(1)"
    levels, error = error_of(board, statements).lines[-2:]
    assert levels == "[9, 31, 9, 31]" and "was deinitialized" in error


@pytest.mark.parametrize(("board", "rate_hz"), [(SAMD51, 12_000_000), (NRF52840, 16_000_000)])
def test_the_manuals_rates_for_an_ec3210f(board, rate_hz):
    options = f"part=parts.SK6812_EC3210F, baudrate={rate_hz}"
    program = f"{IMPORTS}from ledchain import SK6812_SPI, parts\n"
    program += f"SK6812_SPI({board.spi}, 1, {options}).fill(0x8001FF)"
    chain = board.chain_after(program, "SK6812_SPI", part=parts.SK6812_EC3210F)
    assert (chain.colors, chain.violations) == ([(128, 1, 255)], [])


@on(NRF52840)
@pytest.mark.parametrize(("n", "is_refused"), [(1365, False), (1440, True), (3000, False)])
def test_a_long_chain_on_an_nrfs_pin_is_whole_or_refused(board, n, is_refused):
    run = error_of(board, f"SK6812({board.pin}, {n}).fill(0x102030)")
    assert [len(transfer.data) for transfer in run.transfers] == ([] if is_refused else [3 * n])
    assert ("at most 1365" in "".join(run.lines)) == is_refused


@on(NRF52840)
@pytest.mark.parametrize(("n", "bus", "transfers"), [(540, 1, 1), (600, 1, 2), (600, 2, 1)])
def test_a_long_chain_on_an_nrfs_first_bus_warns(board, n, bus, transfers):
    first = "first = busio.SPI(microcontroller.pin.P0_28, microcontroller.pin.P0_29); " * (bus - 1)
    run = error_of(board, f"{first}SK6812_SPI({board.spi}, {n}).fill(0x102030)")
    assert (len(run.transfers), "the second one" in "".join(run.lines)) == (
        transfers,
        transfers > 1,
    )


@on(NRF52840)
def test_the_firmwares_broken_bitbangio_names_the_library(board):
    bus = board.spi.replace("busio.SPI", "__import__('bitbangio').SPI")
    assert "adafruit_bitbangio" in error_of(board, f"LC8822({bus}, 1).fill(1)").lines[-1]
    bus = bus.replace("'bitbangio'", "'adafruit_bitbangio'")
    statements = f"LC8822({bus}, 1).fill(1); print('sent')"
    assert error_of(board, statements, libraries=["adafruit_bitbangio"]).lines[-1] == "sent"


@on(PICO)
def test_adafruits_bitbangio_drives_a_dotstar(board):
    program = """import adafruit_bitbangio, board
from ledchain import LC8822, parts
spi = adafruit_bitbangio.SPI(board.GP2, MOSI=board.GP3)
pixels = LC8822(spi, 2, part=parts.APA102)
pixels.fill(0x8001FF)
"""
    chain = board.chain_after(
        program, "LC8822", libraries=["adafruit_bitbangio"], n=2, part=parts.APA102
    )
    assert (chain.colors, chain.violations) == ([(128, 1, 255)] * 2, [])
