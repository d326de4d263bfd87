"""The firmware's Bitmap and Palette."""


def Bitmap(width, height, value_count):
    if width > 32767:
        raise ValueError("width must be 0-32767")
    return (_WholeBytes if value_count > 16 else _Packed)(width, height, value_count)


class _WholeBytes(bytearray):
    """A buffer whose rows are padded to whole words. Unlike the firmware's, its items are bytes."""

    def __init__(self, width, height, value_count):
        bits = 16 if value_count > 256 else 8
        super().__init__(4 * -(-width * bits // 32) * height)
        self.width, self.height, self.bits_per_value = width, height, bits

    def fill(self, value):
        for x in range(self.width):
            self[2 * x], self[2 * x + 1] = value & 255, value >> 8

    def set_pixel(self, x, y, value):
        size = self.bits_per_value // 8
        for k in range(size):
            self[y * (len(self) // self.height) + size * x + k] = value >> 8 * k & 255

    def dirty(self):
        pass


class _Packed:
    bits_per_value = 4

    def __init__(self, width, height, value_count):
        self._values = [0] * (width * height)
        self.width, self.height = width, height

    def set_pixel(self, x, y, value):
        self._values[y * self.width + x] = value

    def __getitem__(self, index):
        return self._values[index]

    def dirty(self):
        pass


class Palette(list):
    def __init__(self, count):
        super().__init__([0] * count)
        self._transparent = set()

    def make_transparent(self, index):
        self._transparent.add(index)

    def is_transparent(self, index):
        return index in self._transparent
