"""The receiver's arguments, status and answers."""

import json
import socket

import pytest

from ledchain_tools import Receiver

from ..rig import make_rig
from .conftest import channels_of
from .datagrams import ART_POLL, art_dmx, ddp, ddp_frame, e131, frame_of, universes


def replies_to(asker):
    asker.setblocking(False)
    replies = []
    try:
        while True:
            replies.append(asker.recv(2000))
    except BlockingIOError:
        return replies


def test_chains_are_joined_end_to_end_and_end_dark(address, send):
    rigs = [
        make_rig("LC8822", 2, auto_write=False),
        make_rig("SK6812_SPI", 1, wired_order="GRBW", bpp=4),
        make_rig("SK6812", 1),
    ]
    with Receiver([rig.pixels for rig in rigs], bind=address) as receiver:
        send(ddp(b"abcdefghijklm"))
        assert receiver.poll(10)
        assert [channels_of(rig.chain) for rig in rigs] == [b"abcdef", b"ghij", b"klm"]
        assert [rig.chain.frame_count for rig in rigs] == [1, 1, 1]
    assert not any(any(channels_of(rig.chain)) for rig in rigs)
    receiver.close()
    with pytest.raises(RuntimeError, match="closed"):
        receiver.poll()
    with Receiver(rigs[0].pixels, bind=address) as again:
        assert again.warnings == []


def test_a_frame_that_failed_is_sent_by_the_next_poll(make_node, monkeypatch):
    node = make_node(1)
    with monkeypatch.context() as broken, pytest.raises(ZeroDivisionError):
        broken.setattr(node.chain, "feed", lambda _: 1 / 0)
        node.take(ddp(b"abc"))
    assert node.wait(0) == b"abc"


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"chains": []}, ValueError, "at least one"),
        ({"chains": [(0, 0, 0)]}, TypeError, "ledchain driver"),
        ({"universe": 64000}, ValueError, "universe .* 63999"),
        ({"universe_size": 0}, ValueError, "universe_size .* 512"),
        ({"offset": "3"}, TypeError, "offset"),
        ({"timeout": float("nan")}, ValueError, "timeout"),
        ({"allow": "my network"}, ValueError, "192.168.1.0/24"),
        ({"bind": "localhost"}, ValueError, "IPv4 address"),
    ],
)
def test_bad_arguments(address, options, error, words):
    with pytest.raises(error, match=words):
        Receiver(**{"chains": make_rig("LC8822", 1).pixels, "bind": address, **options})


def test_a_taken_port_is_named_and_the_others_go_on(address, make_node):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as other:
        other.bind((address, 4048))
        node = make_node(1)
    assert node.receiver.warnings == ["UDP port 4048 is in use by another program, so DDP is off"]
    assert node.take(e131(b"abc")) == b"abc"
    node.wait(3)
    assert (node.take(ddp(b"def")), node.receiver.warnings) == (b"def", [])  # it is free by now


def test_a_shared_port_is_named(make_node):
    make_node(1)
    assert "4048 is also in use" in make_node(1).receiver.warnings[0]


def test_the_status(make_node):
    node = make_node(1)
    name = b"Desk\x1b[2J\n\xc2\x9b[red]\0junk"
    for number in range(0, 240, 2):
        node.wait(0.05)
        node.take(*(e131(b"\xff\0\0", 1, number + step, name=name) for step in (0, 1, 1, 0)))
    assert str(node.receiver.status) == (
        "E1.31 from 127.0.0.1 (Desk?[2J??[red]): 40 frames per second in, 20 out, about 14 mA"
    )
    assert node.receiver.status.ignored == {"E1.31 data from 127.0.0.1 came out of order": 120}
    node.wait(6)
    assert (node.receiver.status.senders, node.ignored) == ([], "")


