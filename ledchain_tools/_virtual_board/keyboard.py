"""Passes the terminal's key presses to the inputs."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .inputs import Inputs

_LOOK_EVERY_S = 0.02

if sys.platform == "win32":
    import msvcrt

    def _listen(inputs: Inputs, is_done: threading.Event) -> None:
        while not is_done.wait(_LOOK_EVERY_S):
            while msvcrt.kbhit():
                inputs.press(msvcrt.getwch())

else:
    import select
    import termios
    import tty

    def _listen(inputs: Inputs, is_done: threading.Event) -> None:
        terminal = sys.stdin.fileno()
        with suppress(OSError):
            if os.tcgetpgrp(terminal) != os.getpgrp():
                return  # a job in the background would be stopped for reading
        before = termios.tcgetattr(terminal)
        try:
            tty.setcbreak(terminal, termios.TCSANOW)
            while not is_done.wait(_LOOK_EVERY_S):
                if select.select([terminal], [], [], 0)[0]:
                    keys = os.read(terminal, 64).decode(errors="ignore")
                    # An arrow key is an escape and then letters, which are no input's keys.
                    for key in keys.partition("\x1b")[0]:
                        inputs.press(key)
        finally:
            termios.tcsetattr(terminal, termios.TCSANOW, before)


@contextmanager
def keyboard(inputs: Inputs) -> Iterator[None]:
    """The keyboard is left to the program's own ``input()`` until it has opened an input."""
    is_done = threading.Event()

    def listen_once_needed() -> None:
        # An output pin is an input for a moment first, so one look is not enough.
        looks = 0
        while looks < 2:
            if is_done.wait(_LOOK_EVERY_S):
                return
            looks = looks + 1 if inputs.opened else 0
        _listen(inputs, is_done)

    listener = threading.Thread(target=listen_once_needed, daemon=True)
    if sys.stdin and sys.stdin.isatty():
        listener.start()
    try:
        yield
    finally:
        is_done.set()
        if listener.is_alive():
            listener.join()
