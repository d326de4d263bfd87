"""This computer's network interfaces."""

from __future__ import annotations

import socket
import sys
import uuid
from contextlib import suppress

IS_LINUX = sys.platform == "linux"
#: Elsewhere than on Linux, the system chooses.
ANY_INTERFACE = 0
_SIOCGIFHWADDR = 0x8927
_MAC_IN_IFREQ = slice(18, 24)

_PREFERRED_S = 1
_MOST_SENDERS = 64


def interfaces() -> list[int]:
    """Their indices. One that is unplugged comes back with a new one."""
    return [index for index, _ in socket.if_nameindex()] if IS_LINUX else [ANY_INTERFACE]


def mac_address(interface: int) -> bytes:
    """That of this interface or, for loopback, of the first that has one."""
    if not IS_LINUX:
        return uuid.getnode().to_bytes(6, "big")
    import fcntl

    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        for index in (interface, *interfaces()):
            with suppress(OSError):
                request = socket.if_indextoname(index).encode().ljust(40, b"\0")
                mac = fcntl.ioctl(probe, _SIOCGIFHWADDR, request)[_MAC_IN_IFREQ]
                if any(mac):
                    return mac
    return bytes(6)


class Echoes:
    """With Ethernet and Wi-Fi on one network, each broadcast comes twice, and one copy is late.

    So a sender's broadcasts are taken from one interface, for as long as they come there.
    """

    def __init__(self) -> None:
        self._preferred: dict[str, tuple[int, float]] = {}

    def is_echo(self, sender_address: str, interface: int, now_s: float) -> bool:
        preferred, heard_s = self._preferred.get(sender_address, (interface, now_s))
        if interface != preferred and now_s - heard_s < _PREFERRED_S:
            return True
        if len(self._preferred) > _MOST_SENDERS:
            self._preferred.clear()
        self._preferred[sender_address] = interface, now_s
        return False
