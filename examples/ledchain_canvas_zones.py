"""Two zones of one strip of 32 LEDs: waves on the left, and a level meter on the right."""

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import FIRE, OCEAN, Canvas
from ledchain_canvas.formulas import TIME, X, noise, wave

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 32, part=parts.WS2812B, gamma=2.2, max_milliamps=400)
canvas = Canvas(pixels)
sea, meter = canvas.view(0, 0, 20), canvas.view(20, 0, 12)

waves = noise(X * 5, TIME)
colors, bar = 0.4 + X / 2, (wave(TIME / 1.3) - X) * 12
for _ in canvas.frames():
    sea.paint(waves, OCEAN)
    meter.paint(colors, FIRE, brightness=bar)
