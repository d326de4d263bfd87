"""The UDP ports."""

from __future__ import annotations

import errno
import selectors
import socket
import struct
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from .interfaces import ANY_INTERFACE, IS_LINUX
from .packets import Protocol

EVERY_ADDRESS = "0.0.0.0"
_LONGEST_DATAGRAM_BYTES = 65535
# What arrives while a frame is on the wire waits here. The system may grant less.
_QUEUE_BYTES = 4 << 20
# More than that queue holds. Without a limit, a flood would keep any frame from being shown.
_MOST_DATAGRAMS_IN_A_ROW = 16384
# Linux tells where a datagram arrived: the interface, our address there, and its destination.
_IP_PKTINFO, _ARRIVAL = 8, struct.Struct("i4s4s")


class Datagram(NamedTuple):
    protocol: Protocol
    content: bytes
    origin: tuple[str, int]
    interface: int = ANY_INTERFACE
    #: Whether it was broadcast or multicast.
    is_for_all: bool = False


def _udp_socket() -> socket.socket:
    return socket.socket(socket.AF_INET, socket.SOCK_DGRAM)


def _read(listener: socket.socket, protocol: Protocol) -> Datagram:
    if not IS_LINUX:
        return Datagram(protocol, *listener.recvfrom(_LONGEST_DATAGRAM_BYTES))
    room = socket.CMSG_SPACE(_ARRIVAL.size)
    content, [(_, _, arrival)], _, origin = listener.recvmsg(_LONGEST_DATAGRAM_BYTES, room)
    interface, own_address, destination = _ARRIVAL.unpack(arrival)
    return Datagram(protocol, content, origin, interface, destination != own_address)


class Ports:
    """One socket for each protocol whose port is free."""

    def __init__(self, protocols: Iterable[Protocol], address: str) -> None:
        self.address = address
        self.sockets: dict[Protocol, socket.socket] = {}
        self._protocols = list(protocols)
        self._warnings: dict[Protocol, str] = {}
        self._selector = selectors.DefaultSelector()
        self.open_missing()
        if not self.sockets:
            self._selector.close()
            raise RuntimeError(". ".join(dict.fromkeys(self.warnings)))

    @property
    def warnings(self) -> list[str]:
        return list(self._warnings.values())

    def open_missing(self) -> None:
        """A port that was taken may be free by now."""
        for protocol in self._protocols:
            if protocol not in self.sockets:
                self._open(protocol)

    def receive(self, wait_s: float | None) -> Iterator[Datagram]:
        """Wait for a datagram, then give all that are queued."""
        for key, _ in self._selector.select(wait_s):
            listener = self.sockets[key.data]
            for _ in range(_MOST_DATAGRAMS_IN_A_ROW):
                try:
                    datagram = _read(listener, key.data)
                except OSError:  # the queue is empty, or Windows says that a reply went nowhere
                    break
                yield datagram

    def address_seen_by(self, asker: tuple[str, int]) -> str:
        if self.address != EVERY_ADDRESS:
            return self.address
        with _udp_socket() as probe:
            probe.connect(asker)  # this only looks up the route
            return str(probe.getsockname()[0])

    def close(self) -> None:
        self._selector.close()
        for listener in self.sockets.values():
            listener.close()

    def _open(self, protocol: Protocol) -> None:
        listener = _udp_socket()
        listener.setblocking(False)
        with suppress(OSError):
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _QUEUE_BYTES)
        if IS_LINUX:
            listener.setsockopt(socket.IPPROTO_IP, _IP_PKTINFO, 1)
        self._warnings.pop(protocol, None)
        try:
            self._bind(listener, protocol)
        except OSError as error:
            listener.close()
            self._warnings[protocol] = self._explain(error, protocol)
        else:
            self.sockets[protocol] = listener
            self._selector.register(listener, selectors.EVENT_READ, protocol)

    def _bind(self, listener: socket.socket, protocol: Protocol) -> None:
        """With one address, share the port: QLC+ and OLA bind it even when they only send."""
        place = (self.address, protocol.port)
        if self.address == EVERY_ADDRESS:
            listener.bind(place)
            return
        try:
            listener.bind(place)  # alone first, to learn whether another program has it
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        except OSError:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            listener.bind(place)
            self._warnings[protocol] = (
                f"UDP port {protocol.port} is also in use by another program."
                f" {protocol.name} data for {self.address} reaches only one of the two"
            )

    def _explain(self, error: OSError, protocol: Protocol) -> str:
        if error.errno == errno.EADDRNOTAVAIL:
            return f"this computer has no address {self.address} to bind"
        is_taken = error.errno == errno.EADDRINUSE
        cause = "is in use by another program" if is_taken else f"is refused ({error.strerror})"
        return f"UDP port {protocol.port} {cause}, so {protocol.name} is off"
