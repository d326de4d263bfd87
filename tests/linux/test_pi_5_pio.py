"""SK6812_PIO on a Pi 5, through the real Blinka and a model of /dev/pio0."""

import atexit
import contextlib
import errno
import itertools
import multiprocessing
import os
import random
import signal
import sys
import threading
import time
import warnings
import weakref
from importlib.util import find_spec

import pytest

from ledchain import SK6812, SK6812_PIO, parts
from ledchain_cpython import rp1_pio

from ..datasheets import SINGLE_WIRE
from ..drivers.test_sk6812_pio import colors_for
from ..rig import BLACK, at_line, ctrl_c, make_rig
from .machine import PI_4, on, on_each_pi_5_kernel
from .rp1 import signals_are_blocked
from .test_pins import needs_pi_5_backend

needs_emulator = pytest.mark.skipif(
    not find_spec("pioemu"), reason="the PIO emulator needs a newer Python"
)


def pin(gpio):
    import board

    return getattr(board, f"D{gpio}")


def transfers(pi):
    return [transfer for machine in pi.rp1.history for transfer in machine.transfers]


def is_dark(transfer):
    return not any(transfer.words[1:-1])


@needs_emulator
@on_each_pi_5_kernel
def test_every_part_is_inside_its_datasheets_windows(pi):
    for name, (windows, *_) in SINGLE_WIRE.items():
        pi.rp1.history.clear()
        part = getattr(parts, name)
        with SK6812_PIO(pin(16), 1, part=part) as pixels:
            pixels[0] = (0x55, 0xAA, 0x0F)
        chain = pi.rp1.chain_on(16, part=part)
        assert [frame.colors for frame in chain.frames] == [[(0x55, 0xAA, 0x0F)], [BLACK]]
        for bit in "01":
            (shortest_ns, longest_ns), low_ns = windows[bit]
            assert shortest_ns < chain.measured_ns[f"{bit} high"][0] < longest_ns
            assert chain.measured_ns[f"{bit} low"][0] > low_ns
        assert chain.measured_ns["period"][0] > windows["period"]
        assert chain.measured_ns["reset"][0] > windows["reset"]
        pi.rp1.assert_left_clean()


@needs_emulator
@pytest.mark.parametrize(("first", "lengths"), [(27, [5]), (16, [3, 1, 2, 3, 2, 1, 3, 2])])
@on_each_pi_5_kernel
def test_each_strand_shows_what_a_pico_would(pi, first, lengths):
    n = sum(lengths)
    options = {"strands": lengths, "gamma": 2.2, "max_milliamps": 8 * n, "brightness": 0.9}
    pico = make_rig("SK6812_PIO", n, **options)
    pico.pixels[:] = colors_for(n)
    with SK6812_PIO(pin(first), n, **options) as pixels:
        pixels[:] = colors_for(n)
    chains = [pi.rp1.chain_on(first + k) for k in range(len(lengths))]
    shown = [c for chain, count in zip(chains, lengths) for c in chain.frames[0].colors[:count]]
    assert shown == pico.chain.colors
    assert all((set(chain.colors), chain.violations) == ({BLACK}, []) for chain in chains)
    assert list(pi.function) == list(range(first, first + len(lengths)))
    pi.rp1.assert_left_clean()


@on_each_pi_5_kernel
def test_show_returns_during_the_frame_and_frames_do_not_queue(pi):
    may_go_on = threading.Event()
    pi.rp1.during_write = may_go_on.wait
    with SK6812_PIO(pin(16), 8 * 300, strands=8) as pixels:
        pixels.fill(1)  # this would never return if it waited for the kernel
        may_go_on.set()
        for step in range(2, 12):
            pixels.fill(step)
            assert sum(t.dma_end_s <= time.monotonic() for t in transfers(pi)) >= step - 2
        for _ in range(2):
            pixels.show()
            pixels.wait()
            assert pi.rp1.is_idle()
    blues = [t.words[-4:-2] for t in transfers(pi)]  # the last LED's last eight bits
    last_bytes = [b"".join(word.to_bytes(4, "little") for word in words) for words in blues]
    sent = [int("".join(str(byte & 1) for byte in data), 2) for data in last_bytes]
    assert sent == [*range(1, 12), 11, 11, 0]
    pi.rp1.assert_left_clean()


