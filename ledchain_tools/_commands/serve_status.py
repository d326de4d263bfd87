"""The status of ``serve``: a panel on a terminal, and a log of changes anywhere else."""

from __future__ import annotations

import math
import time
from typing import IO

from rich.text import Text

from .._drawing.terminal import count
from .._network.ports import EVERY_ADDRESS
from .._network.receiver import Receiver
from .._network.status import RATE_WINDOW_S, Status


def _listening(receiver: Receiver, bind: str) -> str:
    where = f" at {bind}, with no broadcast or multicast" if bind != EVERY_ADDRESS else ""
    return f"Listening{where}: {'; '.join(receiver.listening)}"


def _hints(receiver: Receiver, status: Status) -> list[str]:
    """Multicast for another universe never reaches us, so nothing else can tell of it."""
    if status.senders or not receiver.multicast:
        return []
    return [
        f"Multicast is heard only for E1.31 {receiver.multicast}."
        " If the sender starts at another universe, use --universe"
    ]


class StatusPanel:
    """The screen's thread draws what the receiving thread last gave it."""

    def __init__(self, bind: str) -> None:
        self._bind = bind
        self._latest = Text()

    def update(self, receiver: Receiver) -> None:
        status = receiver.status
        text = Text.assemble((_listening(receiver, self._bind), "dim"), f"\n{status}")
        for hint in _hints(receiver, status):
            text.append(f"\n{hint}", "dim")
        for message, packets in {**dict.fromkeys(receiver.warnings, 0), **status.ignored}.items():
            tally = f" ({count(packets, 'packet')})" if packets else ""
            text.append(f"\n{message}{tally}", "yellow")
        self._latest = text

    def draw(self) -> Text:
        return self._latest


class StatusLog:
    """A line when the sender changes, one more when its rate is known, and one per other news."""

    def __init__(self, stream: IO[str], bind: str) -> None:
        self._stream = stream
        self._bind = bind
        self._senders: list[str] = []
        self._facts: list[str] = []
        self._rates_at_s = math.inf

    def update(self, receiver: Receiver) -> None:
        status = receiver.status
        if status.senders != self._senders:
            self._senders = status.senders
            self._log(f"Receiving {', '.join(status.senders)}" if status.senders else "No sender")
            self._rates_at_s = time.monotonic() + RATE_WINDOW_S if status.senders else math.inf
        if time.monotonic() >= self._rates_at_s:
            self._rates_at_s = math.inf
            self._log(str(status))
        facts = [_listening(receiver, self._bind), *receiver.warnings]
        facts += [*_hints(receiver, status), *status.ignored]
        for fact in facts:
            if fact not in self._facts:
                self._log(fact)
        self._facts = facts

    def _log(self, line: str) -> None:
        self._stream.write(line + "\n")
        self._stream.flush()
