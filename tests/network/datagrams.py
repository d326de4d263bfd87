"""Packets of the three protocols, laid out apart from the parsers. Each is (port, bytes)."""

import struct

DDP_PORT, E131_PORT, ART_NET_PORT = 4048, 5568, 6454


def ddp(data=b"", offset=0, push=True, flags=0x40, sequence=1, data_type=0x0B, device=1):
    header = struct.pack(">BBBBIH", flags | push, sequence, data_type, device, offset, len(data))
    return DDP_PORT, header + b"time" * bool(flags & 0x10) + data


def ddp_frame(data, packet_bytes=1440):
    starts = range(0, len(data), packet_bytes)
    return [ddp(data[at : at + packet_bytes], at, push=at == starts[-1]) for at in starts]


def _e131(root_vector, cid, rest):
    def layer(body):
        return struct.pack(">H", 0x7000 | len(body) + 2) + body

    root = struct.pack(">I16s", root_vector, cid) + layer(rest)
    return E131_PORT, b"\0\x10\0\0ASC-E1.17\0\0\0" + layer(root)


def e131(data, universe=1, sequence=0, cid=b"A", priority=100, sync=0, options=0, **more):
    name, start_code = more.get("name", b""), more.get("start_code", 0)
    framing = struct.pack(">I64sBHBBH", 2, name, priority, sync, sequence % 256, options, universe)
    values = struct.pack(">HBBHHHB", 0x700B + len(data), 2, 0xA1, 0, 1, len(data) + 1, start_code)
    return _e131(4, cid, framing + values + data)


def e131_sync(address, cid=b"A"):
    return _e131(8, cid, struct.pack(">IBHH", 1, 0, address, 0))


def _art_net(opcode, rest):
    return ART_NET_PORT, b"Art-Net\0" + struct.pack("<H", opcode) + b"\0\x0e" + rest


def art_dmx(data, universe=0, length=None):
    lengths = struct.pack(">H", length or len(data))
    return _art_net(0x5000, struct.pack("<BBH", 0, 0, universe) + lengths + data)


ART_SYNC = _art_net(0x5200, b"\0\0")
ART_POLL = _art_net(0x2000, b"\0\0")


def universes(data, size=510):
    return [data[at : at + size] for at in range(0, len(data), size)]


def frame_of(protocol, data, number=0):
    """The packets of one frame, with the usual settings and no sync."""
    if protocol == "DDP":
        return ddp_frame(data)
    if protocol == "E1.31":
        return [e131(part, 1 + index, number) for index, part in enumerate(universes(data))]
    return [art_dmx(part, index) for index, part in enumerate(universes(data))]