@pytest.mark.parametrize(
    ("strands", "bpp", "most"), [(8, 3, 2730), (2, 4, 2047), (1, 3, 21_841), (1, 4, 16_380)]
)
@on_each_pi_5_kernel
@pytest.mark.slow
def test_the_longest_frame(pi, strands, bpp, most):
    with pytest.raises(RuntimeError, match=f"at most {most} LEDs on each strand"):
        SK6812_PIO(pin(16), strands * most + 1, strands=strands, bpp=bpp)
    pi.rp1.assert_left_clean()
    pixels = SK6812_PIO(pin(16), strands * most, strands=strands, bpp=bpp)
    assert pi.rp1.machines[3].buffer_bytes > 65_532 - 8 * bpp and len(pixels)


@needs_emulator
@on_each_pi_5_kernel
def test_an_error_in_the_background_reaches_the_caller(pi):
    pixels = SK6812_PIO(pin(16), 2, auto_write=False)
    for call in (pixels.wait, pixels.show, pixels.deinit):
        pixels.fill(0x010203)
        pi.rp1.failures["xfer_data"] = errno.ETIMEDOUT
        pixels.show()
        with pytest.raises(RuntimeError, match=r"failed to send a frame.*timed out"):
            call()
        pixels.wait()
    chain = pi.rp1.chain_on(16)
    assert [frame.colors[0] for frame in chain.frames] == [(1, 2, 3), BLACK]
    assert chain.violations == []
    pi.rp1.assert_left_clean()


@on_each_pi_5_kernel
def test_a_failed_deinit_can_be_tried_again(pi):
    pixels = SK6812_PIO(pin(16), 2)
    pixels.fill(9)
    pixels.wait()
    pi.rp1.failures["xfer_data"] = errno.EIO
    with pytest.raises(RuntimeError, match="failed to send"):
        pixels.deinit()
    pi.rp1.assert_left_clean()
    pixels.deinit()
    assert [is_dark(transfer) for transfer in transfers(pi)] == [False, True]
    pi.rp1.assert_left_clean()


@on_each_pi_5_kernel
def test_a_constructor_that_fails_says_what_to_do_and_claims_nothing(pi):
    for step, number, words in (
        ("open", errno.ENOENT, "kernel lacks the driver.*sudo apt.*rpi-eeprom-update -a"),
        ("open", errno.EACCES, "group gpio.*-pio"),
        ("open", errno.EIO, "ledchain doctor"),
        ("add_program", errno.EPERM, "no room for its program.*strands="),
        ("claim", errno.ENODEV, "has gone away"),
        ("claim", errno.ETIMEDOUT, "Update the Pi"),
        ("add_program", errno.ENODEV, "has gone away"),
        ("config_xfer", errno.ENODEV, "no free DMA channel"),
        *((step, errno.EIO, "Update the Pi") for step in ("set_pindirs", "init", "set_enabled")),
    ):
        pi.rp1.failures[step] = number
        with pytest.raises(RuntimeError, match=words) as kept:
            SK6812_PIO(pin(16), 8, strands=2)
        pi.rp1.assert_left_clean()
    pi.add_file("sys/module/rp1_pio/refcnt")
    pi.rp1.failures["open"] = errno.ENOENT
    with pytest.raises(RuntimeError, match=r"firmware is too old.*sudo rpi-eeprom-update -a"):
        SK6812_PIO(pin(16), 8)
    pi.rp1.failures["claim"] = errno.EINTR  # it tries again
    chains = [SK6812_PIO(pin(16 + k), 1) for k in range(4)]
    with pytest.raises(RuntimeError, match=r"no free state machine.*strands="):
        SK6812_PIO(pin(20), 1)
    chains.pop().deinit()
    assert SK6812_PIO(pin(20), 1) and kept


