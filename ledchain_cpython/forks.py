"""A forked child has only the thread that forked, so it must drop what the others held."""

from __future__ import annotations

import os
from typing import Protocol
from weakref import WeakSet


class Holder(Protocol):
    def after_fork(self) -> None: ...


_HOLDERS: WeakSet[Holder] = WeakSet()


def watch_forks(holder: Holder) -> None:
    """Call the holder's ``after_fork`` in each child, for as long as it lives."""
    _HOLDERS.add(holder)


def _tell_holders() -> None:
    for holder in list(_HOLDERS):
        holder.after_fork()


if hasattr(os, "register_at_fork"):  # Windows has no fork
    os.register_at_fork(after_in_child=_tell_holders)
