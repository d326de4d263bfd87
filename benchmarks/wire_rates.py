"""What the wire allows."""

from ledchain import parts
from ledchain_tools._hardware.platforms import spi_frame


def wire_rates():
    """Frames per second that the wire allows."""
    yield "Chain", "60 LEDs", "300 LEDs", "1024 LEDs"
    for part, baudrate in (
        (parts.SK6812_MINI_E, 3_300_000),
        (parts.SK6812_EC3210F, 3_300_000),
        (parts.LC8822_2020, 1_000_000),
        (parts.LC8822_2020, 4_000_000),
        (parts.LC8822_2020, 16_000_000),
    ):
        rates = [f"{spi_frame(part, n, baudrate=baudrate).fps:.1f}" for n in (60, 300, 1024)]
        yield f"{part.name} at {baudrate / 1e6:g} MHz", *rates
