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


def _opening(receiver: Receiver, bind: str) -> list[str]:
    where = f" at {bind}, with no broadcast or multicast" if bind != EVERY_ADDRESS else ""
    return [f"Listening{where}: {'; '.join(receiver.listening)}", *receiver.warnings]


class StatusPanel:
    """The screen's thread draws what the receiving thread last gave it."""

    def __init__(self) -> None:
        self._opening = self._latest = Text()

    def start(self, receiver: Receiver, bind: str) -> None:
        listening, *warnings = _opening(receiver, bind)
        self._opening = Text.assemble(
            (listening, "dim"), *((f"\n{text}", "yellow") for text in warnings)
        )

    def update(self, status: Status) -> None:
        text = Text.assemble(self._opening, f"\n{status}")
        for message, packets in status.ignored.items():
            tally = f" ({count(packets, 'packet')})" if packets else ""
            text.append(f"\n{message}{tally}", "yellow")
        self._latest = text

    def draw(self) -> Text:
        return self._latest


class StatusLog:
    """A line when the sender changes, one more when its rate is known, and one per new problem."""

    def __init__(self, stream: IO[str]) -> None:
        self._stream = stream
        self._senders: list[str] = []
        self._ignored: dict[str, int] = {}
        self._rates_at_s = math.inf

    def start(self, receiver: Receiver, bind: str) -> None:
        for line in _opening(receiver, bind):
            self._log(line)

    def update(self, status: Status) -> None:
        if status.senders != self._senders:
            self._senders = status.senders
            self._log(f"Receiving {', '.join(status.senders)}" if status.senders else "No sender")
            self._rates_at_s = time.monotonic() + RATE_WINDOW_S if status.senders else math.inf
        if time.monotonic() >= self._rates_at_s:
            self._rates_at_s = math.inf
            self._log(str(status))
        for message in status.ignored:
            if message not in self._ignored:
                self._log(message)
        self._ignored = status.ignored

    def _log(self, line: str) -> None:
        print(line, file=self._stream, flush=True)
