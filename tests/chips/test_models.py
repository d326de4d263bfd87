"""The virtual chains, fed by hand: they decode what is right, and catch what is wrong."""

import itertools

import pytest

from ledchain import parts
from ledchain_tools import ClockedChain, SingleWireChain, VirtualPin, VirtualSPI

from ..datasheets import SINGLE_WIRE, clocks_of, pulses_of
from ..rig import BLACK

RESET = [(0, 300_000)]
START, END = bytes(4), b"\xff" * 4


def rules_broken(pulses, n=1, **options):
    chain = SingleWireChain(n, **options)
    chain.feed(pulses)
    chain.finish()
    return set(chain.violation_counts)


def test_each_led_takes_24_bits_and_shows_them_on_reset():
    chain = SingleWireChain(2)
    chain.feed(pulses_of(bytes([1, 2, 3, 4, 5, 6])))
    assert chain.colors == [BLACK, BLACK]
    chain.feed(RESET)
    assert (chain.colors, chain.violations) == ([(2, 1, 3), (5, 4, 6)], [])
    chain.feed(pulses_of(bytes([7, 8, 9])) + RESET)
    assert str(chain.shown) == "#080709 #050406"


@pytest.mark.parametrize("name", SINGLE_WIRE)
@pytest.mark.parametrize("bit", "01")
def test_the_windows_are_the_datasheets(name, bit):
    windows = SINGLE_WIRE[name][0]
    (shortest_ns, longest_ns), low_ns = windows[bit]

    def broken(*pulse):
        return rules_broken([pulse] * 24 + RESET, part=getattr(parts, name))

    assert (
        broken(shortest_ns, windows["period"] - shortest_ns)
        == broken(longest_ns, max(low_ns, windows["period"] - longest_ns))
        == set()
    )
    assert broken(shortest_ns - 1, 3000) == broken(longest_ns + 1, 3000) == {f"{bit} high"}
    assert f"{bit} low" in broken(longest_ns, low_ns - 1)
    assert broken(shortest_ns, windows["period"] - 1 - shortest_ns) == {"period"}
    assert broken(shortest_ns, windows.get("pause", 20_000) - 1) == set()
    assert (
        broken(shortest_ns, windows.get("pause", 20_000))
        == broken(shortest_ns, windows["reset"])
        == {"pause"}
    )
    assert broken(shortest_ns, windows["reset"] + 1) == {"partial LED"}


def test_a_417_ns_zero_is_caught():
    chain = SingleWireChain(2)
    VirtualPin(chain, zero_high_ns=417, one_high_ns=833).neopixel_write(b"\xff\xff\xff\xfe\xff\xff")
    assert list(map(str, chain.violations)) == ["0 high of 417 ns, not 200-400 ns (frame 0, LED 1)"]


def test_a_missing_reset_is_caught():
    chain = SingleWireChain(1)
    chain.feed(pulses_of(b"\1\2\3") + pulses_of(b"\4\5\6") + RESET)
    assert (chain.colors, chain.passed_on) == ([(2, 1, 3)], b"\4\5\6")
    assert set(chain.violation_counts) == rules_broken(pulses_of(b"\1\2\3")) == {"reset"}


def test_frames_too_close_on_a_pin_are_caught(monkeypatch):
    clock_ns = itertools.count(0, 50_000)
    monkeypatch.setattr("time.monotonic_ns", lambda: next(clock_ns))
    pin = VirtualPin(SingleWireChain(1))
    pin.neopixel_write(bytes(3))
    pin.neopixel_write(bytes(3))
    assert [v.message for v in pin.chain.violations] == ["reset of 50 us, not > 80 us"]


def test_a_pause_inside_a_frame_is_caught():
    first, second = pulses_of(b"\1\2\3\4"), pulses_of(b"\5\6") + RESET
    assert rules_broken([*first, (0, 30_000), *second], n=2) == {"pause"}
    assert rules_broken(first + RESET + second, n=2) == {"partial LED"}


def test_a_pulse_may_span_two_writes():
    spi = VirtualSPI(SingleWireChain(1))
    spi.try_lock()
    spi.configure(baudrate=4_000_000)
    for byte in int("11100" * 24, 2).to_bytes(15, "big") + bytes(50):
        spi.write(bytes([byte]))
    assert (spi.chain.colors, spi.chain.violations) == ([(255, 255, 255)], [])


def test_the_bus_must_be_locked():
    with pytest.raises(RuntimeError, match="try_lock"):
        VirtualSPI(None).write(b"\0")


def clocked(n, data, **options):
    chain = ClockedChain(n)
    chain.feed(clocks_of(data, **options))
    chain.finish()
    return chain


def test_a_clocked_frame_shows_only_after_32_zeros():
    chain = clocked(1, START + b"\xe5\1\2\3" + END)
    assert (chain.colors, set(chain.violation_counts)) == ([BLACK], {"latch"})
    chain.feed(clocks_of(START))
    assert (chain.colors, chain.levels) == ([(3, 2, 1)], [5])


@pytest.mark.parametrize(("n", "short_of_clocks"), [(64, False), (66, True), (144, True)])
def test_the_32_bit_end_frame_is_too_short_for_a_long_chain(n, short_of_clocks):
    chain = clocked(n, START + b"\xff\1\2\3" * n + END)
    assert ("end frame" in chain.violation_counts) == short_of_clocks
    assert chain.frames == []


def test_each_led_delays_the_latch_by_half_a_clock():
    chain = clocked(144, START + b"\xff\1\2\3" * 144 + bytes(4 + 4))
    assert chain.colors == [(3, 2, 1)] * 65 + [BLACK] * 79
    assert (chain.frames, set(chain.violation_counts)) == ([], {"latch"})


def test_a_word_without_its_header_is_caught():
    chain = clocked(2, START + b"\xff\1\2\3" + b"\x7f\1\2\3" + bytes(8))
    assert (chain.colors, set(chain.violation_counts)) == ([(3, 2, 1), BLACK], {"header"})


def test_a_chain_of_unknown_length_leaves_out_a_short_end_frame():
    led = b"\xe1\1\2\3"
    chain = clocked(None, START + led + b"\xff" + START + led + END + bytes(5))
    assert (list(map(str, chain.frames)), chain.violations) == (["#030201/1"] * 2, [])


def test_a_30_mhz_clock_is_caught():
    chain = clocked(1, START + b"\xff\1\2\3" + bytes(5), half_ns=1e3 / 60)
    assert set(chain.violation_counts) == {"clock high", "clock low"}


def test_data_that_changes_on_the_rising_edge_is_caught():
    with VirtualSPI(ClockedChain(1)) as spi:
        spi.try_lock()
        spi.configure(phase=1)
        spi.write(START)
    assert set(spi.chain.violation_counts) == {"setup"}
