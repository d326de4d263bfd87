"""Keeps this computer in the multicast groups of E1.31's universes and syncs."""

from __future__ import annotations

import socket
import struct
import sys
from collections.abc import Iterable

from .e131 import multicast_group

_MOST_UNIVERSES = 512
_MOST_SYNC_ADDRESSES = 8


class Groups:
    """Spare sockets hold the memberships, and a socket on every address gets the data."""

    def __init__(self, universes: range) -> None:
        self._universes = _Membership(universes[:_MOST_UNIVERSES])
        self._syncs: dict[int, _Membership] = {}
        #: Those for which only unicast works.
        self.unjoined = [*self._universes.refused, *universes[_MOST_UNIVERSES:]]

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
    def __init__(self, universes: Iterable[int]) -> None:
        self._holders: list[socket.socket] = []
        self.refused = []
        for universe in universes:
            joins = [self._join(request) for request in _join_requests(universe)]
            if not any(joins):
                self.refused.append(universe)

    def close(self) -> None:
        for holder in self._holders:
            holder.close()

    def _join(self, request: bytes) -> bool:
        if self._holders and _add(self._holders[-1], request):
            return True
        # Linux lets one socket hold 20 memberships, so a full one is followed by another.
        holder = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        if not _add(holder, request):
            holder.close()
            return False
        self._holders.append(holder)
        return True


def _add(holder: socket.socket, request: bytes) -> bool:
    try:
        holder.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, request)
    except OSError:
        return False
    return True


def _join_requests(universe: int) -> list[bytes]:
    request = socket.inet_aton(multicast_group(universe)) + socket.inet_aton("0.0.0.0")
    if sys.platform != "linux":
        return [request]
    # A show's network often has no router, so the default interface may be the wrong one.
    return [request + struct.pack("i", index) for index, _ in socket.if_nameindex()]
