"""Changes that a frame in another thread must see whole, or not at all."""

from functools import wraps
from threading import RLock

if False:
    from collections.abc import Callable
    from typing import Any, TypeVar

    MethodT = TypeVar("MethodT", bound=Callable[..., Any])

# It is never held while a frame is sent, so nobody waits long for it.
_LOCK = RLock()


def atomic(method: "MethodT") -> "MethodT":
    """Keep two threads from losing each other's change."""

    @wraps(method)
    def call(*args: "Any") -> "Any":
        with _LOCK:
            return method(*args)

    return call  # type: ignore[return-value]


def editable(buffer: bytearray) -> bytearray:
    """A copy to change and put back, since a frame may be reading the buffer itself."""
    return buffer[:]
