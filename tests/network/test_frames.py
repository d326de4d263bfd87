"""From packets to whole frames."""

import pytest

from .datagrams import ART_SYNC, art_dmx, ddp, ddp_frame, e131, e131_sync, frame_of, universes

N = 600
RAMP = bytes(index % 251 for index in range(3 * N))
OTHER = RAMP[::-1]


def test_a_frame_is_shown_when_its_last_packet_comes(make_node, protocol):
    node = make_node(N)
    *first, last = frame_of(protocol, RAMP)
    assert [node.take(packet) for packet in first] == [None] * len(first)
    assert node.take(last) == RAMP
    assert node.wait(1) is None


def test_only_the_newest_whole_frame_is_shown(make_node, protocol):
    node = make_node(N)
    frames = [frame_of(protocol, bytes([number]) * 3 * N, number) for number in range(1, 10)]
    queued = [packet for frame in frames for packet in frame][:-1]
    assert node.take(*queued) == bytes([8]) * 3 * N


def test_universes_may_come_in_any_order(make_node):
    node = make_node(N)
    for number, data in enumerate([RAMP, OTHER]):
        *first, last = reversed(frame_of("E1.31", data, number))
        assert (node.take(*first), node.take(last)) == (None, data)


def test_a_lost_first_packet_tears_no_later_frame(make_node):
    node = make_node(N)
    frames = [frame_of("Art-Net", bytes([number]) * 3 * N) for number in range(4)]
    assert node.take(*frames[0], *frames[1][1:], *frames[2], frames[3][0]) == bytes([2]) * 3 * N


def test_skipped_data_stays(make_node, protocol):
    node = make_node(N)
    node.take(*frame_of(protocol, RAMP))
    first = frame_of(protocol, OTHER[:510], 1)
    assert (node.take(*first) or node.wait(0.011)) == OTHER[:510] + RAMP[510:]


@pytest.mark.parametrize("protocol", ["E1.31", "Art-Net"])
def test_a_packet_that_is_repeated_tears_nothing(make_node, protocol):
    node = make_node(N)
    for number, data in enumerate([RAMP, OTHER, RAMP]):
        shown = [node.take(packet, packet) for packet in frame_of(protocol, data, number)]
        assert (shown, node.wait(0.025), node.ignored) == ([None] * 3 + [data], None, "")


def test_a_universe_that_comes_twice_ends_the_frame(make_node):
    node = make_node(N)
    assert node.take(art_dmx(b"\1" * 510), art_dmx(b"\2" * 510)) == b"\1" * 510 + bytes(1290)


@pytest.mark.parametrize("data_type", [0x00, 0x01, 0x0B, 0x1B, 0x8B])
@pytest.mark.parametrize("order", ["GRB", "GRBW"])
def test_the_chain_decides_between_rgb_and_rgbw(make_node, data_type, order):
    node = make_node(3, {"pixel_order": order})
    data = RAMP[1 : 1 + 3 * len(order)]
    assert node.take(ddp(data, data_type=data_type)) == data


def test_ddp_may_split_a_pixel_repeat_a_sequence_and_carry_a_timecode(make_node):
    node = make_node(N)
    assert node.take(*ddp_frame(RAMP, 1000)) == RAMP
    assert node.take(ddp(OTHER, flags=0x50, device=255)) == OTHER


