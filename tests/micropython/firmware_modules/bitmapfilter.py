"""The firmware's blend. A pixel is RGB565 with its high byte first, and no cell is masked."""

calls = 0
#: A later firmware might cut each cell to its six bits.
cell_mask = 255


def _six_bits(five_bits):
    return 2 * five_bits + five_bits % 2


def blend(dest, first, second, lookup):
    global calls
    calls += 1
    for x in range(dest.width):
        one = first[2 * x] << 8 | first[2 * x + 1]
        two = second[2 * x] << 8 | second[2 * x + 1]
        red = lookup[64 * _six_bits(one >> 11) + _six_bits(two >> 11)] >> 1
        green = lookup[64 * (one >> 5 & 63) + (two >> 5 & 63)] & cell_mask
        blue = lookup[64 * _six_bits(one & 31) + _six_bits(two & 31)] >> 1
        pixel = red << 11 | green << 5 | blue
        dest[2 * x], dest[2 * x + 1] = pixel >> 8 & 255, pixel & 255
