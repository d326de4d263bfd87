"""Counts the data that lights nothing, and words the fix."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field

from .packets import UNIVERSE_SLOTS, Data, Protocol, Sender
from .patch import Patch

# Longer than the 4 s after which Art-Net repeats unchanged data.
_REMEMBERED_S = 5
_RGB_UNIVERSE_SLOTS = 510


@dataclass
class _Tally:
    message: str
    packets: int = 0
    last_s: float = -math.inf


@dataclass
class _Reach:
    """Where one protocol's data has been landing."""

    #: The lowest position lately, and the channel or universe that the sender calls it.
    start: int = 0
    number: int = 0
    start_s: float = -math.inf
    hit_s: float = -math.inf
    miss_s: float = -math.inf
    misses: int = 0
    #: Whether the last miss was a broadcast, which may well be another controller's.
    is_miss_for_all: bool = False
    #: The last universe that was not full: its position and its length.
    short: tuple[int, int] | None = None
    #: By each universe's position on the chain: the channels that it may be using, and when.
    lengths: dict[int, tuple[range, float]] = field(default_factory=dict)
    #: The universe size that was last advised.
    advised: int | None = None
    #: When the data last ended where RGB data for an RGBW chain would, and when it went further.
    rgb_end_s: float = -math.inf
    past_rgb_end_s: float = -math.inf


def _sizes_heard(reach: _Reach, now_s: float) -> list[range]:
    """The sizes that each recent universe may have, along the chain."""
    by_position = sorted(reach.lengths.items())
    return [sizes for _, (sizes, heard_s) in by_position if now_s - heard_s <= _REMEMBERED_S]