@pytest.mark.parametrize(
    ("options", "packets", "message"),
    [
        (
            {},
            [ddp(bytes(9), 5940), ddp(bytes(1440), 4500), ddp(bytes(9), 5940)],
            "DDP data starts at channel 4500, past the end of this chain: use --offset 4500",
        ),
        ({"offset": 4500}, ddp_frame(bytes(900)), "starts at channel 4500: use --offset 0"),
        ({}, [e131(b"abc", 7)], "universe 7, past the end of this chain: use --universe 7"),
        ({}, [art_dmx(b"abc", 1)], "but this chain starts at universe 0: use --universe 1"),
        ({"universe": 1}, [art_dmx(b"abc", 0)], "starts at universe 1: use --universe 0"),
        ({"offset": 1020}, [e131(b"abc", 1)], "lower --offset"),
        ({}, frame_of("E1.31", bytes(2000)), "outside this chain"),
        ({}, [e131(b"\1" * 512)], "use --universe-size 512"),
        ({"universe_size": 512}, [e131(bytes(510))], "use --universe-size 510"),
        ({}, [e131(b"abc", options=0x80)], "preview"),
        ({}, [e131(b"abc", start_code=0x01)], "start code"),
        ({}, [e131(bytes(450)), e131(bytes(450), 2)], "dark LEDs, use --universe-size 450"),
        ({}, [art_dmx(bytes(454)), art_dmx(bytes(6), 1)], "use --universe-size 453"),
        ({}, [ddp(b"{}", device=250)], "not for the display"),
        ({}, [(4048, ddp(b"abcdef")[1][:-1])], "damaged"),
        ({"allow": ["10.0.0.0/8"]}, [ddp(b"abc")], "use --allow 127.0.0.1"),
    ],
)
def test_ignored_data_is_named_with_its_fix(make_node, options, packets, message):
    node = make_node(300, **options)
    node.take(*packets)
    assert message in node.ignored and "\n" not in node.ignored


@pytest.mark.parametrize("n", [60, 170, 600])
def test_rgb_data_for_an_rgbw_chain_is_named(make_node, protocol, n):
    node = make_node(n, {"pixel_order": "GRBW"})
    node.take(*frame_of(protocol, b"\xff\x80\0" * n))
    assert node.ignored.endswith("use --white-from-rgb") and "\n" not in node.ignored
    node.wait(6)
    if protocol == "DDP":
        node.take(*ddp_frame(b"\1" * 3 * n + bytes(n)))
    else:
        node.take(*(art_dmx(part, k) for k, part in enumerate(universes(b"\1" * 4 * n, 512))))
    assert node.ignored == ""


def test_healthy_set_ups_get_no_warning(make_node):
    node = make_node(300)
    for number in range(0, 9, 3):
        node.take(*frame_of("E1.31", bytes([number]) * 900, number))
        node.take(e131(b"\x64" * 512, 1, number + 1, start_code=0xDD))
        node.take(e131(b"\1" * 510, 1, number, cid=b"backup", priority=90), host="127.0.0.2")
        node.wait(0.025)
    assert (node.ignored, node.chain.colors[0]) == ("", (6, 6, 6))


def test_only_colours_are_shown(make_node):
    node = make_node(1)
    packets = [e131(b"abc", options=0x80), e131(b"abc", start_code=0xDD), ddp(b"abc", flags=0x44)]
    assert node.take(*packets) is node.wait(1) is None


def test_ddp_queries_are_answered(make_node, send):
    make_node(300).take(ddp(flags=0x42, device=251), ddp(flags=0x42, device=250))
    status, config = replies_to(send())
    assert (status[0], status[3], int.from_bytes(status[8:10], "big")) == (
        0x45,
        251,
        len(status) - 10,
    )
    about = json.loads(status[10:])["status"]
    assert (about["man"], about["mod"]) == ("ledchain", socket.gethostname().split(".")[0])
    assert json.loads(config[10:]) == {"config": {"ports": [{"ts": "0", "l": "300"}]}}


def test_art_poll_gets_one_reply_per_universe(make_node, send, address):
    make_node(300, universe=0x12F).take(ART_POLL)
    replies = replies_to(send())
    assert [(r[18], r[19], r[190], r[211]) for r in replies] == [(1, 2, 15, 1), (1, 3, 0, 2)]
    for reply in replies:
        assert reply[:16] == b"Art-Net\0\0\x21" + socket.inet_aton(address) + b"\x36\x19"
        assert (len(reply), reply[172:175]) == (239, b"\0\1\x80")


def test_answers_are_rate_limited_and_only_for_allowed_senders(make_node, send):
    node = make_node(1, allow="127.0.1.0/24")
    hosts = ["127.0.0.1", *(f"127.0.1.{number}" for number in range(1, 7))]
    for host in hosts:
        node.take(*[ART_POLL] * 30, host=host)
    assert [len(replies_to(send(host=host))) for host in hosts] == [0, 5, 5, 5, 5, 0, 0]
    node.wait(1)
    node.take(ART_POLL, host=hosts[-1])
    assert len(replies_to(send(host=hosts[-1]))) == 1
