"""The switch that powers a board's own LED. Loaded only for a chain on ``board.NEOPIXEL``."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from digitalio import DigitalInOut


def switch_on() -> "DigitalInOut | None":
    """Return the switch's pin, or ``None`` if there is none or the program has claimed it."""
    import board
    from digitalio import DigitalInOut

    is_inverted = hasattr(board, "NEOPIXEL_POWER_INVERTED")
    try:
        power = DigitalInOut(board.NEOPIXEL_POWER_INVERTED if is_inverted else board.NEOPIXEL_POWER)
    except (AttributeError, ValueError):
        return None
    power.switch_to_output(not is_inverted)
    return power
