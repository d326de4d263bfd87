"""SK6812_PIO on a state machine whose DMA takes time. Prints what reaches the pins."""

import atexit
import sys

WORD_US, FIFO_US, POLL_US = 40, 320 + 80, 7


class Clock:
    now_us = 0

    def sleep(self, seconds):
        self.now_us += int(seconds * 1e6)


class StateMachine:
    """Like the firmware's, it copies nothing: one buffer is sent while one more waits."""

    has_dma = True
    latest = None

    def __init__(self, program, frequency, **_):
        self.frequency = frequency
        self.queue = []  # each buffer, its bytes when it was handed over, and the end of its DMA
        self.has_written = False
        self.silent_us = 0
        StateMachine.latest = self

    def run(self):
        clock.now_us += POLL_US
        for buffer, given, end_us in self.queue:
            if bytes(buffer) != given and clock.now_us - POLL_US < end_us:
                print("torn")
        while self.queue and self.queue[0][2] <= clock.now_us:
            print("sent", self.queue.pop(0)[1][4])

    @property
    def pending_write(self):
        self.run()
        return len(self.queue) > 1

    @property
    def writing(self):
        self.run()
        return bool(self.queue) or not self.has_written

    def background_write(self, words, swap):
        if not self.has_dma:
            raise OSError(5)
        while self.pending_write:
            pass
        end_us = (self.queue[-1][2] if self.queue else clock.now_us) + WORD_US * len(words)
        self.queue.append((words, bytes(words), end_us))
        self.has_written, self.silent_us = True, end_us + FIFO_US

    def deinit(self):
        self.run()
        if clock.now_us < self.silent_us:
            print("cut")


class Rp2pio:
    StateMachine = StateMachine


clock = sys.modules["time"] = Clock()
sys.modules["rp2pio"] = Rp2pio

from ledchain import SK6812_PIO  # noqa: E402

print("As fast as they come")
with SK6812_PIO("GP0", 300) as pixels:
    for green in range(1, 6):
        pixels.fill((0, green, 0))
        if green == 1:
            print("show has returned")

print("Before a sleep")
pixels = SK6812_PIO("GP0", 300)
pixels.wait()
pixels.fill((0, 6, 0))
pixels.wait()
StateMachine.latest.deinit()  # a sleep stops its clock

print("The end of code.py")
pixels = SK6812_PIO("GP0", 300)
pixels.fill((0, 7, 0))
atexit.run()
StateMachine.latest.deinit()

print("No DMA channel, and then one")
pixels = SK6812_PIO("GP0", 300)
StateMachine.has_dma = False
for _ in range(2):
    try:
        pixels.deinit()
    except RuntimeError as error:
        print(str(error)[:36])
    StateMachine.has_dma = True

print("Slots of atexit:", len(atexit.slots))
