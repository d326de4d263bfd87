"""Makes whole frames out of the packets of any number of senders. It has no sockets or clock."""

from __future__ import annotations

import math

from .claim import Claim
from .ignored import Ignored
from .packets import Data, Sender, Sync
from .patch import Patch
from .stream import Stream

_MOST_IDLE_STREAMS = 32
_MOST_FRAMES_OF_A_STILL = 3  # E1.31 asks for unchanged data to be sent three times


class Assembler:
    def __init__(self, patch: Patch, timeout_s: float, ignored: Ignored, idle: bytes) -> None:
        """``idle`` is the frame with no sender."""
        #: The newest whole frame.
        self.frame = bytearray(idle)
        #: How many whole frames the senders have sent.
        self.frames_in = 0
        #: Set whenever ``frame`` is new. Whoever shows it clears this.
        self.is_new = any(idle)
        self._patch = patch
        self._timeout_s = timeout_s or math.inf
        self._ignored = ignored
        self._idle = idle
        self._arriving = bytearray(idle)
        self._claims_by_segment: list[list[Claim]] = [[] for _ in patch.bounds]
        self._next_expiry_s = math.inf
        self._streams: dict[Sender, Stream] = {}

    def take_data(
        self, sender: Sender, port: int, data: Data, is_for_all: bool, now_s: float
    ) -> bool:
        """Return whether any of it went into the frame."""
        packet_start, packet_stop = self._patch.place(sender.protocol, data)
        start, stop = max(packet_start, 0), min(packet_stop, self._patch.size)
        segments = self._patch.segments(start, stop) if start < stop else range(0)
        if data.is_terminated:
            for segment in segments:
                self._terminate(sender, segment, data, now_s)
            return False
        self._ignored.note_place(sender, data, packet_start, packet_stop, is_for_all, now_s)
        spans = {segment: _common(self._patch.bounds[segment], start, stop) for segment in segments}
        admitted = [s for s in segments if self._admits(s, spans[s], sender, port, data, now_s)]
        if admitted:
            stream = self._stream_of(sender, now_s)
            if stream.begins_frame(start):
                self._end_frame(stream)
            for segment in admitted:
                span = spans[segment]
                claim = self._claim(segment, span, sender, port, now_s)
                claim.renew(port, span, data, now_s)
                stream.claims.add(claim)
                piece = data.channels[span.start - packet_start : span.stop - packet_start]
                self._arriving[span.start : span.start + len(piece)] = piece
            self._next_expiry_s = min(self._next_expiry_s, now_s + self._timeout_s)
            if stream.add(start, stop, data, now_s):
                self._end_frame(stream)
        # The push may be on a packet for the LEDs after ours.
        if data.push and (admitted or not segments):
            stream = self._stream_of(sender, now_s)
            stream.take_sync(Sync(), now_s)
            self._end_frame(stream, port)
        return bool(admitted)

    def take_sync(self, sender: Sender, sync: Sync, now_s: float) -> None:
        stream = self._stream_of(sender, now_s)
        if stream.take_sync(sync, now_s):
            self._end_frame(stream)

    def advance(self, now_s: float) -> float:
        """Do what is due, and return when the next thing will be."""
        for stream in self._streams.values():
            if now_s >= stream.due_s:
                self._end_frame(stream)
        if now_s >= self._next_expiry_s:
            self._expire(now_s)
        return min([self._next_expiry_s, *(stream.due_s for stream in self._streams.values())])

    def live_streams(self, now_s: float) -> list[Stream]:
        """Those that are being shown."""
        senders = {claim.sender for claim in self._all_claims() if claim.is_live(now_s)}
        return [stream for sender, stream in self._streams.items() if sender in senders]

    def _all_claims(self) -> list[Claim]:
        return [claim for claims in self._claims_by_segment for claim in claims]

    def _admits(
        self, segment: int, span: slice, sender: Sender, port: int, data: Data, now_s: float
    ) -> bool:
        for claim in self._claims_by_segment[segment]:
            if not claim.overlaps(span):
                continue
            if not claim.admits(sender, port, data, now_s):
                is_backup = data.source_id and data.priority < claim.last.priority
                if not is_backup:
                    self._ignored.note_busy(sender, claim.sender, now_s)
                return False
            if claim.sender == sender and claim.is_repeat(data, now_s):
                return False
            if claim.sender == sender and claim.is_late(data, now_s):
                self._ignored.note(sender, "came out of order", now_s)
                return False
        return True

    def _claim(self, segment: int, span: slice, sender: Sender, port: int, now_s: float) -> Claim:
        claims, own, evicted = self._claims_by_segment[segment], None, []
        for claim in claims[:]:
            if claim.sender == sender and not own and (claim.port == port or claim.overlaps(span)):
                own = claim
            elif claim.sender != sender and claim.overlaps(span):
                self._release(claims, claim)
                evicted.append(claim.span)
        if not own:
            own = Claim(sender, port, span, now_s)
            claims.append(own)
            self._blacken(span)
        for their_span in evicted:  # so that nothing of the last sender's picture stays
            own.widen(their_span)
            self._blacken(their_span)
        return own

    def _release(self, claims: list[Claim], claim: Claim) -> None:
        claims.remove(claim)
        self._streams[claim.sender].claims.discard(claim)
        self._clear(claim.span)

    def _clear(self, span: slice) -> None:
        self._arriving[span] = self._idle[span]

    def _blacken(self, span: slice) -> None:
        """A sender's LEDs start dark, whatever the idle colour."""
        self._arriving[span] = bytes(span.stop - span.start)

    def _end_frame(self, stream: Stream, pushing_port: int | None = None) -> None:
        claims = stream.end_frame(pushing_port)
        for claim in claims:
            self.frame[claim.span] = self._arriving[claim.span]
        if claims:
            self.frames_in += 1
            stream.frames += 1
            self._ignored.forget_timeout()
            self.is_new = True

    def _terminate(self, sender: Sender, segment: int, data: Data, now_s: float) -> None:
        for claim in self._claims_by_segment[segment]:
            if claim.sender == sender and claim.is_live(now_s) and not claim.is_late(data, now_s):
                claim.give_up()
                # With a backup sender waiting, a blank frame would only be a flash.
                if self._timeout_s < math.inf and not claim.has_rival(now_s):
                    self._clear(claim.span)
                    self._streams[sender].claims.add(claim)
                    self._streams[sender].end_soon(now_s)

    def _expiry_s(self, claim: Claim) -> float:
        """A sender's silence ends all that it has. A universe may also stop alone."""
        protocol = claim.sender.protocol
        sender_s = self._streams[claim.sender].heard_s + self._timeout_s
        if not protocol.universes:
            return sender_s  # DDP need never repeat what has not changed
        return min(sender_s, claim.renewed_s + max(self._timeout_s, protocol.source_timeout_s))

    def _expire(self, now_s: float) -> None:
        """Give up what has gone silent."""
        for claims in self._claims_by_segment:
            for claim in [claim for claim in claims if now_s >= self._expiry_s(claim)]:
                self._release(claims, claim)
                is_lost = self.frame[claim.span] != self._idle[claim.span]
                self.is_new |= is_lost
                if is_lost and self._streams[claim.sender].frames <= _MOST_FRAMES_OF_A_STILL:
                    self._ignored.note_timeout(claim.sender, now_s)
                self.frame[claim.span] = self._arriving[claim.span]
        self._next_expiry_s = min(map(self._expiry_s, self._all_claims()), default=math.inf)
        self._forget_idle_streams()

    def _forget_idle_streams(self) -> None:
        owners = {claim.sender for claim in self._all_claims()}
        self._streams = {sender: each for sender, each in self._streams.items() if sender in owners}

    def _stream_of(self, sender: Sender, now_s: float) -> Stream:
        if sender not in self._streams:
            if len(self._streams) > len(self._claims_by_segment) + _MOST_IDLE_STREAMS:
                self._forget_idle_streams()
            self._streams[sender] = Stream(sender, self._patch.size, now_s)
        return self._streams[sender]


def _common(bounds: slice, start: int, stop: int) -> slice:
    return slice(max(bounds.start, start), min(bounds.stop, stop))
