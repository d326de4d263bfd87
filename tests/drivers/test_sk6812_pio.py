"""SK6812_PIO's real program, executed by a PIO emulator, with the pins decoded by the models."""

import sys
from collections import deque
from itertools import groupby
from types import SimpleNamespace

import pytest

from ledchain import SK6812_PIO, parts
from ledchain_tools import SingleWireChain

from ..datasheets import SINGLE_WIRE
from ..rig import BLACK, WHITE, make_rig

SLOW = parts.Timing(2500, (350, 650), 1850, (1050, 1350), 1150, 5_000, 50)
NARROW = parts.Timing(1000, (260, 290), 600, (660, 690), 200, 5_000, 50)
SLOWER = parts.Timing(10_000, (1000, 2000), 6000, (5000, 7000), 2000, 15_000, 50)


class Pio:
    """rp2pio, which keeps every word that it is sent and runs them all when asked."""

    pending_write = writing = False

    def __init__(self, monkeypatch, clock_error=1):
        self.clock_error = clock_error
        self.words = []
        self.claims = 0
        monkeypatch.setitem(sys.modules, "rp2pio", SimpleNamespace(StateMachine=self.claim))

    def claim(self, program, frequency, **options):
        self.program, self.options = list(program), options
        self.frequency = round(frequency * self.clock_error)
        self.claims += 1
        return self

    def deinit(self):
        self.claims -= 1

    def background_write(self, words, swap):
        for word in words:
            self.words.append(int.from_bytes(word.to_bytes(4, "little"), "big") if swap else word)

    def pulses(self):
        """For each pin, its ``(high_ns, low_ns)`` pairs."""
        pioemu = pytest.importorskip("pioemu", reason="the PIO emulator needs a newer Python")
        assert self.options["auto_pull"] and self.options["pull_threshold"] == 32
        strands = self.options["out_pin_count"]
        steps = pioemu.emulate(
            self.program,
            stop_when=lambda _, now: not now.transmit_fifo and now.program_counter == 0,
            initial_state=pioemu.State(transmit_fifo=deque(self.words), pin_directions=255),
            auto_pull=True,
            out_count=strands,
            shift_osr_right=self.options["out_shift_right"],
        )
        spans = [(after.pin_values, after.clock - before.clock) for before, after in steps]
        cycle_ns = 1e9 / self.frequency

        def pulses_on(pin):
            for level, run in groupby(spans, lambda span: span[0] >> pin & 1):
                time_ns = cycle_ns * sum(cycles for _, cycles in run)
                yield (time_ns, 0) if level else (0, time_ns)

        return [list(pulses_on(pin)) for pin in range(strands)]

    def chains(self, **options):
        chains = []
        for pulses in self.pulses():
            chains.append(SingleWireChain(**options))
            chains[-1].feed(pulses)
            chains[-1].finish()
            assert chains[-1].violations == []
        return chains


def colors_for(n, bpp=3):
    return [tuple((37 * led + 91 * k + 5) % 256 for k in range(bpp)) for led in range(n)]


@pytest.mark.parametrize("name", SINGLE_WIRE)
@pytest.mark.parametrize("clock_error", [1, 0.93])
def test_every_part_is_inside_its_datasheets_windows(monkeypatch, name, clock_error):
    pio, part, windows = Pio(monkeypatch, clock_error), getattr(parts, name), SINGLE_WIRE[name][0]
    pixels = SK6812_PIO("GP0", 2, part=part)
    pixels[:] = colors = colors_for(2, pixels.bpp)
    pixels.show()
    [chain] = pio.chains(part=part)
    assert [frame.colors for frame in chain.frames] == [colors] * 2
    jitter_ns = 8  # one clock at 125 MHz
    for bit in "01":
        (shortest_ns, longest_ns), low_ns = windows[bit]
        assert (
            shortest_ns + jitter_ns <= chain.measured_ns[f"{bit} high"][0] <= longest_ns - jitter_ns
        )
        assert chain.measured_ns[f"{bit} low"][0] >= low_ns + jitter_ns
    assert chain.measured_ns["period"][0] >= windows["period"] + jitter_ns
    assert chain.measured_ns["reset"][0] > windows["reset"]


