"""adafruit_dotstar opens its own bus."""

from wire import Wire


class SPI(Wire):
    def __init__(self, clock, MOSI=None):
        super().__init__()
