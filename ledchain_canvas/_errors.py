"""Says what to do about a mistake. It is reached through ``_lazy.errors``."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


_MOST_QUOTED = const(80)


def quoted(value: object) -> str:
    """The start of its ``repr``."""
    if isinstance(value, (str, bytes, bytearray, list, tuple)):
        value = value[:_MOST_QUOTED]  # a board may have no room for the whole
    text = repr(value)
    return text if len(text) <= _MOST_QUOTED else text[:_MOST_QUOTED] + "..."


def refusal(name: str, wanted: str, value: object, is_right_kind: bool) -> Exception:
    """The error for a wrong value, or for a value of the wrong kind."""
    return (ValueError if is_right_kind else TypeError)(
        f"{name} must be {wanted}, not {quoted(value)}"
    )


def not_finite(name: str, value: object, is_number: bool) -> Exception:
    return refusal(name, "a finite number" if is_number else "a number", value, is_number)


def too_small(name: str, value: object, lowest: int) -> Exception:
    return refusal(name, f"{lowest} or more", value, True)


def too_large(what: str, width: int, height: int, most: int) -> Exception:
    return ValueError(
        f"{what} may have {most} pixels, which is far more than a chain can show,"
        + f" and not {width} x {height}. Its width and height count pixels"
    )


def not_a_byte(name: str, value: object) -> Exception:
    return refusal(name, "from 0 to 255", value, True)


def not_a_fraction(name: str, value: object, is_number: bool) -> Exception:
    if not is_number:
        return refusal(name, "a number from 0 to 1", value, False)
    advice = "Divide a value out of 255 by 255"
    if name == "dim's factor":
        advice = "It is the part that is kept: for fadeToBlackBy(20), write dim(1 - 20 / 256)"
    return ValueError(f"{name} must be from 0 to 1, not {value}. {advice}")


# Colours and palettes.


def not_three_channels(color: object) -> Exception:
    return ValueError(f"a colour on a canvas is (r, g, b) or 0xRRGGBB, not {quoted(color)}")


def not_a_packed_color(color: object, is_number: bool) -> Exception:
    if is_number:
        return refusal("a packed colour", "from 0 to 0xFFFFFF", color, True)
    return TypeError(f"a colour is (r, g, b) or a number such as 0xFF8000, not {quoted(color)}")


def not_palette_colors(colors: object) -> Exception:
    if isinstance(colors, (list, tuple, dict)):
        return ValueError(f"a Palette takes 1 to 256 colours, not {len(colors)}")
    return TypeError(
        "a Palette takes a list of colours, such as [0xFF0000, 0x0000FF], or a dict of them"
        + f" by position, not {quoted(colors)}. For FastLED's stops, use Palette.from_stops"
    )


def not_stops(stops: object) -> Exception:
    return TypeError(
        "from_stops takes a flat list, such as [0, 255, 0, 0, 255, 0, 0, 255],"
        + f" not {quoted(stops)}. Of a WLED file, give it the list named palette"
    )


def not_a_stop(start: int, values: object) -> Exception:
    return ValueError(
        "a stop is position, r, g, b or position, 'rrggbb', in one flat list."
        + f" From item {start} on, this one has {quoted(values)}"
    )


def stops_out_of_order(before: int, position: int) -> Exception:
    return ValueError(
        f"the stops' positions must rise, but {position} follows {before}. Is a number missing?"
    )


# Pictures.


def not_a_list() -> Exception:
    return TypeError("a Picture is not a list. Loop over range(picture.width) instead")


def no_slices() -> Exception:
    return TypeError("a Picture has no slices. Use view(x, y, width, height)")


def wrong_mode(mode: object) -> Exception:
    return refusal("mode", "'over', 'copy', 'add' or 'multiply'", mode, True)


def palette_for_no_bitmap() -> Exception:
    return ValueError("palette is only for a bitmap. To colour values, use paint()")


def no_pixels_to_read() -> Exception:
    return TypeError(
        "the pixels of an OnDiskBitmap or a TileGrid cannot be read. Write bitmap, palette ="
        + " adafruit_imageload.load(path), and then draw(bitmap, palette=palette)"
    )


def wrong_y(y: object) -> Exception:
    return TypeError(f"y must be a number, not {quoted(y)}. The order is draw(source, x, y)")


def swapped_values_and_palette() -> Exception:
    return TypeError("paint takes the values first, and then the palette: paint(values, RAINBOW)")


def not_a_palette(palette: object) -> Exception:
    return TypeError(
        f"paint takes a Palette, such as RAINBOW or Palette([...]), not {quoted(palette)}"
    )


def wrong_brightness(brightness: object, is_number: bool) -> Exception:
    return refusal("brightness", "a number from 0 to 1 or a formula", brightness, is_number)


def not_values(values: object, is_number: bool) -> Exception:
    if is_number:
        return TypeError(
            "paint takes a formula, or a number for each pixel. For one colour, write fill(color),"
            + " or to shade it, paint(X, Palette([color]), brightness=formula)"
        )
    return TypeError(
        f"paint takes a formula, or bytes, a list or an array of numbers, not {type(values)}"
    )


def wrong_count_of_values(given: "tuple[int, ...]", width: int, height: int) -> Exception:
    return ValueError(
        f"paint takes one value for each of these {width} x {height} pixels:"
        + f" {width * height} in a row, or an array of shape {(height, width)}, not {given}"
    )


def not_a_value(value: object, error: Exception) -> Exception:
    return type(error)(f"paint takes one number for each pixel, not {quoted(value)}")


def holds_nan() -> Exception:
    return ValueError("this array holds nan, which is no value from 0 to 255")


# Canvases and their layouts.


def not_a_chain(pixels: object) -> Exception:
    return TypeError(
        f"a Canvas needs one of ledchain's chains, such as an SK6812, not {type(pixels)}"
    )


def not_rows() -> Exception:
    return TypeError(
        "a layout is a list of rows, such as [[0, 1, 2], [5, None, 3]], or grid(width, height)."
        + " Put a single row into a list too"
    )


def not_an_index(led: object) -> Exception:
    return TypeError(f"a layout holds LED indexes, and None for a gap, not {quoted(led)}")


def led_off_the_chain(led: int, layout: "Any", n: int) -> Exception:
    if led < 0:
        return ValueError(f"the layout has LED {led}, but they count from 0. Write None for a gap")
    highest = max(max([led] + [each for each in row if isinstance(each, int)]) for row in layout)
    return ValueError(
        f"the layout needs {highest + 1} LEDs, but this chain has LEDs 0 to {n - 1}."
        + " Make the chain as long as the layout"
    )


def led_twice(led: int) -> Exception:
    return ValueError(f"the layout has LED {led} twice. Write None for a gap")


def no_led() -> Exception:
    return ValueError("the layout has no LED. Give rows of indexes, such as [[0, 1, 2]]")


def wrong_corner(corner: object, corners: "tuple[str, ...]") -> Exception:
    return refusal("corner", f"one of {corners}", corner, True)


def wrong_tiles(tiles: object) -> Exception:
    return refusal("tiles", "(across, down), such as (2, 1)", tiles, False)


def wrong_rate(per_second: object, is_number: bool) -> Exception:
    return refusal("per_second", "a number from 0.001 to 10000, such as 40", per_second, is_number)


def wrong_duration(seconds: object, is_number: bool) -> Exception:
    return refusal("seconds", "a number, 0 or more, or None for no end", seconds, is_number)


# Text.


def not_text(text: object) -> Exception:
    return TypeError(f"text must be a string, not {quoted(text)}. Write str(value)")


def text_too_long(characters: int, most: int) -> Exception:
    return ValueError(f"a text may have {most} characters, not {characters}. Draw it in pieces")


def not_a_font(font: object) -> Exception:
    return refusal("font", "a font, such as SMALL_FONT or load_font(path)'s", font, False)
