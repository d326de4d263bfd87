"""A red dot that crosses a clear ground, and a program that prints what a canvas makes of it."""

import io

from PIL import Image


def sprite_gif(**options):
    frames = [Image.new("P", (4, 1)) for _ in range(3)]
    for x, frame in enumerate(frames):
        frame.putpalette([255, 0, 255, 255, 0, 0])  # the clear colour is magenta
        frame.putpixel((x, 0), 1)
    file = io.BytesIO()
    options = {"disposal": 2, "transparency": 0, "duration": 50, "optimize": False, **options}
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], **options)
    return file.getvalue()


PROGRAM = """
import gifio
from ledchain_canvas import Picture
for use_palette, clears in (False, False), (False, True), (True, False):
    gif, picture = gifio.OnDiskGif("lib/sprite.gif", use_palette=use_palette), Picture(4)
    rows = []
    for _ in range(4):
        if clears:
            gif.bitmap.fill(0)
        gif.next_frame()
        picture.draw(gif, mode="copy")
        rows.append("".join([{(0, 0, 0): ".", (255, 0, 0): "#"}[picture[x]] for x in range(4)]))
    print(*rows)
    gif.deinit()
"""
#: A trail, then the manual's cure, and with a palette a trail that the first frame clears.
EXPECTED = ["#... ##.. ###. ###.", "#... .#.. ..#. #...", "#... ##.. ###. #..."]
