"""``paint``: from values or a formula, through a palette, to colours."""

from micropython import const

from ._arrays import as_bytes, bytes_of, copy
from ._colors import Palette, tables_of
from ._lazy import errors
from ._numbers import PerPixel, is_number

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._area import Area
    from ._arrays import Array


def paint(
    area: "Area",
    shape: object,
    values: object,
    palette: Palette,
    offset: int,
    brightness: "Any",
    is_direct: bool,
) -> "Area":
    """Colour the area itself, or else its stage, and return that. What may fail comes first."""
    if isinstance(values, Palette):
        raise errors.swapped_values_and_palette()
    if not isinstance(palette, Palette):
        raise errors.not_a_palette(palette)
    is_shaded = isinstance(brightness, PerPixel)
    if not (is_shaded or (is_number(brightness) and brightness == brightness)):
        raise errors.wrong_brightness(brightness, is_number(brightness))
    if not area.planes:
        if not isinstance(values, PerPixel):
            _check_size(values, area)
        return area
    scratch, tables = area.sheet.scratch(), tables_of(palette)
    target = area if is_direct else area.stage()
    shading = is_shaded and scratch.plans().for_shades(brightness, shape)
    if isinstance(values, PerPixel):
        plans = scratch.plans()
        positions = plans.run(plans.for_positions(values, shape, palette.cyclic, offset))
    else:
        positions = _with_offset(_plane_of(values, area), offset, palette.cyclic, area)
    target.color_by(positions, tables)
    if shading:
        shades = scratch.plans().run(shading)
        for plane in target.planes:
            area.math().darken(plane, shades)
    elif brightness < 1:
        for plane in target.planes:
            area.math().dim(plane, int(max(brightness, 0) * 256))
    return target


def _with_offset(plane: "Array", offset: int, is_cyclic: bool, area: "Area") -> "Array":
    if not offset:
        return plane
    spare = area.spare()
    if plane is not spare:
        copy(plane, spare)
    if is_cyclic:
        spare += offset % 256
    elif offset > 0:
        area.math().add(spare, min(offset, 255))
    else:
        area.math().subtract(spare, min(-offset, 255))
    return spare


def _check_size(values: "Any", area: "Area") -> None:
    count, shape = area.width * area.height, (area.height, area.width)
    is_array = hasattr(values, "dtype")
    if isinstance(values, (str, dict)) or not (is_array or _has_length(values)):
        raise errors.not_values(values, is_number(values))
    given = values.shape if is_array else (len(values),)
    if given not in ((count,), shape):
        raise errors.wrong_count_of_values(given, area.width, area.height)


def _plane_of(values: "Any", area: "Area") -> "Array":
    """It may be the caller's own array, or the area's spare plane."""
    shape = area.height, area.width
    if isinstance(values, (bytes, bytearray)) and len(values) == area.width * area.height:
        return bytes_of(values).reshape(shape)
    _check_size(values, area)
    if hasattr(values, "dtype"):
        values = as_bytes(values)
        if values.shape == shape:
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
        raise errors.not_a_value(value, error) from error
    return area.spare()


def _has_length(values: "Any") -> bool:
    try:
        len(values)
    except TypeError:
        return False
    return True
