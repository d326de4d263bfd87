"""The firmware's PixelBuf. It dims its own buffer, and sends past an overridden show().

That buffer is its only store until the brightness first leaves 1.
"""


class PixelBuf:
    def __init__(self, size, *, byteorder, auto_write=False):
        self.__stored = self.__dimmed = bytearray(size * len(byteorder))
        self.auto_write = auto_write
        self.byteorder, self.bpp = byteorder, len(byteorder)
        self.__places = [byteorder.index(channel) for channel in "RGBW"[: self.bpp]]
        self.__brightness, self.__scale = 1.0, 256

    @property
    def brightness(self):
        return self.__brightness

    @brightness.setter
    def brightness(self, value):
        self.__brightness = min(max(float(value), 0), 1)
        if int(self.__brightness * 256) != self.__scale:
            self.__scale = int(self.__brightness * 256)
            if self.__stored is self.__dimmed and self.__scale < 256:
                self.__stored = bytearray(self.__dimmed)
            self.__changed()

    def __len__(self):
        return len(self.__stored) // self.bpp

    def __getitem__(self, index):
        leds = range(len(self))[index]
        if isinstance(index, slice):
            return tuple(self[led] for led in leds)
        return tuple(self.__stored[leds * self.bpp + place] for place in self.__places)

    def __setitem__(self, index, value):
        if isinstance(index, slice):
            leds = range(*index.indices(len(self)))
            if len(value) != len(leds):
                value = [value[at : at + self.bpp] for at in range(0, len(value), self.bpp)]
            self.__store(zip(leds, value))
        else:
            self.__store([(range(len(self))[index], value)])

    def fill(self, color):
        self.__store((led, color) for led in range(len(self)))

    def show(self):
        self._transmit(self.__dimmed)

    def __store(self, changes):
        for led, color in changes:
            if isinstance(color, int):
                color = color >> 16, color >> 8, color
            color = [int(value) & 255 for value in color]
            if len(color) < self.bpp:
                color = [0, 0, 0, color[0]] if min(color) == max(color) else color + [0]
            for place, value in zip(self.__places, color):
                self.__stored[led * self.bpp + place] = value
        self.__changed()

    def __changed(self):
        for i in range(0 if self.__stored is self.__dimmed else len(self.__stored)):
            self.__dimmed[i] = self.__stored[i] * self.__scale >> 8
        if self.auto_write:
            self._transmit(self.__dimmed)
