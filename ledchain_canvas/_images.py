"""A Pillow image or a numpy array as a source, on a computer. Only what is seen is converted."""

from micropython import const

from ._arrays import as_bytes, numpy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from array import array

    from PIL.Image import Image

    from ._area import Area
    from ._arrays import Array


class ArraySource:
    def __init__(self, colors: "Array") -> None:
        self._colors = colors
        self.height, self.width, _ = colors.shape

    def read(self, x: int, y: int, target: "Area") -> "list[Array]":
        return _planes_of(self._colors[y : y + target.height, x : x + target.width])

    def sample(self, indexes: "array[int]", target: "Area") -> "list[Array]":
        rows, columns = divmod(numpy.reshape(indexes, (target.height, target.width)), self.width)
        return _planes_of(self._colors[rows, columns])


class PillowSource:
    def __init__(self, image: "Image") -> None:
        self._image = image
        self.width, self.height = image.size
        # Mode I has 32 bits, into which Pillow reads some files of 16, and converts those of 8.
        self._has_16_bits = image.mode.startswith("I;16") or (
            image.mode == "I"
            and (image.format in ("PNG", "PPM") or max(numpy.ravel(image.getextrema())) > 255)
        )

    def read(self, x: int, y: int, target: "Area") -> "list[Array]":
        return self._planes(self._image.crop((x, y, x + target.width, y + target.height)))

    def sample(self, indexes: "array[int]", target: "Area") -> "list[Array]":
        small = self._image.crop((0, 0, target.width, target.height))  # with its mode and palette
        small_pixels, pixels = small.load(), self._image.load()
        assert small_pixels and pixels
        for i, index in enumerate(indexes):
            small_pixels[i % small.width, i // small.width] = pixels[
                index % self.width, index // self.width
            ]
        return self._planes(small)

    def _planes(self, image: "Image") -> "list[Array]":
        """What is clear becomes black."""
        if self._has_16_bits:  # which Pillow's own conversion would clip at 255
            greys = numpy.asarray(image)
            return [as_bytes((greys != image.info.get("transparency")) * (greys >> 8))] * 3
        image = image.convert("LA") if image.mode == "La" else image  # its only way out
        with_alpha = numpy.asarray(image.convert("RGBA"), dtype=numpy.uint16)
        if not image.has_transparency_data:
            with_alpha[..., 3] = 255  # LAB comes out clear
        return _planes_of((with_alpha[..., :3] * with_alpha[..., 3:] // 255).astype(numpy.uint8))


def _planes_of(colors: "Array") -> "list[Array]":
    colors = as_bytes(colors)
    return [colors[..., k] for k in range(3)]
