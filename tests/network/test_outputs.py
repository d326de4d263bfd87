"""Several outputs: their wiring, their one budget, and a bus that fails."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledchain import parts
from ledchain_tools import Output, Receiver
from ledchain_tools._network.outputs import Installation

from ..rig import make_rig
from .conftest import channels_of
from .datagrams import art_dmx, ddp, ddp_frame, e131, universes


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


def sent_to(values, own_limits_ma, limit_ma, as_strands):
    """The value that each output of ten WS2812Bs is sent, if it is given that grey."""
    if as_strands:
        rig = make_rig("SK6812_PIO", 10 * len(values), strands=len(values), part=parts.WS2812B)
        places = [(rig, 10 * k) for k in range(len(values))]
    else:
        places = [(make_rig("SK6812", 10, part=parts.WS2812B), 0) for _ in values]
    outputs = [
        Output(rig.pixels, start=start, n=10, max_milliamps=own_ma)
        for (rig, start), own_ma in zip(places, own_limits_ma)
    ]
    Installation(outputs, limit_ma).show(b"".join(bytes([value]) * 30 for value in values), 0)
    return [rig.chain.colors[start][0] for rig, start in places]


def milliamps_at(value):
    return 10 * (1 + 3 * 20 * value / 255)


@given(
    outputs=st.lists(
        st.tuples(st.integers(0, 255), st.none() | st.integers(10, 700)), min_size=1, max_size=4
    ),
    limit_ma=st.integers(40, 1500),
    as_strands=st.booleans(),
)
@settings(max_examples=80)
def test_the_limits_of_several_outputs(outputs, limit_ma, as_strands):
    values, own_limits_ma = zip(*outputs)
    sent = sent_to(values, own_limits_ma, limit_ma, as_strands)
    # No limit is passed.
    assert sum(map(milliamps_at, sent)) <= limit_ma + 1e-6
    assert all(milliamps_at(v) <= (own or 610) + 1e-6 for v, own in zip(sent, own_limits_ma))
    # One that is not reached changes nothing. A limit is right to within a step or two.
    reached = [
        own if own and milliamps_at(v + 2) > own else None for v, own in zip(sent, own_limits_ma)
    ]
    assert sent_to(values, reached, limit_ma, as_strands) == sent
    # No current is left while an output is dimmed by the one for all.
    if any(v < value and not own for v, value, own in zip(sent, values, reached)):
        assert sum(milliamps_at(v + 2) for v in sent) > limit_ma


@pytest.mark.parametrize("as_strands", [False, True])
@pytest.mark.parametrize(
    ("own_ma", "sent"), [(None, [127, 127]), (400, [127, 127]), (130, [51, 204])]
)
def test_an_output_leaves_the_others_what_its_own_limit_saves(as_strands, own_ma, sent):
    assert sent_to([255, 255], [own_ma, None], 620.1, as_strands) == sent


def test_a_low_current_level_leaves_its_share_too(show):
    low, full = (make_rig("LC8822", 10, current=level) for level in (1, 31))
    show([low.pixels, full.pixels], b"\xff" * 60, max_milliamps=625)  # they want 19.4 and 600 mA
    assert low.chain.frames[0].colors == full.chain.frames[0].colors == [(255, 255, 255)] * 10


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


def test_failures_that_show_only_in_the_background_end_the_show_too(make_node, monkeypatch):
    node = make_node(1, timeout=0)
    node.take(ddp(b"abc"))
    with monkeypatch.context() as broken, pytest.raises(OSError, match="timed out"):
        broken.setattr(node.pixels, "wait", fail)  # each frame seems to work, until it is confirmed
        for _ in range(40):
            node.wait(0.11)


def test_the_budget_leaves_room_for_a_dithering_chain_to_round_up(show):
    # Each LED wants 0.4 of a step, which only dithering shows. The other chain wants it all.
    dim = make_rig("SK6812_SPI", 40, part=parts.WS2812B, brightness=0.4, dither=3)
    bright = make_rig("SK6812_SPI", 1, part=parts.WS2812B)
    show([dim.pixels, bright.pixels], *[b"\1" * 120 + b"\xff" * 3] * 8, max_milliamps=41 + 100)
    assert any(any(map(any, frame.colors)) for frame in dim.chain.frames)


@pytest.mark.parametrize("light", [{}, {"gamma": 2.2}, {"dither": 2}])
def test_each_strand_keeps_its_own_limit(show, light):
    rig = make_rig("SK6812_PIO", 20, strands=2, part=parts.WS2812B, **light)
    outputs = [Output(rig.pixels, n=10, max_milliamps=110), Output(rig.pixels, start=10)]
    show(outputs, b"\xff" * 60)
    colors = rig.chain.frames[0].colors
    assert 104 < 10 + sum(map(sum, colors[:10])) * 20 / 255 <= 110
    assert colors[10:] == [(255, 255, 255)] * 10


def test_idle_leds_are_a_lamp_until_the_end(make_node):
    node = make_node(2, idle=(9, 8, 7))
    assert node.wait(0) == b"\t\b\a" * 2
    assert node.take(ddp(bytes(3))) == bytes(3) + b"\t\b\a"
    assert node.wait(5) == b"\t\b\a" * 2
    node.take(e131(b"abc"))  # a universe has all its LEDs
    assert channels_of(node.chain) == b"abc" + bytes(3)
    node.receiver.close()
    assert channels_of(node.chain) == bytes(6)


@pytest.mark.parametrize(("frames", "is_named"), [(1, True), (9, False)])
def test_a_still_picture_that_times_out(make_node, frames, is_named):
    node = make_node(1)
    for number in range(frames):
        node.take(ddp(bytes([1, 2, number])))
    assert node.wait(5) == bytes(3)
    assert ("--timeout 0" in node.ignored) == is_named


@pytest.mark.parametrize(
    ("light", "data_type", "is_named"),
    [({}, 0x1B, True), ({}, 0x0B, False), ({"part": parts.SK6812_RGBW}, 0x1B, False)],
)
def test_ddp_that_is_marked_rgbw(make_node, light, data_type, is_named):
    node = make_node(4, light)
    node.take(ddp(b"\xff\0\0\0" * 4, data_type=data_type))
    assert ("marked as RGBW" in node.ignored) == is_named


@pytest.mark.parametrize("offset", [1, 4, 5, 7])
@pytest.mark.parametrize("size", [510, 511, 512])
@pytest.mark.parametrize("protocol", ["E1.31", "Art-Net"])
def test_no_universe_size_is_advised_where_none_fits(make_node, protocol, offset, size):
    node = make_node(600, offset=offset, universe_size=size)
    first = (512 - offset) // 3 * 3
    parts_sent = [bytes(offset) + b"x" * first, *universes(b"x" * (1800 - first))]
    for number, data in enumerate(parts_sent):
        is_e131 = protocol == "E1.31"
        node.take(
            e131(data, 1 + number) if is_e131 else art_dmx(data + bytes(len(data) % 2), number)
        )
        assert "--universe-size" not in node.ignored


@pytest.mark.parametrize("color", [b"xyz", b"x\0\0"])
def test_universes_of_unlike_sizes_are_named(make_node, color):
    node = make_node(400, offset=4)
    for number, data in enumerate([bytes(4) + color * 169, color * 170, color * 61], 1):
        node.take(e131(data, number))
    assert "universes of 511 and 510 channels" in node.ignored and "--offset 6" in node.ignored