@pytest.mark.parametrize(
    ("order", "options", "used"),
    [("GRB", {}, 510), ("GRBW", {}, 512), ("GRB", {"universe_size": 512}, 512)],
)
def test_the_universe_size_is_a_setting(make_node, order, options, used):
    node = make_node(3 * N // len(order), {"pixel_order": order}, **options)
    padded = [part.ljust(512, b"\0") for part in universes(RAMP, used)]
    assert node.take(*(e131(part, 1 + index) for index, part in enumerate(padded))) == RAMP
    assert node.ignored == ""


@pytest.mark.parametrize("offset", [0, 3, 509, 510, 700, 1440])
def test_the_offset_is_the_first_channel(make_node, protocol, offset):
    assert make_node(100, offset=offset).take(*frame_of(protocol, RAMP)) == RAMP[offset:][:300]


def test_the_first_universe(make_node):
    node = make_node(1, universe=0x123, timeout=0)
    assert node.take(e131(b"no!", 1), art_dmx(b"no!", 0)) is None
    assert node.take(e131(b"abc", 0x123)) == b"abc"
    node.wait(3)
    assert node.take(art_dmx(b"def", 0x123, length=4)) == b"def"  # Hyperion's rounded length


SYNCED = {
    "DDP": (lambda data, _: ddp(data, push=False), ddp(data_type=0x80), 2.5),
    "E1.31": (lambda data, number: e131(data, 1, number, sync=7), e131_sync(7), 2.5),
    "xLights' E1.31": (lambda data, number: e131(data, 1, number), e131_sync(7), 2.5),
    "Art-Net": (lambda data, _: art_dmx(data), ART_SYNC, 4),
}


@pytest.mark.parametrize("name", SYNCED)
def test_it_waits_for_a_sync_only_while_they_come(make_node, name):
    packet, sync, patience_s = SYNCED[name]
    node = make_node(1)
    assert node.take(packet(b"one", 1)) == b"one"
    assert node.take(sync) is None
    assert (node.take(packet(b"two", 2)), node.wait(0.5)) == (None, None)
    assert node.take(sync, host="127.0.0.2") is None
    assert node.take(sync) == b"two"
    assert (node.take(packet(b"333", 3)), node.wait(patience_s - 0.1)) == (None, None)
    assert node.wait(0.2) == b"333"
    assert node.take(packet(b"444", 4)) == b"444"


def test_e131_follows_the_sync_that_its_data_names(make_node):
    node = make_node(1)
    node.take(e131(b"one", 1, 1, sync=7), e131_sync(7))
    assert node.take(e131(b"two", 1, 2, sync=7), e131_sync(8), e131_sync(7, cid=b"B")) is None
    assert node.take(e131(b"333", 1, 3)) == b"333"


@pytest.mark.parametrize(
    ("step", "is_shown"), [(1, True), (127, True), (0, False), (-19, False), (-20, True)]
)
def test_e131_drops_late_packets(make_node, step, is_shown):
    node = make_node(1)
    node.take(e131(b"one", 1, 250))
    assert node.take(e131(b"two", 1, 250 + step)) == (b"two" if is_shown else None)


def test_silence_blanks(make_node, protocol):
    node = make_node(1)
    node.take(*frame_of(protocol, b"one"))
    assert node.wait(4.5) is None  # Art-Net may rest for 4 s
    assert (node.wait(0.6), node.wait(60)) == (bytes(3), None)
    assert node.take(*frame_of(protocol, b"two")) == b"two"


@pytest.mark.parametrize(
    ("protocol", "timeout", "dark_after_s"),
    # Unchanged data need be repeated only every 2.5 or 4 s, whatever the timeout, and DDP's never.
    [("E1.31", 5, 5), ("Art-Net", 5, 5), ("E1.31", 1, 2.5), ("Art-Net", 1, 4.5), ("DDP", 1, None)],
)
def test_a_universe_that_stops_goes_dark_while_another_goes_on(
    make_node, protocol, timeout, dark_after_s
):
    node = make_node(171, timeout=timeout)
    node.take(*frame_of(protocol, b"\1" * 513))
    for step in range(1, 17):
        node.take(*frame_of(protocol, bytes([step]) * 510, step))
        node.wait(0.25), node.wait(0.25)
        is_dark = dark_after_s and step * 0.5 >= dark_after_s
        assert node.chain.colors[169:] == [(step,) * 3, (0 if is_dark else 1,) * 3]


def test_a_timeout_of_0_holds_the_picture(make_node):
    node = make_node(1, timeout=0)
    node.take(e131(b"one"))
    assert (node.take(e131(b"", 1, 1, options=0x40)), node.wait(1e6)) == (None, None)


def test_dithering_goes_on_between_packets(make_node):
    node = make_node(1, {"dither": 2, "brightness": 0.25})
    reds = [node.take(ddp(b"\5\0\0"))[0], *(node.wait(0.01)[0] for _ in range(3))]
    assert sorted(reds) == [1, 1, 1, 2]  # 5 x 0.25
    assert (node.wait(6), node.wait(1)) == (bytes(3), None)


def test_the_current_limit_holds(make_node, protocol):
    node = make_node(N, {"max_milliamps": 2000})
    node.take(*frame_of(protocol, b"\xff" * 3 * N))
    assert 1900 < node.chain.milliamps <= 2000
