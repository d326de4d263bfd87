"""Three effects that fade into each other, on a 16 x 16 panel with a 2 A supply."""

import board

from ledchain import SK6812_PIO, parts
from ledchain_canvas import FIRE, OCEAN, RAINBOW, Canvas, grid
from ledchain_canvas.formulas import ANGLE, RADIUS, TIME, X, Y, noise, wave

# On a Pi, import SK6812_SPI and write SK6812_SPI(board.SPI(), ...). On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 256, part=parts.WS2812B, gamma=2.2, max_milliamps=2000)
canvas = Canvas(pixels, grid(16, 16, zigzag=True))

effects = [
    (ANGLE + RADIUS - TIME / 2, RAINBOW),
    (noise(X * 4, Y * 2 + TIME * 2, TIME) * 0.8 + Y - 0.7, FIRE),
    (wave(RADIUS * 2 - TIME / 2), OCEAN),
]
while True:
    for k, effect in enumerate(effects):
        for frame in canvas.frames(per_second=30, seconds=4):
            if frame < 30:  # the first second
                canvas.paint(*effects[k - 1])
            canvas.paint(*effect, opacity=min(frame / 30, 1))
