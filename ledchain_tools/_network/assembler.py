"""Makes whole frames out of the packets of any number of senders. It has no sockets or clock."""

from __future__ import annotations

import math

from .claim import Claim
from .ignored import Ignored
from .packets import Data, Sender, Sync
from .patch import Patch
from .stream import Stream

_MOST_IDLE_STREAMS = 32


class Assembler:
    def __init__(self, patch: Patch, timeout_s: float, ignored: Ignored) -> None:
        #: The newest whole frame.
        self.frame = bytearray(patch.size)
        #: How many whole frames the senders have sent.
        self.frames_in = 0
        #: Set whenever ``frame`` is new. Whoever shows it clears this.
        self.is_new = False
        self._patch = patch
        self._timeout_s = timeout_s or math.inf
        self._ignored = ignored
        self._arriving = bytearray(patch.size)
        self._claims: dict[int, Claim] = {}
        self._streams: dict[Sender, Stream] = {}

    def take_data(self, sender: Sender, port: int, data: Data, now_s: float) -> bool:
        """Return whether any of it went into the frame."""
        packet_start, packet_stop = self._patch.place(sender.protocol, data)
        start, stop = max(packet_start, 0), min(packet_stop, self._patch.size)
        segments = self._patch.segments(start, stop) if start < stop else range(0)
        if data.is_terminated:
            for segment in segments:
                self._terminate(sender, segment, data, now_s)
            return False
        self._ignored.note_place(sender, data, packet_start, packet_stop, now_s)
        admitted = [each for each in segments if self._admits(each, sender, port, data, now_s)]
        if admitted:
            stream = self._stream_of(sender, now_s)
            if stream.begins_frame(start):
                self._end_frame(stream)
            for segment in admitted:
                self._claim(segment, sender, port, now_s).renew(port, data, now_s)
                self._store(segment, data.channels, packet_start)
            stream.segments.update(admitted)
            if stream.add(start, stop, data, now_s):
                self._end_frame(stream)
        # The push may be on a packet for the LEDs after ours.
        if data.push and (admitted or not segments):
            self.take_sync(sender, Sync(), now_s)
        return bool(admitted)

    def take_sync(self, sender: Sender, sync: Sync, now_s: float) -> None:
        stream = self._stream_of(sender, now_s)
        if stream.take_sync(sync, now_s):
            self._end_frame(stream)

    def advance(self, now_s: float) -> float:
        """Do what is due, and return when the next thing will be."""
        next_s = math.inf
        for stream in list(self._streams.values()):
            if now_s >= stream.due_s:
                self._end_frame(stream)
            if now_s >= stream.heard_s + self._timeout_s:
                self._drop(stream.sender)
            else:
                next_s = min(next_s, stream.due_s, stream.heard_s + self._timeout_s)
        return next_s

    def live_streams(self, now_s: float) -> list[Stream]:
        """Those that are being shown."""
        senders = {claim.sender for claim in self._claims.values() if claim.is_live(now_s)}
        return [stream for sender, stream in self._streams.items() if sender in senders]

    def _admits(self, segment: int, sender: Sender, port: int, data: Data, now_s: float) -> bool:
        claim = self._claims.get(segment)
        if claim is None:
            return True
        if not claim.admits(sender, port, data, now_s):
            self._ignored.note_busy(sender, claim.sender, now_s)
            return False
        if claim.sender == sender and claim.is_late(data, now_s):
            self._ignored.note(sender, "came twice or out of order", now_s)
            return False
        return True

    def _claim(self, segment: int, sender: Sender, port: int, now_s: float) -> Claim:
        claim = self._claims.get(segment)
        if claim is None or claim.sender != sender:
            if claim is not None:  # nothing of the last sender's picture stays
                self._streams[claim.sender].segments.discard(segment)
                self._clear(segment)
            claim = self._claims[segment] = Claim(sender, port, now_s)
        return claim

    def _store(self, segment: int, channels: bytes, packet_start: int) -> None:
        bounds = self._patch.bounds[segment]
        start = max(bounds.start, packet_start)
        piece = channels[start - packet_start : bounds.stop - packet_start]
        self._arriving[start : start + len(piece)] = piece

    def _clear(self, segment: int) -> None:
        bounds = self._patch.bounds[segment]
        self._arriving[bounds] = bytes(bounds.stop - bounds.start)

    def _end_frame(self, stream: Stream) -> None:
        segments = stream.end_frame()
        for segment in segments:
            bounds = self._patch.bounds[segment]
            self.frame[bounds] = self._arriving[bounds]
        if segments:
            self.frames_in += 1
            self.is_new = True

    def _terminate(self, sender: Sender, segment: int, data: Data, now_s: float) -> None:
        claim = self._claims.get(segment)
        if not claim or claim.sender != sender or not claim.is_live(now_s):
            return
        if claim.is_late(data, now_s):
            return
        claim.give_up()
        # With a backup sender waiting, a blank frame would only be a flash.
        if self._timeout_s < math.inf and not claim.has_rival(now_s):
            self._clear(segment)
            self._streams[sender].segments.add(segment)
            self._streams[sender].end_soon(now_s)

    def _drop(self, sender: Sender) -> None:
        """Forget a sender that has gone silent, and blank what it had."""
        del self._streams[sender]
        for segment in [each for each, claim in self._claims.items() if claim.sender == sender]:
            del self._claims[segment]
            self._clear(segment)
            bounds = self._patch.bounds[segment]
            self.is_new |= any(self.frame[bounds])
            self.frame[bounds] = self._arriving[bounds]

    def _stream_of(self, sender: Sender, now_s: float) -> Stream:
        if sender not in self._streams:
            if len(self._streams) > len(self._claims) + _MOST_IDLE_STREAMS:
                owners = {claim.sender for claim in self._claims.values()}
                self._streams = {owner: self._streams[owner] for owner in owners}
            self._streams[sender] = Stream(sender, self._patch.size, now_s)
        return self._streams[sender]
