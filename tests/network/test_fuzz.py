"""No datagram crashes a receiver or makes it grow. LEDCHAIN_FUZZ_ROUNDS asks for a longer run."""

import gc
import os
import random
import tracemalloc

import pytest

from . import datagrams
from .datagrams import art_dmx, ddp, e131, e131_sync

ROUNDS = int(os.environ.get("LEDCHAIN_FUZZ_ROUNDS", 150))


def damaged_packet(chance):
    data, few = chance.randbytes(chance.choice([0, 1, 3, 510, 512, 513])), chance.randrange
    port, datagram = chance.choice(
        [
            ddp(data, few(40), few(2)),
            ddp(flags=0x42, device=251),
            e131(
                data, few(5), few(256), bytes([few(4)]), few(256), few(3), chance.choice([0, 0x40])
            ),
            e131_sync(few(3), bytes([few(4)])),
            art_dmx(data, few(4)),
            datagrams.ART_SYNC,
            datagrams.ART_POLL,
        ]
    )
    datagram = bytearray(datagram)
    for _ in range(few(3)):
        datagram[few(min(len(datagram), 126))] = chance.choice([0, 255, few(256)])
    length = chance.choice([len(datagram)] * 6 + [few(len(datagram)), few(2000)])
    return port, bytes(datagram[:length].ljust(length, b"\xff"))


@pytest.mark.parametrize("options", [{}, {"offset": 5, "universe_size": 7, "timeout": 0}])
def test_damaged_packets(make_node, options):
    chance = random.Random(1)
    node = make_node(6, **options)
    for _ in range(ROUNDS):
        for _ in range(4):
            origin = {"host": f"127.0.0.{chance.randrange(1, 4)}", "program": chance.randrange(2)}
            node.take(*(damaged_packet(chance) for _ in range(10)), **origin)
        node.wait(chance.choice([0, 0.02, 0.3, 3]))
        assert (str(node.receiver.status) + node.ignored.replace("\n", "")).isprintable()
    assert node.chain.frame_count > ROUNDS // 4
    node.wait(10)
    assert node.take(ddp(bytes(range(23)))) == bytes(range(23))[options.get("offset", 0) :][:18]


def test_the_longest_datagram(make_node):
    node = make_node(1)
    for port, datagram in (e131(b"abc"), art_dmx(b"abc", length=65535), ddp(b"abc" * 21_832)):
        node.wait(10)
        assert node.take((port, datagram.ljust(65_507, b"\xff"))) == b"abc"


def test_a_flood_of_new_sources_takes_no_memory(make_node):
    node = make_node(1, timeout=0)

    def flood(numbers):
        for number in numbers:
            cid = number.to_bytes(16, "big")
            node.take(
                e131(b"abc", 1, cid=cid, sync=number, name=cid),
                e131(b"abc", 1 + number, cid=cid),
                e131(b"", 1, 1, cid=cid, options=0x40),
                e131_sync(number, cid[::-1]),
                ddp(b"abc", 3 * number),
            )
            node.chain.frames.clear()
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before, after = flood(range(1, 200)), flood(range(200, 1500))
    finally:
        tracemalloc.stop()
    assert after - before < 40_000  # one source alone takes about 1 KB
