"""Lays out the frame of a clock-and-data chain with stepped slices, which boards lack."""

_HEADERS = bytes(0xE0 | level for level in range(256))


def spread(frame: bytearray, colors: bytearray, levels: bytearray) -> None:
    """Write each LED's header and three colours after the frame's four start bytes."""
    end = 4 + 4 * len(levels)
    frame[4:end:4] = levels.translate(_HEADERS)
    frame[5:end:4] = colors[0::3]
    frame[6:end:4] = colors[1::3]
    frame[7:end:4] = colors[2::3]
