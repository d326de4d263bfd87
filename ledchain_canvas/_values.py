"""Reads what ``paint`` is given, as a plane of bytes."""

from micropython import const

from ._arrays import bytes_of, numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._area import Area
    from ._arrays import Array


def plane_of(values: "Any", area: "Area") -> "Array | None":
    """It may be the caller's own array, or the area's spare plane. An empty area has none."""
    count, shape = area.width * area.height, (area.height, area.width)
    if isinstance(values, (bytes, bytearray)) and len(values) == count > 0:
        return bytes_of(values).reshape(shape)
    is_array = hasattr(values, "dtype")
    if isinstance(values, (str, dict)) or not (is_array or _has_length(values)):
        raise TypeError(f"paint takes bytes, a list or an array of numbers, not {type(values)}")
    given = values.shape if is_array else (len(values),)
    if given not in ((count,), shape):
        raise ValueError(
            f"paint takes one value for each of these {area.width} x {area.height} pixels:"
            + f" {count} in a row, or an array of shape {shape}, not {given}"
        )
    if not count:
        return None
    if is_array:
        values = as_bytes(values)
        if given == shape:
            return values
        # CircuitPython 9 reshapes an array with gaps to one with no rows.
        return (values[:] if values.strides == (1,) else values.copy()).reshape(shape)
    spare_bytes = area.sheet.scratch().spare_bytes
    try:
        i = 0
        for value in values:
            spare_bytes[i] = 0 if value < 0 else 255 if value > 255 else int(value)
            i += 1
    except (TypeError, ValueError) as error:
        raise type(error)(f"paint takes one number for each pixel, not {value!r}") from error
    return area.spare()


def as_bytes(values: "Array") -> "Array":
    """Rounded down and clamped. Any type but ``uint8`` makes a new array."""
    if values.dtype == numpy.uint8:
        return values
    if numpy.any(numpy.not_equal(values, values)):
        raise ValueError("this array holds nan, which is no value from 0 to 255")
    return numpy.array(numpy.floor(numpy.clip(values * 1.0, 0, 255)), dtype=numpy.uint8)


def _has_length(values: "Any") -> bool:
    try:
        len(values)
    except TypeError:
        return False
    return True