@on_each_pi_5_kernel
def test_pins_that_are_taken_or_are_none(pi):
    for path, first, strands, words in (
        ("dev/spidev0.0", 4, 8, "D8 belongs to SPI0"),
        ("sys/bus/spi/devices/spi1.0", 16, 8, "D18 belongs to SPI1"),
        ("sys/bus/i2c/devices/i2c-1", 3, 1, "D3 belongs to I2C1"),
        ("dev/ttyAMA0", 12, 3, "D14 belongs to UART0"),
        ("dev/ttyAMA10", 22, 8, "end at D27. Start at D20"),
    ):
        pi.add_file(path)
        with pytest.raises(ValueError, match=words):
            SK6812_PIO(pin(first), 8, strands=strands)
    with pytest.raises(TypeError, match=r"board\.D16, not 16"):
        SK6812_PIO(16, 8)
    assert pi.function == {}
    with SK6812_PIO(pin(24), 2, strands=2):
        with pytest.raises(ValueError, match="D24 is in use by another chain"):
            SK6812_PIO(pin(22), 3, strands=3)
        SK6812_PIO(pin(22), 2, strands=2).fill(1)  # dropped in the middle of a frame
        SK6812_PIO(pin(22), 2).deinit()
    pi.rp1.assert_left_clean()


@needs_pi_5_backend
@on_each_pi_5_kernel
def test_sk6812_and_sk6812_pio_keep_off_each_others_pins(pi):
    for first, second in itertools.permutations((SK6812, SK6812_PIO)):
        with first(pin(18), 1), pytest.raises((ValueError, RuntimeError), match="in use"):
            second(pin(18), 1)


@on(PI_4)
def test_a_pi_4_has_no_pio(pi):
    with pytest.raises(RuntimeError, match=r"a Pi 4 or older has none\. Use SK6812_SPI"):
        SK6812_PIO(pin(16), 8)


@on_each_pi_5_kernel
def test_ctrl_c_at_random_moments(pi):
    first = pin(16)
    pi.rp1.during_write = lambda: pi.rp1.faults.extend(["a signal"] * (not signals_are_blocked()))
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    chance = random.Random(1)
    for _ in range(60):
        with contextlib.suppress(KeyboardInterrupt), SK6812_PIO(first, 16, strands=2) as pixels:
            signal.setitimer(signal.ITIMER_REAL, chance.uniform(1e-4, 2e-3))
            for _ in range(10**4):
                pixels.fill(0x102030)
        assert is_dark(transfers(pi)[-1])
        pi.rp1.assert_left_clean()


@pytest.mark.slow
@pytest.mark.parametrize("handler", ["Ctrl-C", "deinit", "deinit and exit"])
@on_each_pi_5_kernel
def test_a_signal_before_each_line_of_a_frame(pi, handler):
    def handle():
        if handler == "Ctrl-C":
            raise KeyboardInterrupt
        pixels.deinit()
        # Already, in case the handler ends the process.
        assert is_dark(transfers(pi)[-1]) and pi.rp1.is_idle()
        if "exit" in handler:
            sys.exit()

    for count in itertools.count():
        pixels = SK6812_PIO(pin(16), 8)
        pixels.fill(0xFFFFFF)
        try:
            with at_line(count, handle, only_in="ledchain") as acted:
                pixels.fill(0x808080)
        except KeyboardInterrupt:
            pixels.deinit()
        except SystemExit:
            pass
        except RuntimeError as error:
            assert handler == "deinit" and "deinitialized" in str(error)
        if not acted:
            break
        assert is_dark(transfers(pi)[-1])
        pi.rp1.assert_left_clean()
    assert count > 80


