"""The command, in a process of its own."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest

from ..linux.machine import PI_4, environment
from ..rig import COMMAND, assert_one_line_error, run_command, run_on_terminal
from ..runtimes import ROOT
from .datagrams import ddp, frame_of


@contextmanager
def serving(address, *args, command=COMMAND, **env):
    """The process, once it listens. Its two streams are merged."""
    with subprocess.Popen(
        [*command, "serve", "--bind", address, *map(str, args)],
        cwd=ROOT,
        env={**os.environ, "PYTHONUTF8": "1", **env},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        watchdog = threading.Timer(60, process.kill)
        watchdog.start()
        try:
            read_to(process, "Listening")
            yield process
        finally:
            watchdog.cancel()
            process.kill()


def read_to(process, start):
    return next(line for line in process.stdout if line.startswith(start)).rstrip()


def rest_of_the_frames(process):
    frames = [line.rstrip() for line in process.stdout if line.startswith("#")]
    assert process.wait() == 0
    return frames


@pytest.mark.parametrize("signal_name", ["SIGINT", "SIGTERM"])
def test_a_signal_blanks_and_exits_with_0(address, send, signal_name):
    with serving(address, "-n", 2, "--colors", "--timeout", 0) as process:
        send(ddp(bytes.fromhex("ff8001000102")))
        assert read_to(process, "#") == "#ff8001 #000102"
        process.send_signal(signal.Signals[signal_name])
        assert rest_of_the_frames(process) == ["#000000 #000000"]


def test_each_output_has_its_own_part_order_and_limit(address, send):
    outputs = ["1,part=ws2814", "1,order=BGR,max-milliamps=14", "1,part=apa102"]
    options = [word for each in outputs for word in ("--output", each)]
    with serving(address, *options, "--idle", "1,2,3", "--colors", "--frames", 2) as process:
        assert read_to(process, "#") == "#01020300 #010203 #010203/31"
        send(ddp(bytes.fromhex("0a0b0c0d ffffff 070809")))
        # A MINI-E idles at 1 mA, and 13 more are one channel's worth.
        assert rest_of_the_frames(process) == ["#0a0b0c0d #555555 #070809/31"]


def test_white_from_rgb_is_for_the_outputs_that_have_a_white(address, send):
    options = ["--output", "1", "--output", "1,part=sk6812_rgbw", "--white-from-rgb"]
    with serving(address, *options, "--colors", "--frames", 1) as process:
        send(ddp(bytes.fromhex("090807 090807")))
        assert rest_of_the_frames(process) == ["#090807 #02010007"]


@pytest.mark.parametrize(
    ("args", "line"),
    [
        (["--brightness", 0.5], "#7f4000"),
        (["--gamma", 2], "#ff4000"),
        (["--order", "grbw"], "#ff800102"),
        (["--part", "lc8822", "--offset", 1], "#800102/31"),
    ],
)
def test_the_settings_reach_the_chain(address, send, protocol, args, line):
    with serving(address, "-n", 1, "--colors", "--frames", 1, *args) as process:
        send(*frame_of(protocol, bytes.fromhex("ff800102")))
        assert rest_of_the_frames(process) == [line]


@pytest.mark.parametrize(
    ("args", "line"),
    [
        ("--output 2,reverse --output 3,skip=1,group=2", "#000002 #ff8001 #000000 #030000 #030000"),
        ("-n 1 --part sk6812rgbw --white-from-rgb", "#fe7f0001"),
        ("-n 1 --part sk6812rgbw --white-from-rgb 255,128,0", "#000001ff"),
    ],
)
def test_outputs_and_white(address, send, args, line):
    with serving(address, "--colors", "--frames", 1, *args.split()) as process:
        send(ddp(bytes.fromhex("ff8001000002030000")))
        assert rest_of_the_frames(process) == [line]


def test_the_limit_is_for_all_outputs_together(address, send):
    # One full channel, less at most a step.
    args = ["--output", 1, "--output", 1, "--max-milliamps", 2 + 13]
    with serving(address, "--colors", "--frames", 1, *args) as process:
        send(ddp(bytes.fromhex("ff000000ff00")))
        assert rest_of_the_frames(process) in (["#7f0000 #007f00"], ["#7e0000 #007e00"])


def test_a_long_chain_leaves_the_status_on_a_small_screen(address):
    size = {"COLUMNS": "80", "LINES": "24"}
    _, screen = run_on_terminal(
        "serve", "-n", 2000, "--bind", address, interrupt_at="No sender", **size
    )
    pictures = screen.split("Virtual chain")[1:]
    assert "more lines" in pictures[-1] and "No sender" in pictures[-1]
    assert max(picture.count("\n") for picture in pictures) <= 24


def test_a_log_has_only_changes(address, send):
    with serving(address, "-n", 1, "--timeout", 0) as process:
        send(*[ddp(b"abc", 4500)] * 20)
        assert next(process.stdout).endswith("past the end of this chain: use --offset 4500\n")
        send(*frame_of("Art-Net", b"\xff\0\0") * 20)
        assert next(process.stdout) == "Receiving Art-Net from 127.0.0.1\n"
        assert next(process.stdout).endswith("about 14 mA\n")
        process.terminate()
        assert process.stdout.read().startswith("Virtual chain: 1 x SK6812MINI-E")


def test_a_terminal_shows_the_chain_and_the_status(address, send):
    is_done = threading.Event()

    def keep_sending():
        while not is_done.wait(0.05):
            send(ddp(b"\xff\0\0"))

    sender = threading.Thread(target=keep_sending)
    sender.start()
    try:
        status, screen = run_on_terminal(
            "serve", "-n", 1, "--bind", address, interrupt_at="DDP from"
        )
    finally:
        is_done.set()
        sender.join()
    assert status == 0 and "\x1b[38;2;255;0;0m" in screen and "frames per second in" in screen


ON_A_PI = """
import sys
from ledchain_tools import SingleWireChain, VirtualSPI
from ledchain_tools._commands.cli import main
from tests.linux.machine import Pi
pi = Pi()
status = main(sys.argv[1:])
wire = VirtualSPI(SingleWireChain(1, on_frame=lambda frame: print(f"{frame} on the wire")))
wire.try_lock(), wire.configure(baudrate=3_300_000)
for transfer in pi.transfers:
    wire.write(transfer)
