"""Hands the bytes to the `Wire` that stands for the pin."""


def neopixel_write(output, buffer):
    output.pin.write(buffer)
