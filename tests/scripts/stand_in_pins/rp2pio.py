"""Hands the program, its options and each frame to the `Wire` that stands for the pin."""


class StateMachine:
    pending_write = 0
    writing = False

    def __init__(self, program, frequency, first_out_pin, bits_by_strand=None, **options):
        self.frequency = frequency
        self.program = program
        self.options = options
        self.wire = first_out_pin

    def background_write(self, words, swap):
        if self.program:
            self.wire.write(bytes(self.program))
            self.wire.write(repr(sorted(self.options.items())).encode())
            self.program = None
        self.wire.write(words)

    def deinit(self):
        self.wire = None
