"""Images as a source, from Pillow and from Adafruit's loader."""

import tracemalloc

import adafruit_imageload
import displayio
import numpy
import pytest
from PIL import Image

from ledchain_canvas import Picture

from ..rig import BLACK, WHITE
from .test_api import BLUE, RED, rows_of


def drawn_and_stretched(source, width, height=1, **options):
    drawn, stretched = Picture(width, height), Picture(width, height)
    drawn.draw(source, **options)
    stretched.stretch(source, **options)
    assert rows_of(drawn) == rows_of(stretched)
    return rows_of(drawn)


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "P"])
def test_a_pillow_image(mode):
    image = Image.new("RGB", (3, 2), RED)
    image.putpixel((2, 1), BLUE)
    picture = Picture(2, 2)
    picture.draw(image.convert(mode), -1, -1)
    assert rows_of(picture) == [[RED, BLUE], [BLACK, BLACK]]


def test_clear_pixels_and_arrays():
    picture = Picture(2)
    picture.fill(BLUE)
    picture.draw(Image.new("RGBA", (1, 1), (255, 255, 255, 0)))
    picture.draw(numpy.array([[[300, -4, 7.9]]]), 1)
    assert rows_of(picture) == [[BLUE, (255, 0, 7)]]


def greys_in(mode):
    if mode.startswith("I;16"):
        order = ">" if mode.endswith("B") else "<"
        return Image.frombytes(mode, (3, 1), numpy.array([0, 0x6666, 0xFFFF], f"{order}u2"))
    greys = Image.frombytes("L", (3, 1), bytes([0, 0x66, 255]))
    return greys.convert({"La": "LA", "RGBa": "RGBA", "LAB": "RGB"}.get(mode, mode)).convert(mode)


@pytest.mark.parametrize("mode", Image.MODES)
def test_every_mode_of_pillows(mode):
    [row] = drawn_and_stretched(greys_in(mode), 3)
    grey = 0 if mode == "1" else 0x66
    assert numpy.allclose(row, [BLACK, (grey,) * 3, WHITE], atol=2)


@pytest.mark.parametrize(("suffix", "mode"), [("png", "I;16"), ("tiff", "I;16"), ("pgm", "I")])
def test_a_file_of_16_bits(tmp_path, suffix, mode):
    Image.new(mode, (1, 1), 0x8040).save(tmp_path / f"grey.{suffix}")
    with Image.open(tmp_path / f"grey.{suffix}") as image:
        for each in image, image.convert("I"):
            assert drawn_and_stretched(each, 1) == [[(0x80,) * 3]]


@pytest.mark.parametrize("method", ["draw", "stretch"])
@pytest.mark.parametrize("as_array", [False, True])
def test_only_what_is_seen_is_converted(method, as_array):
    photo, picture = Image.new("RGB", (2000, 1000), RED), Picture(16, 16)
    source = numpy.asarray(photo, dtype=float) if as_array else photo
    getattr(picture, method)(Picture(1))  # so that the imports do not count
    tracemalloc.start()
    getattr(picture, method)(source)
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak_bytes < 500_000 and picture[15, 15] == RED


COLORS = [RED, BLUE, (0, 130, 0), WHITE]


@pytest.mark.parametrize("name", ["RGB.bmp", "RGB.png", "RGBA.png", "P.bmp"])
def test_a_file_from_adafruit_imageload(tmp_path, name):
    image = Image.fromarray(numpy.array([COLORS], dtype="uint8"))
    (image.quantize() if name[0] == "P" else image.convert(name[:-4])).save(tmp_path / name)
    bitmap, palette = adafruit_imageload.load(str(tmp_path / name))
    assert drawn_and_stretched(bitmap, 4, palette=palette) == [COLORS]


@pytest.mark.parametrize(
    ("space", "red"), [("RGB565_SWAPPED", 0x00F8), ("BGR565", 0x001F), ("RGB555", 0x7C00)]
)
def test_a_converters_colour_space(space, red):
    bitmap = displayio.Bitmap(1, 1, 65536)
    bitmap[0] = red
    converter = displayio.ColorConverter(input_colorspace=getattr(displayio.Colorspace, space))
    assert drawn_and_stretched(bitmap, 1, palette=converter) == [[RED]]


def test_an_on_disk_bitmap_is_told_how_to_load(tmp_path):
    Image.new("RGB", (16, 16)).save(tmp_path / "a.bmp")
    bitmap = displayio.OnDiskBitmap(str(tmp_path / "a.bmp"))
    for palette in None, bitmap.pixel_shader:
        with pytest.raises(TypeError, match=r"OnDiskBitmap.*adafruit_imageload\.load"):
            Picture(1).draw(bitmap, palette=palette)
