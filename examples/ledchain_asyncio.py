"""A lamp that fades on and off at the press of a button from GP2 to ground."""

import asyncio

import board
import keypad

from ledchain import SK6812_PIO, parts

# On an ESP32, use SK6812.
pixels = SK6812_PIO(board.GP0, 8, part=parts.WS2812B, gamma=2.2, max_milliamps=400)
pixels.fill((255, 160, 60))
switched = asyncio.Event()


async def watch_button():
    with keypad.Keys([board.GP2], value_when_pressed=False) as keys:
        while True:
            event = keys.events.get()
            if event and event.pressed:
                switched.set()
            await asyncio.sleep(0.01)


async def fade():
    level, step = 25, 1
    while True:
        if switched.is_set():
            switched.clear()
            step = -step
        if 0 <= level + step <= 25:
            level += step
            pixels.brightness = (level / 25) ** 2
        await asyncio.sleep(0.02)


async def main():
    await asyncio.gather(watch_button(), fade())


asyncio.run(main())
