"""The UDP ports."""

from __future__ import annotations

import errno
import selectors
import socket
from collections.abc import Iterable, Iterator
from contextlib import suppress

from .packets import Protocol

EVERY_ADDRESS = "0.0.0.0"
_LONGEST_DATAGRAM_BYTES = 65535
# What arrives while a frame is on the wire waits here. The system may grant less.
_QUEUE_BYTES = 4 << 20
# More than that queue holds. Without a limit, a flood would keep any frame from being shown.
_MOST_DATAGRAMS_IN_A_ROW = 16384


def _udp_socket() -> socket.socket:
    return socket.socket(socket.AF_INET, socket.SOCK_DGRAM)


class Ports:
    """One socket for each protocol whose port is free."""

    def __init__(self, protocols: Iterable[Protocol], address: str) -> None:
        self.address = address
        self.sockets: dict[Protocol, socket.socket] = {}
        self.warnings: list[str] = []
        for protocol in protocols:
            self._open(protocol)
        if not self.sockets:
            raise RuntimeError(". ".join(dict.fromkeys(self.warnings)))
        self._selector = selectors.DefaultSelector()
        for protocol, listener in self.sockets.items():
            self._selector.register(listener, selectors.EVENT_READ, protocol)

    def receive(self, wait_s: float | None) -> Iterator[tuple[Protocol, bytes, tuple[str, int]]]:
        """Wait for a datagram, then give all that are queued."""
        for key, _ in self._selector.select(wait_s):
            listener = self.sockets[key.data]
            for _ in range(_MOST_DATAGRAMS_IN_A_ROW):
                try:
                    datagram, origin = listener.recvfrom(_LONGEST_DATAGRAM_BYTES)
                except OSError:  # the queue is empty, or Windows says that a reply went nowhere
                    break
                yield key.data, datagram, origin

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
        try:
            self._bind(listener, protocol)
        except OSError as error:
            listener.close()
            self.warnings.append(self._explain(error, protocol))
        else:
            self.sockets[protocol] = listener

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
            self.warnings.append(
                f"UDP port {protocol.port} is also in use by another program."
                f" {protocol.name} data for {self.address} reaches only one of the two"
            )

    def _explain(self, error: OSError, protocol: Protocol) -> str:
        if error.errno == errno.EADDRNOTAVAIL:
            return f"this computer has no address {self.address} to bind"
        is_taken = error.errno == errno.EADDRINUSE
        cause = "is in use by another program" if is_taken else f"is refused ({error.strerror})"
        return f"UDP port {protocol.port} {cause}, so {protocol.name} is off"