@pytest.mark.parametrize("last_frame_from", ["the program", "atexit", "a daemon thread"])
@on_each_pi_5_kernel
def test_the_end_of_the_program_waits_for_the_last_frame(pi, last_frame_from):
    def check():
        is_whole = transfers(pi) and pi.rp1.is_idle() and not (pi.rp1.faults or pi.rp1.high_pins)
        os._exit(0 if is_whole else 1)

    def animate():
        while True:
            pixels.fill(9)
            has_begun.set()

    # Handlers run last to first, and the first finalizer was made before this test.
    atexit._clear()
    atexit.register(check)
    if last_frame_from == "atexit":
        atexit.register(lambda: pixels.fill(0))
    atexit.register(weakref.finalize._exitfunc)
    has_begun = threading.Event()
    pixels = sys.kept_to_the_end = SK6812_PIO(pin(16), 2000)
    pixels.fill(9)
    if last_frame_from == "a daemon thread":
        threading.Thread(target=animate, daemon=True).start()
        has_begun.wait()


@on_each_pi_5_kernel
def test_a_child_process_ends_after_its_last_frame(pi):
    def light_up():
        pixels = sys.kept_to_the_end = SK6812_PIO(pin(16), 2000)
        pixels.fill(9)
        exit_at_once = os._exit  # which is how a child ends, with no atexit
        os._exit = lambda _: exit_at_once(0 if transfers(pi) and pi.rp1.is_idle() else 1)

    child = multiprocessing.get_context("fork").Process(target=light_up)
    child.start()
    child.join()
    assert child.exitcode == 0


@on_each_pi_5_kernel
def test_a_forked_child_sends_on_a_machine_of_its_own(pi):
    def blank_in_the_child():
        pi.rp1.during_write = lambda: None
        assert pi.rp1.files == set()
        pixels.deinit()
        assert is_dark(transfers(pi)[-1])

    may_go_on = threading.Event()
    pi.rp1.during_write = may_go_on.wait
    with SK6812_PIO(pin(16), 8) as pixels:
        pixels.fill(9)
        child = multiprocessing.get_context("fork").Process(target=blank_in_the_child)
        child.start()
        child.join()
        may_go_on.set()
    assert child.exitcode == 0
    pi.rp1.assert_left_clean()


@pytest.mark.slow
@pytest.mark.parametrize("way_out", ["show", "deinit", "SIGTERM", "the end"])
@on_each_pi_5_kernel
def test_a_stalled_dma_is_an_error_and_ends_dark(pi, way_out):
    rp1_pio._PATIENCE_S = 0.3
    signal.alarm(20)  # ends the process, if something hangs after all
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    pixels = SK6812_PIO(pin(16), 8)
    pixels.fill(9)
    pixels.wait()
    pi.rp1.stalled += pi.rp1.machines.values()
    if way_out == "the end":
        return pixels.fill(0)
    with pytest.raises((RuntimeError, SystemExit)) as end, pixels:
        if way_out == "SIGTERM":
            threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGTERM]).start()
        while way_out != "deinit":
            pixels.fill(9)
    assert way_out == "SIGTERM" or "DMA has stalled" in str(end.value)
    assert is_dark(transfers(pi)[-1])
    pi.rp1.assert_left_clean()
    SK6812_PIO(pin(16), 8).deinit()


@on_each_pi_5_kernel
@pytest.mark.slow
def test_ctrl_c_before_each_line_of_deinit_frees_the_pins(pi):
    kept = []
    for count in itertools.count(1):  # nothing can guard a function's first line
        kept.append(SK6812_PIO(pin(16), 2))
        kept[-1].fill(9)
        with contextlib.suppress(KeyboardInterrupt), at_line(count, ctrl_c, "ledchain") as acted:
            kept[-1].deinit()
        assert is_dark(transfers(pi)[-1])
        pi.rp1.assert_left_clean()
        if not acted:
            break
    assert count > 80


@needs_pi_5_backend
@on_each_pi_5_kernel
def test_an_i2s_sound_card_is_warned_of_and_not_refused(pi):
    pi.add_file("boot/firmware/config.txt", "dtoverlay=hifiberry-dac\n")
    with pytest.warns(UserWarning, match="I2S sound card.*take D18, D19, D20, D21 from it"):
        SK6812_PIO(pin(16), 8, strands=8).deinit()
    with pytest.warns(UserWarning, match="take D21 from it"):
        SK6812(pin(21), 8).deinit()
    warnings.simplefilter("error")
    SK6812_PIO(pin(22), 6, strands=6).deinit()
