"""``_portable.curve``, fast enough for a new table at each step of a fade."""

from array import array

from ulab import numpy

# A board's floats are short and cut off, so 5 x 0.3 is just under 1.5. This lifts it back.
_LIFT = 1.0000007 if 1.0 + 1e-9 == 1.0 else 1.0


class Curve:
    def __init__(self, gamma: float) -> None:
        self._light = (numpy.arange(256) / 255.0) ** gamma * _LIFT  # ulab keeps int / int whole

    def table(self, typecode: str, full: int, brightness: float, offset: float) -> "array[int]":
        values = self._light * brightness
        values *= full
        values += offset + 1e-9
        dtype = numpy.uint8 if typecode == "B" else numpy.uint16
        return array(typecode, numpy.array(numpy.floor(values), dtype=dtype).tobytes())