sys.exit(status)
"""


def test_real_leds_start_and_end_dark(address, send):
    args, command = ["-n", 1, "--spi", "--colors"], [sys.executable, "-c", ON_A_PI]
    with serving(address, *args, command=command, **environment(PI_4)) as process:
        send(ddp(b"\1\2\3"))
        assert read_to(process, "#") == "#010203"
        process.terminate()
        wire = ["#000000", "#010203", "#000000", "#000000"]
        assert rest_of_the_frames(process) == ["#000000", *(f"{line} on the wire" for line in wire)]


@pytest.mark.parametrize(
    ("args", "words"),
    [
        ([], "-n"),
        (["-n", 600, "--max-milliamps", 500], "600"),
        (["-n", 1, "--part", "lc8822", "--order", "GRBW"], "GRBW"),
        (["-n", 1, "--allow", "everyone"], "192.168.1.0/24"),
        (["-n", 1, "--brightness", 128], "0 to 1"),
        (["-n", 1, "--timeout", "-1"], "seconds"),
        (["-n", 1, "--spi"], "doctor"),
        (["-n", 1, "--white-from-rgb"], "SK6812_RGBW"),
        (["-n", 1, "--part", "sk6812rgbw", "--white-from-rgb", "255,0"], "255,190,120"),
        (["-n", 1, "--part", "sk6812rgbw", "--white-from-rgb", "0,0,0"], "no light"),
        (["-n", 1, "--output", 5], "leave -n out"),
        (["--output", "spi"], "like spi:300"),
        (["--output", "5,backwards"], "none of reverse"),
        (["--output", "5,skip=5"], "from 0 to 4"),
        (["--output", "5,group"], "group in '5,group'"),
        (["--output", "spi:5", "--output", "SPI:6"], "two outputs are on SPI"),
        (["--output", 300, "--output", 300, "--max-milliamps", 500], "600"),
    ],
)
def test_mistakes(address, args, words):
    result = run_command("serve", "--bind", address, *args)
    if "--spi" in args:  # Blinka has a notice of its own on a PC
        result.stderr = result.stderr.splitlines()[-1]
    assert_one_line_error(result, words)
