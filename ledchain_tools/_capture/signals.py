"""Picks the data and the clock out of a capture, and keeps their changes for several passes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from .capture import END, UNKNOWN, Capture, CaptureError, Change, shorten, spellings_of
from .spool import BLOCK_ROWS, Spool

DATA, CLOCK = 0, 1
# A signal with fewer changes than this is a trigger or a flag, if any other has more.
_BUSY_CHANGES = 12


def _listing(names: list[str]) -> str:
    return ", ".join(names[:32]) + (", ..." if len(names) > 32 else "") or "none"


def _index_of(name: str, capture: Capture) -> int:
    """A name may be the end of a path, such as ``dut.dout`` for ``tb.dut.dout``."""
    paths = [capture.paths.get(index, [each]) for index, each in enumerate(capture.names)]
    for looseness, spelling in enumerate(spellings_of(name)):
        found = [
            index
            for index, aliases in enumerate(paths)
            if any(f".{spellings_of(path)[looseness]}".endswith(f".{spelling}") for path in aliases)
        ]
        if len(found) > 1:
            choices = _listing([paths[index][0] for index in found])
            raise CaptureError(f"{len(found)} signals are called {shorten(name)}: {choices}")
        if found:
            return found[0]
    vectors = "" if capture.is_sampled else ". One bit of a vector is named like port[0]"
    raise CaptureError(
        f"there is no signal {shorten(name)}: it has {_listing(capture.names)}{vectors}"
    )


class Signals:
    """The changes of the wanted signals, as ``DATA`` and ``CLOCK``, and then the end.

    ``wanted`` has a name or ``None`` for each. One ``None`` is the only other signal that changes.
    """

    def __init__(self, capture: Capture, wanted: list[str | None]) -> None:
        self.capture = capture
        named = {
            _index_of(name, capture): role for role, name in enumerate(wanted) if name is not None
        }
        if len(named) + wanted.count(None) < len(wanted):
            raise CaptureError("--signal and --clock name the same signal")
        self._spool = Spool("q", 3)
        active = self._record(named, len(wanted))
        self._refuse_damage(named if active else capture.damage)
        self._roles = self._choose(named, wanted, active)
        self._refuse_damage(self._roles)
        self.indices = sorted(self._roles, key=self._roles.__getitem__)

    @property
    def names(self) -> list[str]:
        return [self.capture.names[index] for index in self.indices]

    def __iter__(self) -> Iterator[Change]:
        roles = {**self._roles, END: END}
        held: dict[int, int] = {}  # of one instant, in which a simulator may change its mind
        levels: dict[int, int] = {}
        held_ps = 0
        for time_ps, index, level in self._spool:
            if index in roles:
                if time_ps != held_ps or index == END:
                    for role, last in held.items():
                        if levels.get(role) != last:
                            levels[role] = last
                            yield held_ps, role, last
                    held, held_ps = {}, time_ps
                held[roles[index]] = level
        yield held_ps, END, 0

    def _record(self, named: dict[int, int], wanted_count: int) -> list[int]:
        """Read the capture to its end, and return the signals that change."""
        known: Counter[int] = Counter()
        last_ps = 0
        while block := list(islice(self.capture.changes, BLOCK_ROWS)):
            known.update(index for _, index, level in block if level != UNKNOWN and index != END)
            last_ps = block[-1][0]
            if len(named) == wanted_count:
                self._keep([change for change in block if change[1] in named])
            elif sum(count > _BUSY_CHANGES for count in known.values()) <= wanted_count:
                self._keep(block)  # with more, the user will have to choose
        self._keep([(last_ps, END, 0)])
        busy = [index for index in known if known[index] > _BUSY_CHANGES]
        changing = [index for index in known if known[index] > 1]
        if set(busy) - set(named):
            changing = [index for index in changing if index in busy or index in named]
        return sorted(changing)

    def _refuse_damage(self, indices: Iterable[int]) -> None:
        for index in self.capture.damage.keys() & indices:
            raise self.capture.damage[index]

    def _keep(self, changes: list[Change]) -> None:
        try:
            self._spool.extend(changes)
        except OverflowError:
            raise CaptureError("its times run to over 100 days: check their unit") from None

    def _choose(
        self, named: dict[int, int], wanted: list[str | None], active: list[int]
    ) -> dict[int, int]:
        listing = _listing([self.capture.names[index] for index in active])
        if not active:
            raise CaptureError(
                "no LED signal was found, since no signal changes: check the probe and the trigger"
            )
        for index in named.keys() - active:
            raise CaptureError(
                f"{self.capture.names[index]} never changes; the active signals are {listing}"
            )
        others = [index for index in active if index not in named]
        if None not in wanted:
            return named
        if wanted.count(None) > 1 or len(others) > 1:
            flags = "--signal and --clock" if len(wanted) > 1 else "--signal"
            raise CaptureError(f"choose with {flags} from the active signals: {listing}")
        if not others:
            raise CaptureError(f"the other signal never changes; the active signals are {listing}")
        return {**named, others[0]: wanted.index(None)}
