"""A line of text as pixels."""

from micropython import const

from ._area import new_area
from ._drawn_font import DrawnFont
from ._lazy import errors

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, Protocol

    from ._area import Area
    from ._colors import Rgb

    class Font(Protocol):
        """As ``fontio`` describes it."""

        def get_bounding_box(self) -> "tuple[int, ...]": ...

        def get_glyph(self, codepoint: int) -> Any: ...


_MOST_CHARACTERS = const(100_000)


def area_of_text(text: str, color: "Rgb", font: "Font | DrawnFont | None") -> "Area":
    if not isinstance(text, str):
        raise errors.not_text(text)
    if len(text) > _MOST_CHARACTERS:
        raise errors.text_too_long(len(text), _MOST_CHARACTERS)
    if font is None:
        font = _default_font_for(text)
    if isinstance(font, DrawnFont):
        return _in_drawn_font(text, color, font)
    if not hasattr(font, "get_glyph"):
        raise errors.not_a_font(font)
    return _in_other_font(text, color, font)


def _default_font_for(text: str) -> DrawnFont:
    from ._font import BANKS, PLACEHOLDER

    if max(text or " ") <= "~":
        return DrawnFont(5, 7, BANKS, PLACEHOLDER)
    from ._font_latin import BANKS as LATIN_BANKS

    return DrawnFont(5, 7, BANKS + LATIN_BANKS, PLACEHOLDER)


def _in_drawn_font(text: str, color: "Rgb", font: DrawnFont) -> "Area":
    for y, row in enumerate(font.rows_of(text, color)):
        if y == 0:
            area = new_area(len(row) // 3, font.height)
        area.sheet.buffer[y * len(row) : (y + 1) * len(row)] = row
    return area


def _in_other_font(text: str, color: "Rgb", font: "Font") -> "Area":
    if hasattr(font, "load_glyphs"):  # or a font's file is searched once for each character
        font.load_glyphs(text)
    box = font.get_bounding_box()
    glyphs = [font.get_glyph(ord(character)) for character in text]
    present = [glyph for glyph in glyphs if glyph]
    # Heights count up from the baseline. Some fonts do not say how far below it they reach.
    bottom = min([box[3] if len(box) > 2 else 0] + [glyph.dy for glyph in present])
    top = max([bottom + box[1]] + [glyph.dy + glyph.height for glyph in present])
    starts, pen = [], max(0, -glyphs[0].dx) if glyphs and glyphs[0] else 0
    width = 0
    for glyph in glyphs:
        starts.append(pen)
        width = max(width, pen + glyph.dx + glyph.width) if glyph else width
        pen += glyph.shift_x if glyph else box[0]

    def lit_pixels() -> "Iterator[tuple[int, int]]":
        for start, glyph in zip(starts, glyphs):
            if not glyph:  # a chequered box stands in for it
                for y in range(max(1, top)):
                    for x in range(y % 2, max(1, box[0] - 1), 2):
                        yield start + x, y
            elif glyph.width:
                row, column = divmod(glyph.tile_index, glyph.bitmap.width // glyph.width)
                for y in range(glyph.height):
                    for x in range(glyph.width):
                        if glyph.bitmap[column * glyph.width + x, row * glyph.height + y]:
                            yield start + glyph.dx + x, top - glyph.dy - glyph.height + y

    area = new_area(max(width, pen), top - bottom)
    buffer = area.sheet.buffer
    for x, y in lit_pixels():
        start = area.start_of(x, y)
        if start >= 0:
            buffer[start], buffer[start + 1], buffer[start + 2] = color
    return area
