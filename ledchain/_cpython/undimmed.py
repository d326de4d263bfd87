"""CPython's store hands over its colours undimmed, so there is nothing to undo."""

if False:
    from typing import Any


def while_undimmed(pixels: "Any", action: "Any", *args: object) -> "Any":
    return action(*args)
