"""Which sender may write to some channels: those of a universe, or for DDP what it has sent."""

from __future__ import annotations

import math
from collections import deque

from .packets import Data, Sender

# A socket that has sent for longer than one burst, and lately, is in the middle of a show.
_BURST_S = 0.01
_LATELY_S = 0.25
_REMEMBERED_PORTS = 8
_LATE_SEQUENCES = 20
_REPEAT_S = 0.01


class Claim:
    """The highest priority wins. Among equals the first stays, so that two never flicker."""

    def __init__(self, sender: Sender, port: int, span: slice, now_s: float) -> None:
        self.sender = sender
        self.port = port
        #: Its positions, which lie inside one segment.
        self.span = span
        self._former_ports: deque[int] = deque(maxlen=_REMEMBERED_PORTS)
        self.last = Data(b"")
        self._since_s = self._heard_s = self.renewed_s = now_s
        self._rival_heard_s = -math.inf

    def overlaps(self, span: slice) -> bool:
        return span.start < self.span.stop and self.span.start < span.stop

    def widen(self, span: slice) -> None:
        self.span = slice(min(span.start, self.span.start), max(span.stop, self.span.stop))

    def is_live(self, now_s: float) -> bool:
        return now_s - self._heard_s < self.sender.protocol.source_timeout_s

    def has_rival(self, now_s: float) -> bool:
        return now_s - self._rival_heard_s < self.sender.protocol.source_timeout_s

    def is_repeat(self, data: Data, now_s: float) -> bool:
        """Whether the owner has sent a universe twice, which would look like the next frame."""
        is_recent = now_s - self._heard_s < _REPEAT_S or self.is_late(data, now_s)
        return bool(self.sender.protocol.universes) and is_recent and data == self.last

    def is_late(self, data: Data, now_s: float) -> bool:
        """Whether the owner's packet was overtaken on its way, or has an old number."""
        if data.sequence is None or self.last.sequence is None or not self.is_live(now_s):
            return False
        return (self.last.sequence - data.sequence) % 256 < _LATE_SEQUENCES

    def admits(self, sender: Sender, port: int, data: Data, now_s: float) -> bool:
        if not self.is_live(now_s):
            return True
        if sender != self.sender:
            self._rival_heard_s = now_s
            return data.priority > self.last.priority
        if sender.source_id or port == self.port:
            return True
        # With no source id, only the port tells two programs on one computer apart. But a
        # program that restarts, or opens a socket for each frame, has a new port too.
        is_mid_show = self._heard_s - self._since_s > _BURST_S and now_s - self._heard_s < _LATELY_S
        return not is_mid_show and port not in self._former_ports

    def renew(self, port: int, span: slice, data: Data, now_s: float) -> None:
        self.widen(span)
        self.renewed_s = now_s
        if port != self.port:
            self._former_ports.append(self.port)
            self.port, self._since_s = port, now_s
        self.last, self._heard_s = data, now_s

    def give_up(self) -> None:
        self._heard_s = -math.inf
