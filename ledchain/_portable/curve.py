"""A gamma curve, and the tables that it gives at each brightness."""

from array import array

# A board's floats are short and cut off, so 5 x 0.3 is just under 1.5. This lifts it back.
_LIFT = 1.0000007 if 1.0 + 1e-9 == 1.0 else 1.0


class Curve:
    def __init__(self, gamma: float) -> None:
        self._light = [(value / 255) ** gamma for value in range(256)]

    def table(self, typecode: str, full: int, brightness: float, offset: float) -> "array[int]":
        """``light * full * brightness + offset`` for each value, rounded down to "B" or "H"."""
        scale = full * brightness * _LIFT
        offset += 1e-9
        return array(typecode, [int(light * scale + offset) for light in self._light])
