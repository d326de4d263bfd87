"""Time and heap on real CircuitPython firmware, in an emulated RP2040 and SAMD21."""

from pathlib import Path

from tests.firmware import emulator, samd21

_PEERS = ["neopixel", "neopixel_spi", "adafruit_dotstar", "adafruit_neopxl8", "adafruit_pioasm"]
# For each class: its port, then Adafruit's module and chain.
_CLASSES = {
    "SK6812": ("board.GP0", "neopixel", "NeoPixel(board.GP0, 60"),
    "SK6812_PIO": ("board.GP0", "adafruit_neopxl8", "NeoPxl8(board.GP0, 60, num_strands=1"),
    "SK6812_SPI": ("spi", "neopixel_spi", "NeoPixel_SPI(spi, 60"),
    "LC8822": ("spi", "adafruit_dotstar", "DotStar(board.GP2, board.GP3, 60"),
}


def frame_times():
    """Milliseconds to set each of 300 LEDs and show, and as a multiple of Adafruit's driver."""
    yield "", *_CLASSES
    program = Path(__file__).with_name("on_board.py").read_text()
    times_ms = {}
    for line in emulator.run(program, libraries=_PEERS).lines:
        if line.count(";") == 2:
            row, column, time_ms = line.split(";")
            times_ms.setdefault(row, {})[column] = float(time_ms)

    def cell(row, name):
        if name not in times_ms[row]:
            return ""
        ratio = times_ms[row][name] / times_ms["Adafruit's"][name]
        return f"{times_ms[row][name]:.1f}" + ("" if "8 x" in row else f" = {ratio:.2f}x")

    for row in times_ms:
        yield row, *(cell(row, name) for name in _CLASSES)


def heap():
    """Kilobytes of heap for 60 LEDs, with the imports."""
    yield "", *_CLASSES

    def kilobytes(imports, chain):
        return f"{emulator.heap_bytes(imports, chain + ', brightness=0.5)', _PEERS) / 1024:.1f}"

    peers = [(f"import {module}", f"{module}.{chain}") for _, module, chain in _CLASSES.values()]
    yield "Adafruit's", *(kilobytes(*peer) for peer in peers)
    for row, light in ("ledchain", ""), ("gamma, limit", ", gamma=2.2, max_milliamps=200"):
        chains = [
            (f"from ledchain import {name}", f"{name}({port}, 60{light}")
            for name, (port, *_) in _CLASSES.items()
        ]
        yield row, *(kilobytes(*chain) for chain in chains)


def smallest_boards():
    """Bytes of heap that are left on a SAMD21, with 8 LEDs and a named part."""
    yield "Chain", "In code.py", "In a module"

    def left(driver, options, in_module):
        try:
            return samd21.light_up(driver, options, in_module=in_module).lines[-1]
        except MemoryError:
            return "does not fit"

    for driver, options in (
        ("SK6812", "part=parts.WS2812B"),
        ("SK6812", "part=parts.SK6812_EC20"),
        ("SK6812", "part=parts.WS2812B, max_milliamps=100"),
        ("SK6812", "part=parts.WS2812B, gamma=2.2"),
        ("LC8822", "part=parts.APA102"),
        ("SK6812_SPI", "part=parts.WS2812B"),
    ):
        yield f"{driver}, {options}", *(left(driver, options, way) for way in (False, True))
    yield "Free on the drive, with a code.py", samd21.run("pass").free_drive_bytes, ""