@pytest.mark.parametrize("timing", [SLOW, NARROW, SLOWER])
def test_a_users_own_part(monkeypatch, timing):
    pio, part = Pio(monkeypatch), parts.SingleWirePart("mine", "RGB", 18, 1, timing)
    SK6812_PIO("GP0", 2, part=part)[:] = colors_for(2)
    assert pio.chains(part=part)[0].colors == colors_for(2)


def test_windows_that_nothing_fits_are_refused(monkeypatch):
    pio = Pio(monkeypatch)
    part = parts.SingleWirePart("mine", "RGB", 18, 1, NARROW._replace(zero_high_ns=(300, 310)))
    with pytest.raises(ValueError, match=r"mine's windows.*SK6812_SPI"):
        SK6812_PIO("GP0", 2, part=part)
    assert pio.claims == 0


@pytest.mark.parametrize(
    ("n", "strands", "bpp"),
    [(1, 1, 3), (3, 1, 3), (4, 1, 3), (1, 1, 4), (4, 2, 3), (7, 3, 4), (23, 8, 3), (9, 4, 3)],
)
def test_strands_are_one_list(monkeypatch, n, strands, bpp):
    pio, colors = Pio(monkeypatch), colors_for(n, bpp)
    with SK6812_PIO("GP0", n, strands=strands, bpp=bpp) as pixels:
        pixels[:] = colors
    length, dark = -(-n // strands), [(0,) * bpp]
    for k, chain in enumerate(pio.chains(pixel_order=pixels.pixel_order)):
        strand = (colors[k * length :] + dark * length)[:length]
        assert [frame.colors for frame in chain.frames] == [strand, dark * length]
    assert (pio.claims, pixels.strands) == (0, strands)


@pytest.mark.parametrize(
    ("lengths", "bpp"), [((2, 5, 1), 3), ([1, 3], 4), ((4,), 3), ((1, 2, 3, 4, 3, 2, 1, 2), 3)]
)
def test_each_strand_has_its_own_length(monkeypatch, lengths, bpp):
    pio, colors = Pio(monkeypatch), colors_for(sum(lengths), bpp)
    pixels = SK6812_PIO("GP0", sum(lengths), strands=lengths, bpp=bpp)
    pixels[:] = colors
    chains = pio.chains(pixel_order=pixels.pixel_order)
    assert pixels.strands == len(lengths) == len(chains)
    assert [c for chain, n in zip(chains, lengths) for c in chain.colors[:n]] == colors
    assert not any(any(c) for chain, n in zip(chains, lengths) for c in chain.colors[n:])

    rig = make_rig("SK6812_PIO", sum(lengths), strands=lengths)
    rig.pixels[:] = colors = colors_for(sum(lengths))
    assert (rig.chain.colors, rig.chain.violations) == (colors, [])


@pytest.mark.parametrize(
    ("strands", "error", "words"),
    [
        ((8, 7), ValueError, "adds up to 15 LEDs, but n is 16"),
        ((), ValueError, "number of strands.*1 to 8, not 0"),
        ((1,) * 16, ValueError, "number of strands.*1 to 8, not 16"),
        ((17, -1), ValueError, "each length in strands.*not -1"),
        ((8, 8.0), TypeError, "each length in strands.*not 8.0"),
    ],
)
def test_wrong_lengths(monkeypatch, strands, error, words):
    pio = Pio(monkeypatch)
    with pytest.raises(error, match=words):
        SK6812_PIO("GP0", 16, strands=strands)
    assert pio.claims == 0


def test_strands_share_one_budget_on_a_virtual_chain():
    rig = make_rig("SK6812_PIO", 10, strands=4, max_milliamps=10 + 195)
    rig.pixels[:] = [WHITE] * 9 + [BLACK]
    assert (
        200 < rig.chain.milliamps == pytest.approx(rig.pixels.milliamps)
        and rig.pixels.milliamps <= 205
    )
    assert (len(set(rig.chain.colors[:9])), rig.chain.violations) == (1, [])


@pytest.mark.parametrize(("strands", "error"), [(0, ValueError), (9, ValueError), (2.0, TypeError)])
def test_wrong_strands(strands, error):
    with pytest.raises(error, match=r"strands.*1 to 8"):
        make_rig("SK6812_PIO", 16, strands=strands)


def test_without_rp2pio():
    with pytest.raises(RuntimeError, match=r"RP2040.*Use SK6812_SPI or SK6812"):
        SK6812_PIO("D18", 8)
