"""Light behind a screen, from HyperHDR, Hyperion or Prismatik, on 60 LEDs with a 2 A supply.

In boot.py, write: import usb_cdc; usb_cdc.enable(console=True, data=True)
"""

import board
import usb_cdc

from ledchain import SK6812_PIO, parts

N = 60  # give the sender the same number
# On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, N, part=parts.WS2812B, max_milliamps=2000)
serial = usb_cdc.data
serial.timeout = 0.5

# A header is a name, the number of LEDs less one, and a check of that number.
NAMES, HEADER_SIZE = (b"Ada", b"Awa", b"AwA"), 6
SIZE = HEADER_SIZE + 3 * N


def header(name, n):
    high, low = divmod(n - 1, 256)
    return name + bytes([high, low, high ^ low ^ 0x55])


def warn_of_another_length(data):
    for name in NAMES:
        found = (name + data.partition(name)[2])[:HEADER_SIZE]
        n = 1 + int.from_bytes(found[3:5], "big")
        if found == header(name, n):
            print(f"The sender has {n} LEDs, and this program has N = {N}")


received, silences = b"", 0
while True:
    more = serial.read(SIZE - len(received))
    received += more
    silences = 0 if more else silences + 1
    if silences == 10:  # the computer has gone to sleep
        pixels.fill(0)
    # After lost bytes, or HyperHDR's extra ones, the last header is where the next frame begins.
    start = max([received.rfind(header(name, N)) for name in NAMES])
    if start < 0:
        warn_of_another_length(received)
    received = received[start:] if start >= 0 else received[1 - HEADER_SIZE :]
    if len(received) == SIZE:
        pixels.set_frame(received[HEADER_SIZE:])
        received = b""
