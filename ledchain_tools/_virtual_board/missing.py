"""Says what to do when a program imports something that is not here."""

from __future__ import annotations

from pathlib import Path

# The firmware's modules that have no stand-in, and what each is for.
_LEFT_OUT = {
    **dict.fromkeys(
        ["audiobusio", "audiocore", "audioio", "audiomixer", "audiomp3", "audiopwmio", "synthio"],
        "Audio devices",
    ),
    **dict.fromkeys(["usb_cdc", "usb_hid", "usb_host", "usb_midi"], "USB devices"),
    **dict.fromkeys(["_bleio", "socketpool", "wifi"], "Radios"),
    **dict.fromkeys(["alarm", "countio", "pulseio", "rtc"], "Clocks, alarms and pulse timers"),
    **dict.fromkeys(["sdcardio", "storage"], "Drives and cards"),
    **dict.fromkeys(["displayio", "fontio", "rgbmatrix", "terminalio", "vectorio"], "Displays"),
}
_ADAFRUIT_WITHOUT_PREFIX = ("neopixel", "neopixel_spi", "simpleio")


def left_out(what: str) -> str:
    return (
        f"{what} are not part of the virtual board, which has only LEDs, pins, keys and SPI."
        " Take that part out of the program to see its LEDs"
    )


def advice_for(module_name: str, lib_folder: Path) -> str:
    """A line to follow the traceback of a failed import, or nothing."""
    name = module_name.partition(".")[0]
    if name in _LEFT_OUT:
        return f"{left_out(_LEFT_OUT[name])}.\n"
    sentences = []
    if (lib_folder / f"{name}.mpy").exists() or any((lib_folder / name).glob("**/*.mpy")):
        sentences.append(f"The {name} in lib is compiled (.mpy), so only a board can load it.")
    elif name != module_name:
        return ""  # the library is here, and lacks that part
    if name in _ADAFRUIT_WITHOUT_PREFIX or name.startswith("adafruit_"):
        project = name.removeprefix("adafruit_").replace("_", "-")
        sentences.append(f"Install it with: pip install adafruit-circuitpython-{project}")
    elif sentences:
        sentences.append("Put its .py version there.")
    return " ".join(sentences) + "\n" * bool(sentences)
