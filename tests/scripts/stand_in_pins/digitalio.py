"""A pin for a board's interpreter on a PC."""

claimed = {}


class Direction:
    OUTPUT = 1


class DigitalInOut:
    def __init__(self, pin):
        self.pin = pin
        claimed[pin] = self

    def switch_to_output(self, value=False):
        self.value = value

    def deinit(self):
        claimed.pop(self.pin, None)
        self.pin = None
