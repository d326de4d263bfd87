"""Art-Net."""

from __future__ import annotations

import socket

from .packets import DAMAGED, UNIVERSE_SLOTS, Data, Node, Packet, Protocol, Query, Sync, Unusable

_PORT = 6454
_MAGIC = b"Art-Net\x00"
_POLL, _POLL_REPLY, _DMX, _DMX_WITH_START_CODE, _SYNC = 0x2000, 0x2100, 0x5000, 0x5100, 0x5200
_SHORTEST_BYTES, _DMX_HEADER_BYTES, _POLL_REPLY_BYTES = 14, 18, 239
_MOST_REPLIES = 255  # they are numbered in one byte
_UNIVERSES = range(32768)


def _parse(datagram: bytes) -> Packet:
    if len(datagram) < _SHORTEST_BYTES or not datagram.startswith(_MAGIC):
        return DAMAGED
    opcode = int.from_bytes(datagram[8:10], "little")
    if opcode == _POLL:
        return Query()
    if opcode == _SYNC:
        return Sync()
    if opcode == _DMX_WITH_START_CODE:
        return Unusable("has a start code other than 0, so it holds no colours")
    if opcode != _DMX:
        return None
    # Senders number their packets in three different ways, so the sequence is not used.
    universe = int.from_bytes(datagram[14:16], "little")
    if len(datagram) <= _DMX_HEADER_BYTES or universe not in _UNIVERSES:
        return DAMAGED
    # Hyperion claims one byte more than it sends, so a short packet is taken as it is.
    length = min(int.from_bytes(datagram[16:18], "big"), UNIVERSE_SLOTS)
    return Data(datagram[_DMX_HEADER_BYTES : _DMX_HEADER_BYTES + length], universe)


def _poll_reply(node: Node, universe: int, number: int) -> bytes:
    """Describes one output port, for one universe."""
    name = node.host_name.encode("ascii", "replace")
    fields = {
        0: _MAGIC,
        8: _POLL_REPLY.to_bytes(2, "little"),
        10: socket.inet_aton(node.address),
        14: _PORT.to_bytes(2, "little"),
        18: bytes([universe >> 8, universe >> 4 & 15]),  # net and subnet
        26: name[:17],  # each of the two names ends with a zero
        44: b"%b (ledchain, %d LEDs)" % (name[:36], node.led_count),
        108: b"#0001 [0000] OK",
        173: b"\x01",  # the number of ports
        174: b"\x80",  # it is an output
        182: b"\x80",  # and it is working
        190: bytes([universe & 15]),
        201: node.mac,
        207: socket.inet_aton(node.address),
        211: bytes([number]),
        212: b"\x08",  # universes have 15 bits
    }
    reply = bytearray(_POLL_REPLY_BYTES)
    for start, value in fields.items():
        reply[start : start + len(value)] = value
    return bytes(reply)


def _answer(_: Query, node: Node, asker_port: int) -> list[tuple[bytes, int]]:
    # Some engines listen on the port they ask from, and others only on Art-Net's own.
    return [
        (_poll_reply(node, universe, number), port)
        for number, universe in enumerate(node.universes[:_MOST_REPLIES], 1)
        for port in {asker_port, _PORT}
    ]


# A sender may repeat unchanged data only every 4 s.
ART_NET = Protocol(
    "Art-Net", _PORT, _parse, _UNIVERSES, source_timeout_s=4.5, sync_timeout_s=4, answer=_answer
)
