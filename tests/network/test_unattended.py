"""serve and demo on a made-up Pi: real LEDs end dark, whatever becomes of the terminal."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import pytest

from ..linux.machine import PI_4, PI_5, environment, on
from ..linux.test_pi_5_pio import needs_emulator
from ..runtimes import ROOT
from .datagrams import ddp

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="this is about Linux"),
]

# It notes each transfer in a file, as "lit" or "dark". A dark LED's bytes are all 0x88.
ON_A_PI = """
import os, signal, sys
from ledchain_tools._commands.cli import main
from tests.linux.machine import Pi
pi, log = Pi(), open(sys.argv[1], "w", buffering=1)
def note(is_transfer):
    if is_transfer:
        print("lit" if set(pi.transfers.pop()) - {0, 0x88} else "dark", file=log)
pi.during_ioctl = note
if "HANG_UP_AGAIN" in os.environ:
    from ledchain import SK6812_SPI
    def deinit(self, deinit=SK6812_SPI.deinit):
        signal.raise_signal(signal.SIGHUP)
        deinit(self)
    SK6812_SPI.deinit = deinit
sys.exit(main(sys.argv[2:]))
"""


@pytest.fixture(params=["serve", "demo"])
def show(request, tmp_path, address, send):
    """Starts the command, and waits for lit frames. Its process gets ``frames`` and ``goes_on``."""
    log = tmp_path / "transfers"

    def goes_on(count=5):
        goal, end_s = frames().count("lit") + count, time.monotonic() + 60
        while frames().count("lit") < goal:
            assert time.monotonic() < end_s
            send(ddp(b"\xff" * 900))
            time.sleep(0.01)

    def frames():
        return log.read_text().split() if log.exists() else []

    @contextmanager
    def show(*args, before=lambda: None, **streams):
        own = ["--bind", address] if request.param == "serve" else ["--frames", "999999"]
        command = [sys.executable, "-c", ON_A_PI, log, request.param, "--spi", "-n", "300"]
        env = {**os.environ, **environment(PI_4), "TERM": "xterm"}
        with subprocess.Popen(
            [*command, *own, *args], cwd=ROOT, env=env, preexec_fn=before, **streams
        ) as process:
            try:
                process.goes_on = goes_on
                goes_on()
                yield process
                assert (process.wait(30), frames()[-1]) == (0, "dark")
            finally:
                process.kill()

    return show


@pytest.fixture
def terminal():
    import pty

    ends = screen, _ = pty.openpty()
    os.set_blocking(screen, False)
    yield ends
    for end in ends:
        with suppress(OSError):
            os.close(end)


def test_a_hang_up_that_comes_again_just_before_the_blanking(show, monkeypatch):
    monkeypatch.setenv("HANG_UP_AGAIN", "1")
    with show(before=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)) as process:
        process.send_signal(signal.SIGHUP)


def test_a_terminal_that_closes_with_no_signal(show, terminal):
    screen, tty = terminal
    with show(before=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL), stdout=tty, stderr=tty):
        os.close(screen)


def test_under_nohup_it_keeps_running(show, terminal):
    screen, tty = terminal
    with show(before=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN), stdout=tty) as process:
        os.close(screen)
        process.send_signal(signal.SIGHUP)
        process.goes_on(20)
        process.terminate()


def test_after_ctrl_s(show, terminal):
    import termios

    _, tty = terminal
    termios.tcflow(tty, termios.TCOOFF)
    with show(stdout=tty, stderr=tty) as process:
        process.terminate()


def test_with_a_full_pipe(show):
    with show("--colors", stdout=subprocess.PIPE) as process:
        process.goes_on(40)  # a pipe holds 27 of these lines
        process.terminate()


def test_with_closed_streams(show):
    with show("--colors", before=lambda: (os.close(1), os.close(2))) as process:
        process.terminate()


def test_with_a_full_disk(show):
    with open("/dev/full", "w") as full, show("--colors", stdout=full, stderr=full) as process:
        process.terminate()


@needs_emulator
@on(PI_5)
def test_consecutive_pins_of_a_pi_5_are_strands(pi):
    from ledchain_tools._commands.cli import main

    outputs = ["D17:2,reverse", "spi:1", "D16:2,skip=1", "D20:2"]
    assert main(["demo", "--frames", "1", *(f"--output={text}" for text in outputs)]) == 0
    assert sorted(machine.outputs for machine in pi.rp1.history) == [3 << 16, 1 << 20]
    red, yellow, cyan, blue, magenta = (24, 0, 0), (24, 24, 0), (0, 24, 24), (0, 0, 24), (24, 0, 24)
    shown = [pi.rp1.chain_on(gpio).frames[0].colors for gpio in (17, 16, 20)]
    assert shown == [[yellow, red], [(0, 0, 0), cyan], [blue, magenta]]
    assert len(pi.transfers) == 2
    pi.rp1.assert_left_clean()


@on(PI_4)
def test_one_failed_write_does_not_end_a_demo(pi):
    from ledchain_tools._commands.cli import main

    def fail_once(is_transfer):
        if is_transfer and len(pi.transfers) == 2:
            raise OSError(110, "Connection timed out")

    pi.during_ioctl = fail_once
    assert main(["demo", "--spi", "--frames", "4"]) == 0
    assert len(pi.transfers) == 5
