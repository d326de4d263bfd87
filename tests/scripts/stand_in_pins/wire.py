"""A pin and a bus in one, for any interpreter. It discards what it is sent, unless told."""


class Wire:
    def __init__(self, on_write=len):
        self.write = on_write

    def try_lock(self):
        return True

    def configure(self, baudrate, polarity=0, phase=0, bits=8):
        self.frequency = baudrate

    def unlock(self):
        pass
