"""Ctrl-C, signal handlers and threads on an SPI bus, through the real Blinka and PureIO."""

import contextlib
import itertools
import multiprocessing
import random
import runpy
import signal
import sys
import threading
import time

import pytest

import ledchain
from ledchain_cpython import turns
from ledchain_tools._commands.cli import main

from ..rig import at_line
from .machine import PI_4, on

pytestmark = pytest.mark.slow

spi_kinds = pytest.mark.parametrize("kind", ["SK6812_SPI", "LC8822"])


def make_chain(pi, kind, **options):
    """The bus, a chain on it, and the transfer that blanks that chain."""
    import board

    spi = board.SPI()
    getattr(ledchain, kind)(spi, 8, **options).show()
    return spi, getattr(ledchain, kind)(spi, 8, **options), pi.transfers.pop()


def assert_dark_and_free(pi, spi, blank):
    assert pi.transfers[-1] == blank
    assert spi.try_lock()
    spi.unlock()


@spi_kinds
@on(PI_4)
def test_ctrl_c_at_random_moments(pi, kind):
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    chance = random.Random(1)
    for _ in range(3000):
        spi, pixels, blank = make_chain(pi, kind)
        with contextlib.suppress(KeyboardInterrupt), pixels:
            signal.setitimer(signal.ITIMER_REAL, chance.uniform(1e-5, 3e-4))
            for _ in range(10**6):
                pixels.fill(0x102030)
        assert_dark_and_free(pi, spi, blank)


@spi_kinds
@pytest.mark.parametrize("handler", ["Ctrl-C", "deinit", "deinit and exit", "fill and exit"])
@on(PI_4)
def test_a_signal_before_each_line_of_a_frame(pi, kind, handler):
    def handle():
        if handler == "Ctrl-C":
            raise KeyboardInterrupt
        pixels.deinit() if "deinit" in handler else pixels.fill(0)
        assert pi.transfers[-1] == blank  # already, in case the handler ends the process
        if "exit" in handler:
            sys.exit()

    for count in itertools.count():
        spi, pixels, blank = make_chain(pi, kind, gamma=2.2, max_milliamps=100)
        pixels.fill(0xFFFFFF)
        try:
            with at_line(count, handle) as acted:
                pixels.fill(0x808080)
                sys.settrace(None)
        except KeyboardInterrupt:
            assert spi.try_lock()
            spi.unlock()
            pixels.deinit()
        except SystemExit:
            pass
        except RuntimeError as error:
            assert handler == "deinit" and "deinitialized" in str(error)
        if not acted:
            break
        assert_dark_and_free(pi, spi, blank)
    assert count > 100


@on(PI_4)
def test_a_limit_that_is_first_set_during_a_frame_counts_the_levels(pi):
    def set_limit():
        pixels.max_milliamps = 100

    for count in itertools.count():
        _, pixels, _ = make_chain(pi, "LC8822", auto_write=False)
        pixels.fill(0xFFFFFF)
        with at_line(count, set_limit, only_in="ledchain.") as acted:
            pixels.show()
        if not acted:
            break
        pixels.show()
        # Eight LEDs, each with three channels of 20 mA at most.
        leds = pi.transfers[-1][4 : 4 + 4 * 8]
        assert 95 <= sum(sum(leds[channel::4]) for channel in (1, 2, 3)) / 255 * 20 <= 100
    assert count > 5


@spi_kinds
@on(PI_4)
def test_a_handler_that_fills_with_black_and_returns(pi, kind):
    spi, pixels, blank = make_chain(pi, kind)

    def signal_once(is_transfer):
        pi.during_ioctl = lambda is_transfer: None
        signal.raise_signal(signal.SIGTERM)

    signal.signal(signal.SIGTERM, lambda *_: pixels.fill(0))
    pi.during_ioctl = signal_once
    pixels.fill(0xFFFFFF)
    assert_dark_and_free(pi, spi, blank)


@spi_kinds
@on(PI_4)
def test_a_failed_deinit_can_be_tried_again(pi, kind):
    def fail(is_transfer):
        raise OSError("the device is gone")

    spi, pixels, blank = make_chain(pi, kind)
    pixels.fill(0xFFFFFF)
    pi.during_ioctl = fail
    with pytest.raises(OSError, match="gone"):
        pixels.deinit()
    pi.during_ioctl = lambda is_transfer: None
    pixels.deinit()
    assert_dark_and_free(pi, spi, blank)


@contextlib.contextmanager
def stuck_in_a_frame(pi, pixels):
    """Another thread's show stays in the kernel until the block ends, or its event is set."""
    on_the_wire, may_go_on = threading.Event(), threading.Event()
    pi.during_ioctl = lambda is_transfer: (on_the_wire.set(), may_go_on.wait())
    sender = threading.Thread(target=pixels.show, daemon=True)
    sender.start()
    on_the_wire.wait()
    yield may_go_on
    may_go_on.set()
    sender.join()


