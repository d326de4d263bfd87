"""Keeps this computer in the multicast groups of E1.31's universes and syncs."""

from __future__ import annotations

import socket
import struct
from collections.abc import Sequence

from .e131 import multicast_group
from .interfaces import IS_LINUX, interfaces

_MOST_UNIVERSES = 512
_MOST_SYNC_ADDRESSES = 8


class Groups:
    """Spare sockets hold the memberships, and a socket on every address gets the data."""

    def __init__(self, universes: range) -> None:
        self._too_many = universes[_MOST_UNIVERSES:]
        self._universes = _Membership(universes[:_MOST_UNIVERSES])
        self._syncs: dict[int, _Membership] = {}

    @property
    def first_unjoined(self) -> int | None:
        """The first universe for which only unicast works."""
        return next(iter([*self._universes.refused, *self._too_many[:1]]), None)

    def follow_interfaces(self) -> None:
        for membership in (self._universes, *self._syncs.values()):
            membership.follow_interfaces()

    def follow_sync(self, address: int) -> None:
        """Senders multicast their syncs even when their data is unicast."""
        if address not in self._syncs:
            if len(self._syncs) == _MOST_SYNC_ADDRESSES:
                self._syncs.pop(next(iter(self._syncs))).close()
            self._syncs[address] = _Membership([address])

    def close(self) -> None:
        for membership in (self._universes, *self._syncs.values()):
            membership.close()


class _Membership:
    """A show's network often has no router, so the groups are joined on every interface."""

    def __init__(self, universes: Sequence[int]) -> None:
        self._universes = universes
        self._by_interface: dict[int, _Holders] = {}
        self.follow_interfaces()

    @property
    def refused(self) -> list[int]:
        joined = set().union(*(holders.joined for holders in self._by_interface.values()))
        return [universe for universe in self._universes if universe not in joined]

    def follow_interfaces(self) -> None:
        present = interfaces()
        for gone in self._by_interface.keys() - present:
            self._by_interface.pop(gone).close()
        for interface in present:
            holders = self._by_interface.setdefault(interface, _Holders())
            for universe in self._universes[len(holders.joined) :]:
                if not holders.join(universe, interface):
                    break  # until the next call

    def close(self) -> None:
        for holders in self._by_interface.values():
            holders.close()


class _Holders:
    def __init__(self) -> None:
        self.joined: list[int] = []
        self._sockets: list[socket.socket] = []

    def join(self, universe: int, interface: int) -> bool:
        request = socket.inet_aton(multicast_group(universe)) + socket.inet_aton("0.0.0.0")
        request += struct.pack("i", interface) if IS_LINUX else b""
        if not (self._sockets and _add(self._sockets[-1], request)):
            # Linux lets one socket hold 20 memberships, so a full one is followed by another.
            holder = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            if not _add(holder, request):
                holder.close()
                return False
            self._sockets.append(holder)
        self.joined.append(universe)
        return True

    def close(self) -> None:
        for holder in self._sockets:
            holder.close()


def _add(holder: socket.socket, request: bytes) -> bool:
    try:
        holder.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, request)
    except OSError:
        return False
    return True
