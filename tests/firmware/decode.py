"""Puts a recording of the emulator's pins through the chip models."""

from math import nan

from ledchain_tools import ClockedChain, SingleWireChain

SPI_CLOCK, SPI_DATA = 2, 3


def single_wire(recording, pin, **options):
    times_ns = [time_ns for time_ns, each, _ in recording["edges"] if each == pin]
    times_ns.append(recording["end"])
    spans_ns = [after - before for before, after in zip(times_ns, times_ns[1:])]
    chain = SingleWireChain(**options)
    chain.feed(zip(spans_ns[::2], spans_ns[1::2]))
    return chain


def clocked(recording, **options):
    clocks, bit = [], 0
    change_ns = fall_ns = rise_ns = nan
    for time_ns, pin, level in recording["edges"]:
        if pin == SPI_DATA:
            bit, change_ns = level, time_ns
        elif pin == SPI_CLOCK and level:
            rise_ns, low_ns, setup_ns, sampled = (
                time_ns,
                time_ns - fall_ns,
                time_ns - change_ns,
                bit,
            )
        elif pin == SPI_CLOCK:
            fall_ns = time_ns
            clocks.append((low_ns, fall_ns - rise_ns, setup_ns, sampled))
    chain = ClockedChain(**options)
    chain.feed(clocks)
    return chain


def chain_of(kind, recording, **options):
    """The chain of a driver on GP0, or on the SPI bus of GP2 and GP3."""
    if kind == "LC8822":
        return clocked(recording, **options)
    return single_wire(recording, SPI_DATA if kind == "SK6812_SPI" else 0, **options)


def intervals_ms(recording, pin):
    """From the start of each frame to that of the next. Frames are over 50 us apart."""
    edges_ns = [time_ns for time_ns, each, _ in recording["edges"] if each == pin]
    starts_ns = [edges_ns[0]] + [b for a, b in zip(edges_ns, edges_ns[1:]) if b - a > 50_000]
    return [(after - before) / 1e6 for before, after in zip(starts_ns, starts_ns[1:])]
