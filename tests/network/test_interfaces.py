"""Interfaces that come, go and double, on virtual Ethernet in a network of the test's own."""

import json
import socket
import struct
import subprocess

from ledchain_tools import Receiver

from ..rig import make_rig
from .conftest import channels_of
from .datagrams import ART_POLL, art_dmx, ddp, e131, frame_of
from .namespaces import in_own_network

SENDER = "10.0.0.2"
MAC = "02:11:22:33:44:55"


def ip(command):
    subprocess.run(["ip", *command.split()], check=True)


def plug_in(name, address):
    """The far end of its cable has no address, and is sent to with ``arrive``."""
    ip(f"link add name {name} type veth peer name {name}-far")
    ip(f"address add {address}/24 dev {name}")
    for end in name, f"{name}-far":
        ip(f"link set dev {end} up")
    for scope in "all", name:
        with open(f"/proc/sys/net/ipv4/conf/{scope}/rp_filter", "w") as setting:
            setting.write("0")


def arrive(name, packet, destination):
    """A broadcast or multicast from another computer, as one Ethernet frame."""
    port, content = packet
    udp = struct.pack(">4H", 40000, port, 8 + len(content), 0) + content
    header = struct.pack(">BxH4xBB", 0x45, 20 + len(udp), 1, socket.IPPROTO_UDP)
    addresses = socket.inet_aton(SENDER) + socket.inet_aton(destination)
    checksum = -sum(struct.unpack(">9H", header + addresses)) % 0xFFFF
    ethernet = b"\xff" * 6 + b"\2\0\0\0\0\2\x08\0"
    with socket.socket(socket.AF_PACKET, socket.SOCK_RAW) as cable:
        cable.bind((f"{name}-far", 0))
        cable.send(ethernet + header + checksum.to_bytes(2, "big") + addresses + udp)


@in_own_network
def test_multicast_on_an_interface_that_comes_late_and_comes_back():
    rig = make_rig("LC8822", 1)
    with Receiver(rig.pixels) as receiver:
        for number, channels in enumerate([b"one", b"two"]):
            plug_in("usb0", "10.0.0.1")
            for _ in range(100):
                arrive("usb0", e131(channels, 1, number), "239.255.0.1")
                if receiver.poll(0.1):
                    break
            assert (channels_of(rig.chain), receiver.warnings) == (channels, [])
            ip("link delete dev usb0")


@in_own_network
def test_what_comes_on_ethernet_and_later_on_wifi_is_shown_once():
    plug_in("eth0", "10.0.0.1"), plug_in("wlan0", "10.0.0.3")
    for protocol, destination in ("Art-Net", "10.0.0.255"), ("E1.31", "239.255.0.1"):
        rig = make_rig("LC8822", 400)
        frames = [bytes([number]) * 1200 for number in range(1, 9)]
        packets = [p for k, frame in enumerate(frames) for p in frame_of(protocol, frame, k)]
        with Receiver(rig.pixels) as receiver:
            for index in range(0, len(packets), 3):
                for k in range(index, index + 3):
                    arrive("eth0", packets[k], destination)
                    arrive("wlan0", packets[max(0, k - 4)], destination)
                if protocol == "Art-Net":
                    arrive("eth0", art_dmx(b"for another controller", 9), destination)
                assert receiver.poll(5)
            shown = [bytes(sum(frame.colors, ())) for frame in rig.chain.frames]
            assert (shown, receiver.status.ignored) == (frames, {})


@in_own_network
def test_discovery_gives_the_hosts_name_and_mac_address():
    plug_in("eth0", "10.0.0.1")
    ip(f"link set dev eth0 address {MAC}")
    name = socket.gethostname().split(".")[0].encode()
    with (
        Receiver(make_rig("LC8822", 7).pixels) as receiver,
        socket.socket(type=socket.SOCK_DGRAM) as asker,
    ):
        asker.settimeout(5)
        replies = []
        for port, query in ART_POLL, ddp(flags=0x42, device=251):
            asker.sendto(query, ("10.0.0.1", port))
            receiver.poll(0.05)
            replies.append(asker.recv(2000))
    art_net, status = replies
    assert art_net[26:44].rstrip(b"\0") == name[:17]
    assert art_net[44:108].rstrip(b"\0") == name[:36] + b" (ledchain, 7 LEDs)"
    assert art_net[201:207].hex(":") == json.loads(status[10:])["status"]["mac"] == MAC
