"""What a receiver is doing, for people to read."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass

from .stream import Stream

RATE_WINDOW_S = 2
_SAMPLE_EVERY_S = 0.2


@dataclass(frozen=True)
class Status:
    """What a :class:`Receiver` is doing. ``str()`` gives it as one line, without the problems."""

    #: Who is being shown, such as ``"DDP from 192.168.1.20"``.
    senders: list[str]
    #: Whole frames received per second.
    fps_in: float
    #: Frames sent to the LEDs per second.
    fps_out: float
    #: The estimated draw of all the chains.
    milliamps: float
    #: Why data was ignored in the last few seconds, with the number of packets for each reason.
    ignored: dict[str, int]

    def __str__(self) -> str:
        return (
            f"{', '.join(self.senders) or 'No sender'}: {self.fps_in:.0f} frames per second in,"
            f" {self.fps_out:.0f} out, about {self.milliamps:,.0f} mA"
        )


def describe(stream: Stream) -> str:
    # A name from the network must not reach a terminal or a log as control characters.
    text = stream.source_name.partition(b"\0")[0].decode(errors="replace")
    name = "".join(letter if letter.isprintable() else "?" for letter in text).strip()
    return f"{stream.sender.protocol.name} from {stream.sender.address}" + (
        f" ({name})" if name else ""
    )


class Rate:
    """How fast a count has grown over the last two seconds."""

    def __init__(self, now_s: float) -> None:
        self._samples = deque([(now_s, 0)])

    def sample(self, count: int, now_s: float) -> None:
        if now_s - self._samples[-1][0] >= _SAMPLE_EVERY_S:
            self._samples.append((now_s, count))
        while len(self._samples) > 1 and now_s - self._samples[0][0] > RATE_WINDOW_S:
            self._samples.popleft()

    def per_second(self, count: int, now_s: float) -> float:
        self.sample(count, now_s)
        then_s, then_count = self._samples[0]
        return (count - then_count) / max(now_s - then_s, _SAMPLE_EVERY_S)
