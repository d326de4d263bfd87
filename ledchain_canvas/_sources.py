"""What ``draw`` and ``stretch`` take: pictures, bytes, arrays, images, bitmaps and GIFs."""

from micropython import const

from ._area import Area, new_area
from ._arrays import IS_ULAB, as_bytes, bytes_of, copy, numpy
from ._lazy import errors

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from array import array
    from typing import Any, Protocol

    from ._arrays import Array

    class Readable(Protocol):
        width: int
        height: int

        def read(self, x: int, y: int, target: Area) -> "list[Array]":
            """The planes of the target's size, from here on."""

    class Image(Readable, Protocol):
        def sample(self, indexes: "array[int]", target: Area) -> "list[Array]":
            """The planes of the target's size, from the pixels with these numbers."""


def readable_of(source: "Any", palette: "Any", area: Area) -> "Area | Image":
    if hasattr(source, "next_frame") or hasattr(source, "dirty"):
        from ._bitmaps import BitmapSource

        if hasattr(source, "dirty"):
            return BitmapSource(source, palette, is_swapped=False)
        # gifio puts the high byte of RGB565 first.
        return BitmapSource(source.bitmap, source.palette if palette is None else palette, True)
    if hasattr(source, "pixel_shader"):
        raise errors.no_pixels_to_read()
    if palette is not None:
        raise errors.palette_for_no_bitmap()
    if isinstance(source, Area):
        return source
    if hasattr(source, "getbands"):
        from ._images import PillowSource

        return PillowSource(source)
    width, height = area.width, area.height
    if hasattr(source, "dtype"):
        if len(source.shape) == 3 and source.shape[2] == 3:
            if not IS_ULAB:
                from ._images import ArraySource

                return ArraySource(source)
            height, width, _ = source.shape
        elif len(source.shape) != 1:
            raise ValueError(
                f"draw takes an array of shape (height, width, 3), not {source.shape}."
                + " Drop an alpha channel with array[..., :3], or use paint() for plain values"
            )
        source = as_bytes(source)
        source = (source if source.strides == (1,) else source.flatten()).tobytes()
    if not isinstance(source, (bytes, bytearray, memoryview)) or len(bytes(source[:1])) > 1:
        raise TypeError(
            "a source is a Picture, RGB bytes, a Bitmap, a GIF, an image or an array, or for draw"
            + f" a colour, not {type(source)}. For text, use Picture.from_text()"
        )
    if len(source) != 3 * width * height:
        raise ValueError(
            f"flat RGB for these {width} x {height} pixels is {3 * width * height} values,"
            + f" not {len(source)}. For another size, draw on a view()"
        )
    return new_area(width, height, source if IS_ULAB else bytes(source))  # type: ignore[arg-type]


def stretch(
    area: Area, shape: object, source: object, palette: object, x: object, y: object
) -> None:
    readable = readable_of(source, palette, area)
    if not area.planes:
        return
    if not (readable.width and readable.height):  # such as an empty text
        area.clear()
        return
    row_length = readable.sheet.width if isinstance(readable, Area) else readable.width
    plans = area.sheet.scratch().plans()
    indexes = plans.samples(x, y, shape, readable.width, readable.height, row_length)
    if isinstance(readable, Area):
        planes = _sample(readable, indexes, area.stage())
    else:
        planes = readable.sample(indexes, area)
    for source_plane, plane in zip(planes, area.planes):
        copy(source_plane, plane)


def _sample(source: Area, indexes: "array[int]", stage: Area) -> "list[Array]":
    """The indexes count the sheet's pixels, from the source's first."""
    colors, first, samples = source.sheet.buffer, source.start_of(0, 0), stage.sheet.buffer
    if IS_ULAB:
        i = 0
        for index in indexes:
            start = first + 3 * index
            samples[i] = colors[start]
            samples[i + 1] = colors[start + 1]
            samples[i + 2] = colors[start + 2]
            i += 3
    else:
        sampled = bytes_of(colors)[first:].reshape(-1, 3)[numpy.asarray(indexes)]
        bytes_of(samples)[: sampled.size] = sampled.flatten()
    return stage.planes
