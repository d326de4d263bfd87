"""A driver with a virtual chain on its wire, and the command in a process of its own."""

import contextlib
import itertools
import os
import re
import subprocess
import sys
import threading
from dataclasses import dataclass
from typing import Any

import ledchain
from ledchain_tools import ClockedChain, SingleWireChain, VirtualPin, VirtualSPI

from .runtimes import ROOT

KINDS = ["SK6812", "SK6812_SPI", "SK6812_PIO", "LC8822"]
COMMAND = [sys.executable, "-m", "ledchain_tools"]
BLACK = (0, 0, 0)
WHITE = (255, 255, 255)


@dataclass
class Rig:
    pixels: Any
    chain: Any
    port: Any


def make_port(kind, n, **chain_options):
    chain = (ClockedChain if kind == "LC8822" else SingleWireChain)(n, **chain_options)
    return VirtualPin(chain) if kind in ("SK6812", "SK6812_PIO") else VirtualSPI(chain)


def make_rig(kind, n, *, wired_order=None, **options):
    part = {"part": options["part"]} if "part" in options else {}
    port = make_port(kind, n, pixel_order=wired_order, **part)
    return Rig(getattr(ledchain, kind)(port, n, **options), port.chain, port)


def dimmed(color, brightness):
    return tuple(value * int(brightness * 256) >> 8 for value in color)


def ctrl_c():
    raise KeyboardInterrupt


@contextlib.contextmanager
def at_line(count, action, only_in=""):
    """Act as a signal handler would, before the count-th line that runs. Yields whether it did."""
    lines, acted = itertools.count(), []

    def trace(frame, event, _):
        if acted or not frame.f_globals["__name__"].startswith(only_in):
            return None
        if event == "line" and next(lines) == count:
            acted.append(True)
            action()
        return trace

    sys.settrace(trace)
    try:
        yield acted
    finally:
        sys.settrace(None)


def run_python(*args, **env):
    return subprocess.run(
        [sys.executable, *map(str, args)],
        cwd=ROOT,
        env={**os.environ, "PYTHONUTF8": "1", **env},
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )


def run_command(*args, **env):
    return run_python(*COMMAND[1:], *args, **env)


def run_on_terminal(*args, interrupt_at=None, signal_name="SIGINT", keys=None, **env):
    """The exit status and the screen's bytes. Ctrl-C is sent once some text has appeared.

    ``keys`` are typed once their text has.
    """
    import pty
    import signal

    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, *map(str, args)],
        cwd=ROOT,
        env={**os.environ, "TERM": "xterm", "NO_COLOR": "", "PYTHONUTF8": "1", **env},
        stdin=terminal,
        stdout=terminal,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    deadline = threading.Timer(120, process.kill)
    deadline.daemon = True
    deadline.start()
    output = b""
    try:
        while chunk := os.read(screen, 65536):
            output += chunk
            if keys and keys[0].encode() in output:
                os.write(screen, keys[1].encode())
                keys = None
            if interrupt_at and interrupt_at.encode() in output:
                process.send_signal(signal.Signals[signal_name])
                interrupt_at = None
    except OSError:
        pass  # Linux's way of saying that the other end has closed
    os.close(screen)
    status = process.wait(timeout=60)
    deadline.cancel()
    assert status != -signal.SIGKILL, f"the command did not end: {output[-2000:]!r}"
    return status, output.decode()


def readme_example():
    readme = (ROOT / "README.rst").read_text(encoding="utf-8")
    return re.sub("(?m)^    ", "", re.search(r"python\n\n((?: .*\n|\n)+)", readme)[1])


def assert_one_line_error(result, *words):
    assert (result.returncode, result.stdout) == (2, "")
    assert len(result.stderr.splitlines()) == 1
    for word in words:
        assert word in result.stderr
