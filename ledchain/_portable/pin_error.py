"""Says what to do when ``neopixel_write`` fails. Loaded only then."""


def explain(error: Exception) -> Exception:
    """Return the error to raise for one that came from the pin or its backend."""
    if isinstance(error, (AttributeError, TypeError)):
        return TypeError(f"pin must be one of the board's pins, such as board.D18 ({error})")
    if isinstance(error, ValueError):
        return ValueError(f"{error}. Choose another pin, or deinit() whatever is using this one")
    return RuntimeError(
        f"SK6812 needs neopixel_write, which fails here ({error}). Use SK6812_SPI instead."
        " Or, on a Pi 4 or older, pip install rpi_ws281x and run as root;"
        " on a Pi 5, pip install Adafruit-Blinka-Raspberry-Pi5-Neopixel"
    )
