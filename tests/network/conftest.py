"""Receivers on loopback addresses of their own, so that tests can run side by side."""

import os
import socket
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from ledchain_tools import Receiver
from ledchain_tools._network import receiver as receiver_module

from ..rig import make_rig


@pytest.fixture(params=["DDP", "E1.31", "Art-Net"])
def protocol(request):
    return request.param


@pytest.fixture
def address():
    if sys.platform != "linux":
        pytest.skip("only Linux has all of 127.0.0.0/8")
    return f"127.{100 + (os.getpid() >> 16)}.{os.getpid() >> 8 & 255}.{os.getpid() & 255}"


@pytest.fixture
def send(address):
    """Sends packets. Each host and program has a socket of its own."""
    sockets = {}

    def send(*packets, host="127.0.0.1", program=0):
        if (host, program) not in sockets:
            sockets[host, program] = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            sockets[host, program].bind((host, 0))
        for port, datagram in packets:
            sockets[host, program].sendto(datagram, (address, port))
        return sockets[host, program]

    yield send
    for sender in sockets.values():
        sender.close()


def channels_of(chain):
    return bytes(value for color in chain.colors for value in color)


class Node:
    """A receiver with a virtual chain, on a clock that only ``wait`` moves."""

    def __init__(self, receiver, rig, send, clock):
        self.receiver, self.pixels, self.chain = receiver, rig.pixels, rig.chain
        self._send, self._clock = send, clock

    def take(self, *packets, **origin):
        """The channels that the LEDs then show, or ``None`` if no frame was sent."""
        self._send(*packets, **origin)
        return self.wait(0)

    def wait(self, seconds):
        self._clock.now_s += seconds
        before = self.chain.frame_count
        assert self.receiver.poll() == (self.chain.frame_count > before)
        assert self.chain.violations == []
        return channels_of(self.chain) if self.chain.frame_count > before else None

    @property
    def ignored(self):
        return "\n".join(self.receiver.status.ignored)


@pytest.fixture
def make_node(address, send, monkeypatch):
    clock = SimpleNamespace(now_s=1000.0, monotonic=lambda: clock.now_s)
    monkeypatch.setattr(receiver_module, "time", clock)

    def make_node(n, light=None, **options):
        light = light or {}
        rig = make_rig("SK6812_SPI", n, wired_order=light.get("pixel_order"), **light)
        receiver = stack.enter_context(Receiver(rig.pixels, bind=address, **options))
        return Node(receiver, rig, send, clock)

    with ExitStack() as stack:
        yield make_node