@spi_kinds
@on(PI_4)
def test_drawing_goes_on_while_a_frame_is_stuck_and_sending_gives_up(pi, kind):
    _, pixels, blank = make_chain(pi, kind, auto_write=False)
    with stuck_in_a_frame(pi, pixels):
        pixels.fill(0x010203)
        pixels[::2] = [0x040506] * 4
        pixels.brightness, pixels.gamma = 0.5, 2.2
        if kind == "LC8822":
            pixels.current = 3
        assert (pixels[:2], pixels.milliamps <= 8) == ([(4, 5, 6), (1, 2, 3)], True)
        turns._PATIENCE_S = 0.1
        with pytest.raises(RuntimeError, match="another thread"):
            pixels.show()
    assert pi.transfers == [blank]


@spi_kinds
@on(PI_4)
def test_wait_lets_another_threads_frame_end(pi, kind):
    _, pixels, _ = make_chain(pi, kind)
    with stuck_in_a_frame(pi, pixels) as may_go_on:
        threading.Timer(0.05, may_go_on.set).start()
        pixels.wait()
        assert may_go_on.is_set()


@spi_kinds
@pytest.mark.parametrize("chain", ["the same", "a new one"])
@on(PI_4)
def test_a_child_that_is_forked_during_a_frame_sends_at_once(pi, kind, chain):
    def blank_in_the_child():
        pi.during_ioctl = lambda is_transfer: None
        pi.transfers.clear()
        (pixels if chain == "the same" else type(pixels)(spi, 8)).deinit()
        assert_dark_and_free(pi, spi, blank)

    spi, pixels, blank = make_chain(pi, kind)
    with stuck_in_a_frame(pi, pixels):
        child = multiprocessing.get_context("fork").Process(target=blank_in_the_child)
        child.start()
        child.join()
    assert child.exitcode == 0


@spi_kinds
@on(PI_4)
def test_deinit_wins_over_a_thread_that_keeps_sending(pi, kind):
    def animate():
        with contextlib.suppress(RuntimeError):
            while True:
                pixels.fill(0xFFFFFF)
                has_begun.set()

    for _ in range(20):
        spi, pixels, blank = make_chain(pi, kind)
        has_begun = threading.Event()
        sender = threading.Thread(target=animate, daemon=True)
        sender.start()
        has_begun.wait()
        pixels.deinit()
        sender.join()
        assert_dark_and_free(pi, spi, blank)


@pytest.mark.parametrize("program", ["ledchain demo", "the manual's service"])
@on(PI_4)
def test_sigterm_ends_dark(pi, program):
    def terminate_at_the_third_frame(is_transfer):
        if is_transfer and len(pi.transfers) == 3:
            signal.raise_signal(signal.SIGTERM)

    *_, blank = make_chain(pi, "SK6812_SPI", part=ledchain.parts.WS2812B)
    pi.during_ioctl = terminate_at_the_third_frame
    with pytest.raises(SystemExit) as end:
        if program == "ledchain demo":
            sys.exit(main(["demo", "--spi", "-n", "8", "--part", "ws2812b"]))
        runpy.run_path("examples/ledchain_service.py")
    assert not end.value.code
    assert pi.transfers[2] != blank and pi.transfers[3:] == [blank]


@on(PI_4)
def test_a_second_sigterm_before_each_line_of_the_blanking(pi):
    def terminate():
        signal.raise_signal(signal.SIGTERM)

    def terminate_twice(is_transfer):
        pi.during_ioctl = lambda is_transfer: None
        acts.append(stack.enter_context(at_line(count, terminate, only_in="ledchain")))
        terminate()

    *_, blank = make_chain(pi, "SK6812_SPI", part=ledchain.parts.WS2812B)
    for count in itertools.count():
        acts = []
        pi.transfers.clear()
        pi.during_ioctl = lambda is_transfer: pi.transfers and terminate_twice(is_transfer)
        with pytest.raises(SystemExit), contextlib.ExitStack() as stack:
            runpy.run_path("examples/ledchain_service.py")
        assert pi.transfers[0] != blank == pi.transfers[-1], count
        if not acts[0]:
            break
    assert count > 50


@on(PI_4)
def test_a_thread_that_sleeps_between_its_turns_lets_the_chain_in(pi):
    def read_a_sensor():
        while not is_done.wait(0.01):
            if spi.try_lock():
                time.sleep(0.02)
                spi.unlock()

    spi, pixels, blank = make_chain(pi, "LC8822")
    spi.try_lock()
    with pytest.raises(RuntimeError, match="must sleep for 10 ms"):
        pixels.show()
    spi.unlock()
    is_done = threading.Event()
    threading.Thread(target=read_a_sensor, daemon=True).start()
    for _ in range(10):
        time.sleep(0.013)
        pixels.fill(0xFFFFFF)
    pixels.deinit()
    is_done.set()
    assert pi.transfers[-1] == blank
