"""Several outputs: their wiring, their one budget, and a bus that fails."""

import random

import pytest

from ledchain import parts
from ledchain_tools import Output, Receiver

from ..rig import make_rig
from .conftest import channels_of
from .datagrams import ddp, ddp_frame


@pytest.fixture
def show(address, send):
    def show(outputs, *frames, **options):
        with Receiver(outputs, bind=address, **options) as receiver:
            for frame in frames:
                send(*ddp_frame(frame))
                assert receiver.poll(10)

    return show


def numbered(count):
    """Pixel k is (k, k, k), from 1."""
    return bytes(k for k in range(1, count + 1) for _ in range(3))


def numbers_of(frame):
    return [color[0] for color in frame.colors]


@pytest.mark.parametrize(
    ("wiring", "shown"),
    [
        ({}, [1, 2, 3, 4, 5, 6, 7, 8]),
        ({"reverse": True}, [8, 7, 6, 5, 4, 3, 2, 1]),
        ({"skip": 2}, [0, 0, 1, 2, 3, 4, 5, 6]),
        ({"skip": 2, "reverse": True}, [0, 0, 6, 5, 4, 3, 2, 1]),
        ({"group": 3}, [1, 1, 1, 2, 2, 2, 3, 3]),
        ({"zigzag": 3}, [1, 2, 3, 6, 5, 4, 7, 8]),
        ({"zigzag": 5}, [1, 2, 3, 4, 5, 8, 7, 6]),
        ({"skip": 1, "group": 2, "zigzag": 2, "reverse": True}, [0, 3, 3, 4, 4, 2, 2, 1]),
    ],
)
def test_the_wiring_and_where_the_next_output_starts(show, wiring, shown):
    first, second = make_rig("SK6812_SPI", 8), make_rig("LC8822", 1)
    show([Output(first.pixels, **wiring), second.pixels], numbered(9))
    assert numbers_of(first.chain.frames[0]) == shown
    assert numbers_of(second.chain.frames[0]) == [max(shown) + 1]


def test_each_strand_is_an_output_of_one_frame(show):
    rig = make_rig("SK6812_PIO", 6, strands=(2, 3, 1))
    show([Output(rig.pixels, start=2, n=3, reverse=True), Output(rig.pixels, n=2)], numbered(5))
    assert [numbers_of(frame) for frame in rig.chain.frames] == [[4, 5, 3, 2, 1, 0], [0] * 6]


@pytest.mark.parametrize(
    ("wiring", "error"),
    [
        ({"skip": 4}, ValueError),
        ({"group": 0}, ValueError),
        ({"zigzag": 1.5}, TypeError),
        ({"start": 4}, ValueError),
        ({"n": 5}, ValueError),
    ],
)
def test_wrong_wiring(address, wiring, error):
    with pytest.raises(error, match=f"^{next(iter(wiring))} must be"):
        Receiver(Output(make_rig("LC8822", 4).pixels, **wiring), bind=address)


def test_one_budget_dims_evenly_and_a_dark_chain_leaves_its_share(show):
    rigs = [
        make_rig(kind, n, part=parts.WS2812B) for kind, n in (("SK6812", 10), ("SK6812_PIO", 30))
    ]
    frames = b"\xff" * 120, b"\xff" * 30 + bytes(90), b"\x08" * 120
    show([rig.pixels for rig in rigs], *frames, max_milliamps=40 + 600)
    # 600 mA is a quarter of full white on all 40 LEDs, and all of it on 10.
    assert [[frame.colors[0][0] for frame in rig.chain.frames] for rig in rigs] == [
        [63, 255, 8, 0],
        [63, 0, 8, 0],
    ]
    assert [rig.pixels.max_milliamps for rig in rigs] == [None, None]


@pytest.mark.parametrize("light", [{}, {"gamma": 2.2, "dither": 2}, {"white_from_rgb": True}])
def test_the_budget_holds_between_one_chains_frame_and_the_next(show, monkeypatch, light):
    part = parts.SK6812_RGBW if "white_from_rgb" in light else parts.WS2812B
    rigs = [make_rig("SK6812_SPI", 20, part=part, **light) for _ in range(3)]
    totals_ma = []
    for rig in rigs:
        note = lambda _: totals_ma.append(sum(rig.chain.milliamps for rig in rigs))  # noqa: E731
        monkeypatch.setattr(rig.chain, "_on_frame", note)
    chance = random.Random(1)
    frames = [
        b"".join(
            bytes([chance.choice([0, 90, 255]), 200, 0][k] for k in range(3)) * 20 for _ in rigs
        )
        if number % 2
        else b"".join(chance.choice([bytes(60), chance.randbytes(60)]) for _ in rigs)
        for number in range(40)
    ]
    show([rig.pixels for rig in rigs], *frames, max_milliamps=400)
    assert 380 < max(totals_ma) <= 400 + 1e-6


def test_a_budget_under_the_idle_current(address):
    chains = [make_rig("SK6812", 300).pixels for _ in range(2)]
    with pytest.raises(ValueError, match="=500 is too low: a chain of 600 draws 600 mA"):
        Receiver(chains, bind=address, max_milliamps=500)


def fail(*_):
    raise OSError(110, "Connection timed out")


def test_one_failed_write_is_reported_and_tried_again(make_node, monkeypatch):
    node = make_node(1)
    with monkeypatch.context() as broken:
        broken.setattr(node.chain, "feed", fail)
        assert node.take(ddp(b"abc")) is None
    assert node.ignored.startswith("A frame could not be sent") and "timed out" in node.ignored
    assert node.wait(0.11) == b"abc"


def test_a_frame_that_fails_in_the_background_is_sent_again(make_node, monkeypatch):
    node = make_node(1)
    node.take(ddp(b"abc"))
    with monkeypatch.context() as broken:
        broken.setattr(node.pixels, "wait", fail)
        assert node.wait(0.11) is None
    assert (node.wait(0.11), channels_of(node.chain)) == (b"abc", b"abc")


def test_a_bus_that_keeps_failing_ends_the_show(make_node, monkeypatch):
    node = make_node(1, timeout=0)
    with monkeypatch.context() as broken:
        broken.setattr(node.chain, "feed", fail)
        node.take(ddp(b"abc"))
        assert [node.wait(0.11) for _ in range(27)] == [None] * 27
        with pytest.raises(OSError, match="timed out"):
            node.wait(0.11)
