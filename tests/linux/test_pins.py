"""SK6812 on a Pi's pins, through the real Blinka."""

import contextlib
import gc
import io
import itertools
import signal
import sys
import threading

import pytest

from ledchain import SK6812
from ledchain_tools._commands.cli import main

from ..rig import at_line, ctrl_c
from .machine import PI_4, on, on_each_pi_5_kernel

GRB = b"\2\1\3"
needs_pi_5_backend = pytest.mark.skipif(
    sys.version_info < (3, 11), reason="Blinka drives a Pi 5's pins only from Python 3.11 on"
)


def shown(pi, gpio, n):
    """The frames of a chain's own LEDs. Only zeros may go past its end."""
    assert not any(any(frame[3 * n :]) for frame in pi.sent[gpio])
    return [frame[: 3 * n] for frame in pi.sent[gpio]]


@on(PI_4, real_ws281x=True)
def test_a_failed_start_is_an_error_each_time_and_frees_the_pin(pi):
    import board

    for _ in range(2):
        with pytest.raises(RuntimeError, match=r"SK6812_SPI.*root"), SK6812(board.D18, 8) as pixels:
            pixels.fill(9)
        assert pi.claimed == set()
    with contextlib.redirect_stderr(io.StringIO()) as message:
        assert main(["demo", "--pin", "D18"]) == 2
    assert "ws2811_init failed" in message.getvalue()


@pytest.mark.parametrize("handler", ["raises", "blanks"])
@on(PI_4)
def test_a_signal_while_the_strip_starts(pi, handler):
    import board

    def interrupt_once():
        pi.ws281x.before_init = lambda: None
        signal.raise_signal(signal.SIGTERM)

    pi.ws281x.before_init = interrupt_once
    with contextlib.suppress(KeyboardInterrupt), SK6812(board.D18, 2) as pixels:
        blank = lambda *_: pixels.deinit()  # noqa: E731
        signal.signal(signal.SIGTERM, blank if handler == "blanks" else signal.default_int_handler)
        pixels.fill(0x010203)
    assert (pi.sent[18][-1], pi.claimed) == (bytes(6), set())


def send_from_two_threads(pi):
    import board

    errors = []

    def animate(pin, n):
        try:
            with SK6812(pin, n) as pixels:
                for _ in range(40):
                    pixels.fill(0x010203)
        except Exception as error:
            errors.append(error)

    threads = [threading.Thread(target=animate, args=a) for a in [(board.D18, 20), (board.D13, 30)]]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert errors == []
    assert shown(pi, 18, 20) == [GRB * 20] * 40 + [bytes(60)]
    assert shown(pi, 13, 30) == [GRB * 30] * 40 + [bytes(90)]


@on(PI_4)
def test_two_threads_on_a_pi_4(pi):
    send_from_two_threads(pi)


@needs_pi_5_backend
@on_each_pi_5_kernel
def test_two_threads_on_a_pi_5(pi):
    send_from_two_threads(pi)


@pytest.mark.parametrize(("first", "twin"), [(18, 12), (13, 19)])
@on(PI_4)
def test_pins_that_would_mirror_each_other(pi, first, twin):
    import board

    with SK6812(getattr(board, f"D{first}"), 1) as pixels:
        pixels.show()
        with pytest.raises(ValueError, match=f"D{twin} and D{first} share one PWM channel"):
            SK6812(getattr(board, f"D{twin}"), 1)
        assert pi.claimed == {first}
    SK6812(getattr(board, f"D{twin}"), 1).fill(0x010203)
    assert (pi.sent[twin], pi.sent[first]) == ([GRB], [bytes(3)] * 2)


@on(PI_4)
def test_a_chain_on_mosi_leaves_spi_working(pi):
    import board

    with SK6812(board.D10, 1) as pixels:
        pixels.fill(0x010203)
    assert (pi.sent[10], pi.function[10]) == ([GRB, bytes(3)], "spi")


@on(PI_4)
def test_a_pin_that_another_chain_has(pi):
    import board

    with SK6812(board.D18, 1), pytest.raises(RuntimeError, match="pin is in use"):
        SK6812(board.D18, 1)


@pytest.mark.parametrize("n", [1, 4, 300])
@needs_pi_5_backend
@on_each_pi_5_kernel
def test_a_new_chain_on_the_same_pin_lights_and_ends_wholly_blank(pi, n):
    import board

    for _ in range(3):
        with SK6812(board.D18, n) as pixels:
            pixels.fill(0x010203)
        assert shown(pi, 18, n) == [GRB * n, bytes(3 * n)]
        pi.sent[18].clear()


@needs_pi_5_backend
@on_each_pi_5_kernel
def test_a_new_chain_after_one_that_was_dropped(pi):
    import board

    SK6812(board.D18, 8).show()
    gc.collect()
    pixels = SK6812(board.D18, 8)
    pixels.fill(0x010203)
    assert shown(pi, 18, 8)[-1] == GRB * 8


@needs_pi_5_backend
@on_each_pi_5_kernel
def test_a_failed_deinit_can_be_tried_again(pi):
    import board

    def fail(*_):
        raise RuntimeError("pio_sm_xfer_data() failed")

    pixels = SK6812(board.D18, 8)
    pixels.fill(0x010203)
    pi.pio.neopixel_write = fail
    with pytest.raises(RuntimeError, match="pio_sm_xfer_data"):
        pixels.deinit()
    del pi.pio.neopixel_write
    pixels.deinit()
    assert (shown(pi, 18, 8)[-1], pi.claimed) == (bytes(24), set())


@needs_pi_5_backend
@on_each_pi_5_kernel
def test_six_chains_of_unlike_lengths_are_never_cut_or_resized(pi):
    import board

    lengths = {5: 300, 6: 300, 12: 8, 13: 150, 22: 1, 23: 299}
    chains = [SK6812(getattr(board, f"D{gpio}"), n) for gpio, n in lengths.items()]
    for _ in range(3):
        for pixels in chains:
            pixels.fill(0x010203)
        SK6812(board.D24, 5).deinit()
    chains.pop(0).deinit()
    for pixels in chains:
        pixels.show()
    pi.pio.stop_at_once()  # as the end of the process would
    assert (pi.pio.cuts, pi.pio.resizes) == (0, 0)
    assert all(shown(pi, gpio, n)[:3] == [GRB * n] * 3 for gpio, n in lengths.items())


@needs_pi_5_backend
@on_each_pi_5_kernel
def test_ctrl_c_before_each_line_lets_no_other_chain_cut_the_frame(pi):
    import board

    first, second = SK6812(board.D5, 100), SK6812(board.D6, 100)
    for count in itertools.count():
        with (
            contextlib.suppress(KeyboardInterrupt),
            at_line(count, ctrl_c, "ledchain_cpython.pin") as acted,
        ):
            first.show()
        second.show()
        if not acted:
            break
    assert (pi.pio.cuts, pi.pio.resizes, len(pi.sent[6])) == (0, 0, count + 1)