class Ignored:
    """It keeps one entry for each kind of problem, so no flood can make it grow."""

    def __init__(self, patch: Patch) -> None:
        self._patch = patch
        self._tallies: dict[Hashable, _Tally] = {}
        self._reaches: dict[Protocol, _Reach] = {}

    def note(self, sender: Sender, reason: str, now_s: float, kind: str = "") -> None:
        """``kind`` stands for a reason whose words vary. The first wording is kept."""
        message = f"{sender.protocol.name} data from {sender.address} {reason}"
        self._count((sender.protocol, kind or reason), message, now_s)

    def note_failure(self, error: Exception, now_s: float) -> None:
        self._count("failure", f"A frame could not be sent to the LEDs: {error}", now_s)

    def note_timeout(self, sender: Sender, now_s: float) -> None:
        message = (
            f"{sender.protocol.name} data from {sender.address} was one still picture,"
            " which has timed out: to hold it, use --timeout 0"
        )
        self._count("timeout", message, now_s)

    def forget_timeout(self) -> None:
        self._tallies.pop("timeout", None)

    def _count(self, key: Hashable, message: str, now_s: float) -> None:
        tally = self._tallies.get(key)
        if tally is None or now_s - tally.last_s > _REMEMBERED_S:
            tally = self._tallies[key] = _Tally(message)
        tally.packets += 1
        tally.last_s = now_s

    def note_busy(self, sender: Sender, owner: Sender, now_s: float) -> None:
        reason = (
            f"is ignored, because another sender ({owner.protocol.name} from {owner.address})"
            " has these LEDs: stop one of the two"
        )
        self.note(sender, reason, now_s, kind="busy")

    def note_place(
        self, sender: Sender, data: Data, start: int, stop: int, is_for_all: bool, now_s: float
    ) -> None:
        """Note the positions that a packet is for, on the chain or off it."""
        protocol = sender.protocol
        reach = self._reaches.get(protocol) or self._reaches.setdefault(protocol, _Reach())
        if start <= reach.start or now_s - reach.start_s > _REMEMBERED_S:
            reach.start, reach.start_s = start, now_s
            reach.number = data.universe if protocol.universes else data.offset
        if stop <= 0 or start >= self._patch.size:
            reach.misses = 1 + (reach.misses if now_s - reach.miss_s <= _REMEMBERED_S else 0)
            reach.miss_s, reach.is_miss_for_all = now_s, is_for_all
            return
        reach.hit_s = now_s
        if data.is_marked_rgbw and self._patch.pixel_sizes == {3}:
            reason = (
                "is marked as RGBW, but these LEDs take three channels: set the sender to RGB,"
                " or for RGBW LEDs use --part SK6812_RGBW with no --white-from-rgb"
            )
            self.note(sender, reason, now_s)
        if self._patch.pixel_sizes == {4}:
            self._note_rgb_end(protocol, reach, data.channels, start, now_s)
        if protocol.universes:
            self._note_universe_size(sender, reach, data.channels, start, now_s)

    def report(self, now_s: float) -> dict[str, int]:
        """Each recent problem, with the number of packets that had it."""

        def is_recent(at_s: float) -> bool:
            return now_s - at_s <= _REMEMBERED_S

        problems = {}
        hits = [reach for reach in self._reaches.values() if is_recent(reach.hit_s)]
        is_first_led_dark = all(reach.start > 0 for reach in hits)
        for protocol, reach in self._reaches.items():
            is_hit, is_missed = is_recent(reach.hit_s), is_recent(reach.miss_s)
            is_amiss = is_missed and not (is_hit and reach.is_miss_for_all)
            if is_amiss or (is_hit and is_first_led_dark):
                problem = self._misplaced(protocol, reach, is_hit)
                problems[problem] = reach.misses if is_missed else 0
            if uneven := self._uneven(protocol, _sizes_heard(reach, now_s)):
                problems[uneven] = 0
            if is_recent(reach.rgb_end_s) and not is_recent(reach.past_rgb_end_s):
                self._tallies.pop((protocol, "universe size"), None)  # RGB explains that too
                message = (
                    f"{protocol.name} data fills only three quarters of this RGBW chain:"
                    " if the sender has only RGB, use --white-from-rgb"
                )
                problems[message] = 0
        doubted = {
            (protocol, "universe size")
            for protocol, reach in self._reaches.items()
            if reach.advised and not self._fits_every_universe(reach, reach.advised, now_s)
        }
        for key, tally in self._tallies.items():
            if is_recent(tally.last_s) and key not in doubted:
                problems[tally.message] = tally.packets
        return problems

    def _fits_every_universe(self, reach: _Reach, size: int, now_s: float) -> bool:
        """A sender that keeps pixels whole after an offset has no one size for its universes."""
        heard = _sizes_heard(reach, now_s)
        skipped = self._patch.offset % self._patch.universe_size
        is_first_cut = skipped % min(self._patch.pixel_sizes) != 0
        if is_first_cut and (len(heard) < len(self._patch.bounds) or list(heard[0]) != [size]):
            # The first may be the odd one, so the size is in doubt until all have come.
            return False
        return all(size in lengths for lengths in heard[:-1])

    def _uneven(self, protocol: Protocol, heard: list[range]) -> str | None:
        """Only the last universe may differ from the others."""
        others = [sizes for sizes in heard[1:-1] if not set(sizes) & set(heard[0])]
        if not others:
            return None
        cure = "give them all one size in the sender"
        if missing := -self._patch.offset % min(self._patch.pixel_sizes):
            cure = f"start it on a whole LED, and give --offset {self._patch.offset + missing}"
        return (
            f"{protocol.name} data has universes of {heard[0][-1]} and {others[0][-1]} channels,"
            f" so the colours shift along the chain: {cure}"
        )

    def _note_rgb_end(
        self, protocol: Protocol, reach: _Reach, channels: bytes, start: int, now_s: float
    ) -> None:
        patch = self._patch
        rgb_size, lit = patch.size // 4 * 3, len(channels)
        if protocol.universes:
            lit = len(channels.rstrip(b"\0"))  # a universe may be padded
            if patch.universe_size == UNIVERSE_SLOTS:  # an RGB sender would use only 510 of them
                start -= (start + patch.offset) // UNIVERSE_SLOTS * 2
        if start + max(lit, 1) > rgb_size:
            reach.past_rgb_end_s = now_s
        elif start + lit > rgb_size - 3 or start + len(channels) in (rgb_size, rgb_size + 1):
            reach.rgb_end_s = now_s

    def _note_universe_size(
        self, sender: Sender, reach: _Reach, channels: bytes, start: int, now_s: float
    ) -> None:
        size, bpp = self._patch.universe_size, min(self._patch.pixel_sizes)
        # An even length may have been padded, and a full universe may end anywhere in its zeros.
        lit = len(channels.rstrip(b"\0"))
        unpadded = len(channels) if len(channels) % 2 else len(channels) - 1
        fewest = lit if len(channels) == UNIVERSE_SLOTS else max(lit, unpadded)
        reach.lengths[start] = range(fewest, len(channels) + 1), now_s
        # A long packet proves little: LedFx sends 512 channels, and uses 510.
        is_rgb_size = (len(channels), size) == (_RGB_UNIVERSE_SLOTS, UNIVERSE_SLOTS)
        if start + size < self._patch.size and (any(channels[size:]) or is_rgb_size):
            self._note_size(
                sender, reach, len(channels), "if the colours shift along the chain", now_s
            )
        # The sender's last universe may well be short, so a short one counts once another follows.
        if reach.short and reach.short[0] + size == start:
            self._note_size(
                sender, reach, reach.short[1], "if that leaves a gap of dark LEDs", now_s
            )
        if 1 < len(channels) < size:
            is_padded = len(channels) % bpp == 1  # to an even length
            reach.short = start, len(channels) - is_padded
        elif reach.short and reach.short[0] == start:
            reach.short = None

    def _note_size(
        self, sender: Sender, reach: _Reach, length: int, symptom: str, now_s: float
    ) -> None:
        if reach.advised != length:
            self._tallies.pop((sender.protocol, "universe size"), None)
        reach.advised = length
        reason = (
            f"has {length} channels per universe, not {self._patch.universe_size}:"
            f" {symptom}, use --universe-size {length}"
        )
        self.note(sender, reason, now_s, kind="universe size")

    def _misplaced(self, protocol: Protocol, reach: _Reach, is_hit: bool) -> str:
        patch = self._patch
        if protocol.universes:
            unit, flag, expected = "universe", "--universe", patch.universes(protocol).start
            value = reach.number - patch.offset // patch.universe_size
        else:
            unit, flag, expected, value = "channel", "--offset", patch.offset, reach.number
        if is_hit and reach.start <= 0:
            return (
                f"{protocol.name} data also comes for {unit}s outside this chain:"
                " if those are not another controller's, check -n"
            )
        if reach.start >= patch.size:
            where = "past the end of this chain"
        else:
            where = f"but this chain starts at {unit} {expected}"
        fix = f"use {flag} {value}" if value >= protocol.universes.start else "lower --offset"
        return f"{protocol.name} data starts at {unit} {reach.number}, {where}: {fix}"
