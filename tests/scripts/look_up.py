"""Chains that are long enough for the fast look-up. Prints each frame."""

from binascii import hexlify

from wire import Wire

from ledchain import LC8822, SK6812

BALANCE = (250, 200, 120)
CHAINS = (
    (SK6812, 1201, {}),  # two blocks
    (SK6812, 257, {"bpp": 4, "white_balance": BALANCE}),
    (SK6812, 101, {"bpp": 4, "white_balance": BALANCE, "dither": 4}),  # this needs two grids
    (SK6812, 101, {"bpp": 4, "white_from_rgb": True}),
    (LC8822, 101, {"hd": True, "white_balance": BALANCE}),
)

for driver, n, options in CHAINS:
    wire = Wire(lambda data: print("frame", hexlify(data)))
    pixels = driver(wire, n, gamma=2.2, **options)
    for brightness in (0.5, 1):
        pixels.brightness = brightness
        pixels[:] = bytes(i * 37 // pixels.bpp % 256 for i in range(n * pixels.bpp))
    if n < 300:
        pixels.white_balance = (250, 120, 250)  # other channels share a table
    if not pixels.dither and driver is SK6812:
        for bits in (2, 0):
            pixels.dither = bits
