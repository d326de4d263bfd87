"""Keeps each output within its own current limit, and all of them within the one for all.

Each output is dimmed by the smaller of its own factor and one that is common to all. The common one
is as high as the supply allows, so what one output leaves goes to the others.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from ledchain import LC8822
from ledchain._arguments import is_number, wrong_budget
from ledchain._chain import Chain
from ledchain_cpython.channels import scale_table

from .._chips.ports import VirtualSPI
from .._hardware.platforms import spi_driver

_SLACK_MA = 1e-6


class Load:
    """The LEDs of one output. Its currents leave out what they draw when dark."""

    def __init__(self, chain: Chain, leds: range, max_milliamps: float | None) -> None:
        self.chain, self._leds = chain, leds
        self.most_ma = _spare_ma(max_milliamps, len(leds), len(leds) * chain.part.idle_ma)
        self._channels = slice(leds.start * chain.bpp, leds.stop * chain.bpp)
        # The same LEDs with no limit, on a bus that goes nowhere.
        white = {"white_from_rgb": chain.white_from_rgb} if chain.white_from_rgb else {}
        options = {"pixel_order": chain.pixel_order, "auto_write": False, **white}
        self._twin = spi_driver(chain.part, VirtualSPI(None), len(leds), **options)

    def wanted_ma(self, frame: bytes) -> float:
        """What its part of the chain's colours would draw with no limit."""
        chain, twin = self.chain, self._twin
        twin.brightness, twin.gamma = chain.brightness, chain.gamma
        twin.white_balance = chain.white_balance
        if isinstance(chain, LC8822):
            for k, level in enumerate(map(chain.get_current, self._leds)):
                if level != twin.get_current(k):
                    twin.set_current(k, level)
        return self._drawn_ma(frame[self._channels])

    def dimmed(self, frame: bytes, share_ma: float) -> bytes:
        """Gamma bends the light, so the factor for the colours is sought bit by bit."""
        own, factor = frame[self._channels], 0
        for bit in reversed(range(8)):
            if self._drawn_ma(own.translate(scale_table(factor | 1 << bit))) <= share_ma:
                factor |= 1 << bit
        own = own.translate(scale_table(factor))
        return frame[: self._channels.start] + own + frame[self._channels.stop :]

    def _drawn_ma(self, colors: bytes) -> float:
        twin, part = self._twin, self.chain.part
        twin[:] = colors
        twin.show()
        drawn_ma = float(twin.milliamps - len(twin) * part.idle_ma)
        if self.chain.dither and any(colors):  # which may round each channel up by a step
            drawn_ma += len(twin) * len(twin.pixel_order) * part.channel_ma / 255
        return drawn_ma


class Budget:
    def __init__(self, loads: Sequence[Load], max_milliamps: float | None) -> None:
        self._loads, self._outputs = loads, Counter(load.chain for load in loads)
        self._idle_ma = {chain: len(chain) * chain.part.idle_ma for chain in self._outputs}
        n = sum(map(len, self._outputs))
        self._spare_ma = _spare_ma(max_milliamps, n, sum(self._idle_ma.values()))
        self._chain_limits_ma = {chain: chain.max_milliamps for chain in self._outputs}
        self._drawn_ma = {chain: self._last_ma(chain) for chain in self._outputs}  # or more
        self._next_ma = self._drawn_ma.copy()
        #: Whether several outputs compete for the supply.
        self.is_shared = max_milliamps is not None and len(loads) > 1

    def limit(self, frames: dict[Chain, bytes]) -> None:
        """A chain with one output is dimmed by its own limit, and a strand in ``frames``."""
        wanted_ma, most_ma = {}, {}
        for load in self._loads:
            is_strand = self._outputs[load.chain] > 1
            is_measured = self.is_shared or (is_strand and load.most_ma < math.inf)
            # An output that nothing competes with gets all it may have, so any figure will do.
            wanted_ma[load] = load.wanted_ma(frames[load.chain]) if is_measured else 1
            most_ma[load], chain_limit_ma = load.most_ma, self._chain_limits_ma[load.chain]
            if chain_limit_ma and not is_strand:
                most_ma[load] = min(load.most_ma, chain_limit_ma - self._idle_ma[load.chain])
        self._next_ma = dict.fromkeys(frames, 0.0)
        for load, share_ma in _shares_ma(self._spare_ma, wanted_ma, most_ma):
            chain = load.chain
            self._next_ma[chain] += min(share_ma, wanted_ma[load])
            if self._outputs[chain] == 1:
                _set_limit(chain, self._idle_ma[chain] + share_ma if share_ma < math.inf else None)
            elif share_ma < wanted_ma[load]:
                frames[chain] = load.dimmed(frames[chain], share_ma)

    def in_turn(self) -> Iterator[Chain]:
        """Each chain, once the others have really left the room that its next frame takes."""
        drawn_ma, next_ma = self._drawn_ma, self._next_ma
        for chain in sorted(next_ma, key=lambda chain: next_ma[chain] - drawn_ma[chain]):
            drawn_ma[chain] = max(drawn_ma[chain], next_ma[chain])
            if sum(drawn_ma.values()) > self._spare_ma + _SLACK_MA:
                for other in next_ma.keys() - {chain}:
                    other.wait()
                    drawn_ma[other] = self._last_ma(other)
                drawn_ma[chain] = max(self._last_ma(chain), next_ma[chain])
            yield chain

    def give_back(self) -> None:
        for chain, limit_ma in self._chain_limits_ma.items():
            _set_limit(chain, limit_ma)

    def _last_ma(self, chain: Chain) -> float:
        return chain.milliamps - self._idle_ma[chain]


def _shares_ma(
    spare_ma: float, wanted_ma: dict[Load, float], most_ma: dict[Load, float]
) -> Iterator[tuple[Load, float]]:
    """Those with the lowest factors of their own come first, and the rest share what they leave."""
    loads = sorted(wanted_ma, key=lambda load: most_ma[load] / (wanted_ma[load] or _SLACK_MA))
    for k, load in enumerate(loads):
        if spare_ma == math.inf:
            yield load, most_ma[load]
            continue
        all_wanted_ma = sum(wanted_ma[each] for each in loads[k:]) or 1
        share_ma = min(most_ma[load], spare_ma * wanted_ma[load] / all_wanted_ma)
        spare_ma = max(0, spare_ma - share_ma)
        yield load, share_ma


def _spare_ma(max_milliamps: float | None, n: int, idle_ma: float) -> float:
    if max_milliamps is None:
        return math.inf
    if not (is_number(max_milliamps) and max_milliamps >= idle_ma):
        raise wrong_budget(max_milliamps, n, idle_ma)
    return max_milliamps - idle_ma


def _set_limit(chain: Chain, limit_ma: float | None) -> None:
    auto_write, chain.auto_write = chain.auto_write, False  # or it would send the old frame again
    try:
        chain.max_milliamps = limit_ma
    finally:
        chain.auto_write = auto_write
