"""Gets at the undimmed colours of a PixelBuf that dims its own buffer."""

if False:
    from typing import Any


def while_undimmed(pixels: "Any", action: "Any", *args: object) -> "Any":
    # The native class rewrites its buffer, in C, whenever its brightness changes.
    auto_write, brightness = pixels.auto_write, pixels.brightness
    pixels.auto_write = False
    pixels.brightness = 1
    try:
        return action(*args)
    finally:
        pixels.brightness = brightness
        pixels.auto_write = auto_write
