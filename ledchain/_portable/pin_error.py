"""Says what to do when a pin or ``neopixel_write`` fails. Loaded only then."""

_EBUSY = 16


def cannot_open(error: Exception) -> Exception:
    if isinstance(error, (AttributeError, TypeError)):
        return TypeError(
            "pin must be one of the board's pins, such as board.GP0 on a Pico"
            + f" or board.D18 on a Pi ({error})"
        )
    way_out = "Choose another pin, or deinit() whatever is in the way"
    if isinstance(error, ValueError):
        return ValueError(f"{error}. {way_out}")
    if getattr(error, "errno", None) == _EBUSY:
        return RuntimeError(f"the pin is in use, here or by another program. {way_out}")
    return RuntimeError(
        f"SK6812 needs neopixel_write, which fails here ({error}). Use SK6812_SPI instead."
        + " Or, on a Pi 4 or older, pip install rpi_ws281x and run as root;"
        + " on a Pi 5, pip install Adafruit-Blinka-Raspberry-Pi5-Neopixel"
    )


def cannot_write(error: Exception) -> Exception:
    return (ValueError if isinstance(error, ValueError) else RuntimeError)(
        f"neopixel_write could not send the frame ({error}). Use SK6812_SPI instead."
        + " Or, on a Pi 4 or older, run as root and use D12, D13, D18, D19 or D21;"
        + " on a Pi 5, 'ledchain doctor' says what is missing"
    )


def cannot_start_pio(error: Exception, strands: int) -> Exception:
    if isinstance(error, TypeError):
        return TypeError(f"pin must be one of the board's pins, such as board.GP0 ({error})")
    if isinstance(error, ValueError):
        pins = "a free pin" if strands == 1 else f"the first of {strands} free GPIOs in a row"
        return ValueError(f"{error}. Choose {pins}, or deinit() whatever is in the way")
    return RuntimeError(
        f"SK6812_PIO found no room in the PIO ({error}). Drive up to 8 chains from one state"
        + " machine with strands=, deinit() another user of PIO, or use SK6812_SPI."
        + " SK6812 needs a free state machine too"
    )
