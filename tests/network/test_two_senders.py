"""Who is shown when several send."""

import itertools

import pytest

from .datagrams import ddp, ddp_frame, e131, frame_of

PROTOCOLS = ["DDP", "E1.31", "Art-Net"]


@pytest.mark.parametrize(("first", "second"), list(itertools.product(PROTOCOLS, PROTOCOLS)))
def test_the_first_stays_until_it_stops(make_node, first, second):
    node = make_node(1)
    for number in range(5):
        assert node.take(*frame_of(first, b"one", number)) == b"one"
        assert node.take(*frame_of(second, b"two", number), host="127.0.0.2") is None
        node.wait(0.5)
    assert f"another sender ({first} from 127.0.0.1)" in node.ignored
    assert node.wait(4.1) is None
    assert node.take(*frame_of(second, b"two", 9), host="127.0.0.2") == b"two"


@pytest.mark.parametrize("gap_s", [0.025, 1])
def test_two_programs_on_one_computer_do_not_flicker(make_node, gap_s):
    node = make_node(1)
    shown = []
    for program in [0, 0] + [1, 0] * 10:
        shown.append(node.take(ddp(bytes([program] * 3)), program=program))
        node.wait(gap_s)
    assert len(list(itertools.groupby(filter(None, shown)))) == (1 if gap_s < 0.1 else 2)


def test_a_sender_may_open_a_socket_for_each_frame(make_node, protocol):
    node = make_node(600)
    for number in range(12):
        data = bytes([number]) * 1800
        assert node.take(*frame_of(protocol, data, number), program=number) == data
        node.wait(0.025)


def test_the_highest_priority_wins_in_each_universe(make_node):
    node = make_node(340)
    node.take(*frame_of("E1.31", b"\1" * 1020))
    node.take(e131(b"top", 2, cid=b"B", priority=101), *frame_of("E1.31", b"\2" * 1020, 1))
    assert node.wait(0.02) == b"\2" * 510 + b"top" + bytes(507)
    node.wait(2.6)
    assert node.take(*frame_of("E1.31", b"\3" * 1020, 2)) == b"\3" * 1020


def test_termination_blanks_and_its_data_is_not_shown(make_node):
    node = make_node(1)
    node.take(e131(b"one"))
    assert node.take(e131(b"", cid=b"B", options=0x40)) is node.wait(0.02) is None
    node.take(*(e131(b"bad", 1, number, options=0x40) for number in (1, 2, 3)))
    assert (node.wait(0.02), node.wait(10)) == (bytes(3), None)


def test_termination_hands_over_with_no_dark_frame(make_node):
    node = make_node(1)
    node.take(e131(b"one"), e131(b"two", cid=b"B", priority=1))
    assert node.take(e131(b"", 1, 1, options=0x40)) is node.wait(0.5) is None
    assert node.take(e131(b"two", 1, 1, cid=b"B", priority=1)) == b"two"


def test_each_universe_may_have_a_sender_of_its_own(make_node):
    node = make_node(171)
    node.take(*frame_of("Art-Net", b"\1" * 510), e131(b"two", 2))
    assert (node.wait(0.02), node.ignored) == (b"\1" * 510 + b"two", "")


@pytest.mark.parametrize("second", [{"host": "127.0.0.2"}, {"program": 1}])
@pytest.mark.parametrize("half", [450, 1500])
def test_two_ddp_senders_on_separate_halves(make_node, second, half):
    node = make_node(2 * half // 3)
    for number in range(1, 9):
        ours, theirs = bytes([number]) * half, bytes([100 + number]) * half
        # The first sender's push comes in the middle of the other's frame.
        node.take(ddp(theirs[:300], half, push=False), **second)
        shown = node.take(*ddp_frame(ours))
        assert number == 1 or shown == ours + bytes([99 + number]) * half
        assert node.take(ddp(theirs[300:], half + 300), **second) == ours + theirs
        node.wait(0.025)
    assert node.ignored == ""
    assert node.take(ddp(b"no" * 3, half - 3), host="127.0.0.3") is None


def test_a_ddp_sender_that_stops_leaves_the_others_half(make_node):
    node = make_node(2)
    node.take(ddp(b"two", 3), host="127.0.0.2")
    for _ in range(6):
        shown = node.take(ddp(b"one"))
        node.wait(1)
    assert shown == b"one" + bytes(3)


def test_nothing_stays_of_a_sender_that_was_replaced(make_node):
    node = make_node(2)
    node.take(ddp(b"oldold"))
    node.wait(3)
    assert node.take(ddp(b"new"), host="127.0.0.2") == b"new" + bytes(3)
