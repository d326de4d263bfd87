"""The firmware's Bitmap, for 16 bits a pixel. A row is padded to whole words."""


class Bitmap(bytearray):
    def __init__(self, width, height, value_count):
        if width > 32767:
            raise ValueError("width must be 0-32767")
        super().__init__(4 * -(-width // 2) * height)
        self.width = width

    def fill(self, value):
        for x in range(self.width):
            self[2 * x], self[2 * x + 1] = value & 255, value >> 8
