"""The fonts that are drawn in this package.

A bank is some characters, and their glyphs side by side. A ``#`` is lit, and a ``.`` is dark. Each
glyph takes the font's width and one space, and a narrower one is filled up with spaces.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from ._colors import Rgb


class DrawnFont:
    def __init__(
        self, width: int, height: int, banks: "Sequence[tuple[str, bytes]]", placeholder: bytes
    ) -> None:
        self._width, self.height = width, height
        self._banks, self._placeholder = banks, placeholder

    def rows_of(self, text: str, color: "Rgb") -> "Iterator[bytes]":
        """Each row of the text's pixels, as R, G, B bytes."""
        glyphs, width, height = list(map(self._find, text)), self._width, self.height
        for y in range(height):
            pieces = []
            for art, column in glyphs:
                start = len(art) // height * y + column
                pieces.append(art[start : start + width])
            row = b".".join(pieces).replace(b" ", b"")
            # The colour comes last, since its bytes may be any of these characters.
            yield row.replace(b".", b"\0\0\0").replace(b"#", bytes(color))

    def _find(self, character: str) -> "tuple[bytes, int]":
        """The glyphs of its bank, and the column where its own starts."""
        for characters, art in self._banks:
            place = characters.find(character)
            if place >= 0:
                return art, place * (self._width + 1)
        if "a" <= character <= "z":
            return self._find(character.upper())
        return self._placeholder, 0
