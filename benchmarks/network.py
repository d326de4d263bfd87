"""What receiving a show costs, with another process sending on loopback."""

import multiprocessing
import socket
import time
from functools import partial
from statistics import median

from wire import Wire

from ledchain import SK6812_SPI
from ledchain_tools import Output, Receiver
from ledchain_tools._network.outputs import Installation
from tests.network.datagrams import frame_of

from .cpython import race

_ADDRESS = "127.0.0.1"
_FPS, _FRAMES = 40, 120


def _send_show(protocol, n, sent_s):
    frames = [frame_of(protocol, bytes([number]) * 3 * n, number) for number in range(_FRAMES)]
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        start_s = time.monotonic()
        for number, packets in enumerate(frames):
            time.sleep(max(0, start_s + number / _FPS - time.monotonic()))
            for port, datagram in packets:
                sent_s[number] = time.monotonic()
                sender.sendto(datagram, (_ADDRESS, port))


def _receive_show(protocol, n, **light):
    """The share of a core, and the median time from a frame's last packet to the bus."""
    bus, written_s = Wire(), {}
    pixels = SK6812_SPI(bus, n, auto_write=False, **light)
    bus.write = lambda *_, **__: written_s.setdefault(pixels[0][0], time.monotonic())
    sent_s = multiprocessing.RawArray("d", _FRAMES)
    sender = multiprocessing.get_context("fork").Process(
        target=_send_show, args=(protocol, n, sent_s)
    )
    with Receiver(pixels, bind=_ADDRESS) as receiver:
        sender.start()
        receiver.poll(5)
        start_s, start_cpu_s = time.monotonic(), time.process_time()
        while _FRAMES - 1 not in written_s and receiver.poll(1):
            pass
        share = (time.process_time() - start_cpu_s) / (time.monotonic() - start_s)
    sender.join()
    return share, median(at_s - sent_s[number] for number, at_s in written_s.items())


def wiring():
    """What reverse, skip, group and zigzag together add to a frame of 8 x 800 LEDs."""
    yield "Plain", "Wired", "Added"
    pixels = SK6812_SPI(Wire(), 8 * 800, auto_write=False)
    options = {"n": 800, "reverse": True, "skip": 2, "group": 2, "zigzag": 19}
    wired = Installation([Output(pixels, start=800 * k, **options) for k in range(8)])
    frames = [partial(leds.show, bytes(leds.size), 0) for leds in (Installation(pixels), wired)]
    plain_us, wired_us, _ = race(*frames)
    yield [f"{time_us:.0f} us" for time_us in (plain_us, wired_us, wired_us - plain_us)]


def receiving():
    """A Receiver at 40 frames per second: its share of one core, and its delay at 1024 LEDs."""
    yield "Protocol", "1024 LEDs", "With a limit", "10,240 LEDs", "Last packet to write"
    for protocol in ("DDP", "E1.31", "Art-Net"):
        (share, delay_s), (long_share, _) = (_receive_show(protocol, n) for n in (1024, 10_240))
        limited_share, _ = _receive_show(protocol, 1024, max_milliamps=3000)
        growth = f"{long_share:.1%} = {long_share / share:.1f}x"
        yield protocol, f"{share:.1%}", f"{limited_share:.1%}", growth, f"{delay_s * 1000:.2f} ms"
