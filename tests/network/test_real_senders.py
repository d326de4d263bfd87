"""Other people's senders, and their captured packets."""

import asyncio
import socket
import subprocess

import pytest

from ledchain_tools import Receiver

from ..rig import make_rig
from .conftest import channels_of
from .datagrams import ddp, e131, e131_sync, universes
from .namespaces import in_own_network, wait_for
from .test_serve import serving

RAMP = bytes(index % 251 for index in range(1020))
ORANGE = bytes.fromhex("ff8001")


@in_own_network
def test_sacn_by_multicast_past_20_universes_then_terminating():
    import sacn

    data = bytes(index % 251 for index in range(45 * 30))
    rig = make_rig("LC8822", len(data) // 3)
    with Receiver(rig.pixels, universe_size=30, timeout=1000) as receiver:
        assert receiver.warnings == []
        sender = sacn.sACNsender(bind_address="127.0.0.1", bind_port=0, source_name="Desk")
        sender.start()
        try:
            for universe, channels in enumerate(universes(data, 30), 1):
                sender.activate_output(universe)
                sender[universe].multicast = True
                sender[universe].dmx_data = tuple(channels)
            wait_for(receiver, rig, data)
            assert receiver.status.senders == ["E1.31 from 127.0.0.1 (Desk)"]
            for universe in sender.get_active_outputs():
                sender.deactivate_output(universe)
            wait_for(receiver, rig, bytes(len(data)))
        finally:
            sender.stop()


@in_own_network
def test_a_multicast_sync_for_unicast_data():
    rig = make_rig("LC8822", 1)
    with Receiver(rig.pixels) as receiver, socket.socket(type=socket.SOCK_DGRAM) as sender:
        for number, channels in enumerate([b"one", b"two", b"333"]):
            sender.sendto(e131(channels, 1, number, sync=63999)[1], ("127.0.0.1", 5568))
            assert receiver.poll() == (number == 0)
            sender.sendto(e131_sync(63999)[1], ("239.255.249.255", 5568))
            assert receiver.poll() == (number > 0)
            assert channels_of(rig.chain) == channels


@in_own_network
def test_by_default_only_local_senders_are_allowed():
    rig = make_rig("LC8822", 1)
    local = ["10.1.2.3", "172.31.0.1", "192.168.0.1", "169.254.1.1"]
    for host in [*local, "2.0.0.1", "172.32.0.1", "198.51.100.1"]:
        subprocess.run(["ip", "address", "add", host, "dev", "lo"], check=True)
        with Receiver(rig.pixels) as receiver, socket.socket(type=socket.SOCK_DGRAM) as sender:
            sender.bind((host, 0))
            sender.sendto(ddp(b"abc")[1], ("127.0.0.1", 4048))
            assert receiver.poll() == (host in local), host


@in_own_network
def test_an_address_of_another_computer_and_a_second_receiver_are_refused():
    pixels = make_rig("LC8822", 1).pixels
    with pytest.raises(RuntimeError, match=r"^this computer has no address 10.9.9.9 to bind$"):
        Receiver(pixels, bind="10.9.9.9")
    with Receiver(pixels), pytest.raises(RuntimeError, match=r"4048.*5568.*6454"):
        Receiver(pixels)


@in_own_network
def test_serve_says_which_multicast_it_hears():
    with serving("0.0.0.0", "-n", 300, "--universe", 5) as process:
        assert next(process.stdout).startswith("Multicast is heard only for E1.31 universes 5 to 6")


@pytest.mark.parametrize("name", ["ledfx_ddp", "ledfx_e131", "ledfx_artnet"])
def test_ledfx_on_an_rgbw_chain_is_told_about_white_from_rgb(captured_packets, make_node, name):
    node = make_node(600, {"pixel_order": "GRBW"})
    replay(node, captured_packets / f"{name}.hex")
    assert node.ignored.endswith("use --white-from-rgb") and "\n" not in node.ignored


def replay(node, path):
    port = {"ddp": 4048, "e131": 5568, "artnet": 6454}[path.stem.rpartition("_")[2]]
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    return [node.take((port, bytes.fromhex(line))) for line in lines]


def test_stupid_artnet(address):
    from stupidArtnet import StupidArtnet

    rig = make_rig("LC8822", 340)
    with Receiver(rig.pixels, bind=address) as receiver:
        for universe, channels in enumerate(universes(RAMP)):
            sender = StupidArtnet(address, universe, 510, artsync=True)
            sender.set(bytearray(channels))
            sender.show()
            sender.close()
        wait_for(receiver, rig, RAMP)


@pytest.mark.parametrize("is_synced", [False, True])
@pytest.mark.parametrize(("node_name", "first"), [("ArtNetNode", 0), ("SacnNode", 1)])
def test_pyartnet(address, node_name, first, is_synced):
    import pyartnet

    async def send(receiver):
        async with getattr(pyartnet, node_name).create(address) as node:
            if is_synced:
                node.set_synchronous_mode(True, *[7] * (node_name == "SacnNode"))
            for universe, channels in enumerate(universes(RAMP), first):
                node.add_universe(universe).add_channel(1, 510).set_values(list(channels))
            await asyncio.to_thread(wait_for, receiver, rig, RAMP)

    rig = make_rig("LC8822", 340)
    with Receiver(rig.pixels, bind=address) as receiver:
        asyncio.run(send(receiver))


@pytest.mark.parametrize(
    ("name", "n", "options", "expected"),
    [
        ("ledfx_ddp", 600, {}, [ORANGE * 600, ORANGE * 600, bytes(1800)]),
        ("ledfx_e131", 600, {}, [ORANGE * 600]),
        ("ledfx_artnet", 600, {}, [ORANGE * 600]),
        ("ola_e131", 1, {}, [ORANGE, b"\xff\x80\2", bytes(3)]),
        ("ola_artnet", 1, {"universe": 2}, [b"\xff\x80\5", b"\xff\x80\6"]),
        ("sacn_e131", 340, {}, [RAMP, RAMP, bytes(510) + RAMP[510:]]),
        ("stupidartnet_artnet", 340, {}, [RAMP[:510] + bytes(510), RAMP]),
        ("npm_sacn_e131", 1, {}, [ORANGE, ORANGE]),
    ],
)
def test_captured_packets(captured_packets, make_node, name, n, options, expected):
    node = make_node(n, **options)
    shown = replay(node, captured_packets / f"{name}.hex")
    assert list(filter(None, [*shown, node.wait(0.1)])) == expected
    assert node.ignored == ""
