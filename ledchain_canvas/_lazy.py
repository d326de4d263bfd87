"""Messages take a sixth of the canvas's heap, so a board loads them only at the first mistake."""

from micropython import const


class LazyModule:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> object:
        return getattr(__import__(self._name, None, None, (name,)), name)


TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from . import _errors

    errors = _errors
if not TYPE_CHECKING:
    errors = LazyModule("ledchain_canvas._errors")
