"""Says what to do when a program imports something that is not here."""

from __future__ import annotations

import re
from pathlib import Path

# The firmware's modules that have no stand-in, by a pattern in their names.
_LEFT_OUT = {
    "audio.*|synthio": "Audio devices",
    "usb(_.*)?": "USB devices",
    "_bleio|socketpool|wifi|espnow|mdns": "Radios",
    "alarm|countio|frequencyio|pulseio|rtc|watchdog": "Clocks, alarms and pulse timers",
    "sdcardio|sdioio|storage": "Drives and cards",
    ".+display(io)?|bitmapfilter|fourwire|rgbmatrix": "Displays",
}
# What the stand-ins for drawing rest on.
_FOR_DRAWING = {
    **dict.fromkeys(
        ("displayio", "fontio", "terminalio", "bitmaptools"), "adafruit-blinka-displayio"
    ),
    "numpy": "numpy",
    "PIL": "pillow",
}
# A module's name does not tell its project's, so only these, which are known to be on PyPI.
_PROJECTS = {
    **{name: name for name in ("neopixel", "simpleio")},
    "neopixel_spi": "neopixel-spi",
    "adafruit_button": "display-button",
    "adafruit_character_lcd": "charlcd",
    **{
        "adafruit_" + project.replace("-", "_"): project
        for project in (
            *("led-animation", "dotstar", "fancyled", "pixel-framebuf", "framebuf", "ws2801"),
            *("debouncer", "ticks", "neopxl8", "pioasm", "imageload", "bitbangio", "register"),
            "bitmap-font",
        )
    },
}
_OUR_WAYS = {
    ("clear", "off"): "To make it dark, write fill(0).",
    ("text", "print"): 'For text, write canvas.draw(Picture.from_text("Hi", 0xFFFFFF)).',
    ("pixel", "set_pixel"): "To set a pixel, write pixels[i] = color or canvas[x, y] = color.",
    ("rect", "fill_rect"): "For a box, write canvas.view(x, y, width, height).fill(color).",
}


def left_out(what: str) -> str:
    return (
        f"{what} are not part of the virtual board, which has only LEDs, pins, keys and SPI."
        " Take that part out of the program to see its LEDs"
    )


def advice_for_attribute(error: AttributeError) -> str:
    """A line to follow the traceback, for a method that other libraries have."""
    ours = re.match(r"'(?:SK6812\w*|LC8822|Canvas|Picture|_View)' .* attribute '(\w+)'", str(error))
    return next((f"{way}\n" for names, way in _OUR_WAYS.items() if ours and ours[1] in names), "")


def advice_for(module_name: str, lib_folder: Path) -> str:
    """A line to follow the traceback of a failed import, or nothing."""
    name = module_name.partition(".")[0]
    if name in _FOR_DRAWING:
        return f"Install it with: pip install {_FOR_DRAWING[name]}\n"
    for pattern, what in _LEFT_OUT.items():
        if re.fullmatch(pattern, name) and not name.startswith("adafruit_"):
            return f"{left_out(what)}.\n"
    sentences = []
    if (lib_folder / f"{name}.mpy").exists() or any((lib_folder / name).glob("**/*.mpy")):
        sentences.append(f"The {name} in lib is compiled (.mpy), so only a board can load it.")
    elif name != module_name:
        return ""  # the library is here, and lacks that part
    if name in _PROJECTS:
        sentences.append(f"Install it with: pip install adafruit-circuitpython-{_PROJECTS[name]}")
    elif name.startswith("adafruit_"):
        sentences.append(
            "Put its .py version, from Adafruit's library bundle, into lib beside the program."
        )
    elif sentences:
        sentences.append("Put its .py version there.")
    return " ".join(sentences) + "\n" if sentences else ""
