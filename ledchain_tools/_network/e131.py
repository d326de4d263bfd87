"""E1.31, which is also called sACN."""

from __future__ import annotations

import struct

from .packets import DAMAGED, UNIVERSE_SLOTS, Data, Packet, Protocol, Sync, Unusable

_PREAMBLE = b"\x00\x10\x00\x00ASC-E1.17\x00\x00\x00"
_ROOT = struct.Struct(">18xI16s2xI")
_DATA = struct.Struct(">44x64sBHBBH8xHB")
_SYNC = struct.Struct(">45xH2x")
# Each kind of packet is named by two vectors.
_DATA_VECTORS, _SYNC_VECTORS, _DISCOVERY_VECTORS = (4, 2), (8, 1), (8, 2)
_PREVIEW, _TERMINATED = 0x80, 0x40
# Text, test, a maker's own, device management, system information, and each channel's priority.
_ROUTINE_START_CODES = (0x17, 0x90, 0x55, 0x91, 0xCC, 0xCF, 0xDD)
_HIGHEST_PRIORITY = 200
_UNIVERSES = range(1, 64000)


def multicast_group(universe: int) -> str:
    return f"239.255.{universe >> 8}.{universe & 255}"


def _parse(datagram: bytes) -> Packet:
    if len(datagram) < _SYNC.size or not datagram.startswith(_PREAMBLE):
        return DAMAGED
    root_vector, source_id, vector = _ROOT.unpack_from(datagram)
    vectors = (root_vector, vector)
    if vectors == _SYNC_VECTORS:
        return Sync(source_id, *_SYNC.unpack_from(datagram))
    if vectors == _DISCOVERY_VECTORS:
        return None
    if vectors != _DATA_VECTORS or len(datagram) < _DATA.size:
        return DAMAGED

    fields = _DATA.unpack_from(datagram)
    name, priority, sync_address, sequence, options, universe, values, start_code = fields
    slots = values - 1  # the start code is counted as a value
    channels = datagram[_DATA.size : _DATA.size + slots]
    if len(channels) != slots or slots > UNIVERSE_SLOTS or universe not in _UNIVERSES:
        return DAMAGED
    if options & _PREVIEW:
        return Unusable("is marked as a preview: switch the sender's preview or blind mode off")
    if start_code in _ROUTINE_START_CODES and not options & _TERMINATED:
        return None
    if start_code and not options & _TERMINATED:
        return Unusable("has a start code other than 0, so it holds no colours")
    return Data(
        channels,
        universe,
        source_id=source_id,
        source_name=name,
        priority=min(priority, _HIGHEST_PRIORITY),
        sequence=sequence,
        sync_address=sync_address if sync_address in _UNIVERSES else 0,
        is_terminated=bool(options & _TERMINATED),
    )


E131 = Protocol("E1.31", 5568, _parse, _UNIVERSES, source_timeout_s=2.5, sync_timeout_s=2.5)
