"""Says what to do about a wrong name, part or pin. A board loads this only when it must."""

from micropython import const

from ._clocked_parts import ClockedPart
from ._default_part import SingleWirePart
from ._runtime import cpython

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Spi

_FREE_THE_PIN = "or deinit() whatever is in the way"

#: Each line is a part, and the words that lead to it. The first line that fits is taken.
SOLD_AS = """WS2814 WRGB
SK6812_RGBW RGBW GRBW
WS2811_400KHZ 400K
WS2811 SM16703 GS1903
WS2813
WS2815 GS8208
WS2812B WS2812 NEOPIXEL
APA102 DOTSTAR
SK9822
LC8822_2020 LC8822
SK6805_MINI_E
SK6805_SIDE_A
SK6805_EC20
SK6805_EC3210F
SK6812_MINI_E MINIE
SK6812_SIDE_A
SK6812_EC20
SK6812_EC3210F
SK6812_5050"""


class _UnknownPart:
    """A message that is worded only when it is read, since a board's ``dir`` tries 2,000 names."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __str__(self) -> str:
        problem, constant = f"ledchain.parts has no {self._name!r}", constant_for(self._name)
        if constant:
            return f"{problem}. Write parts.{constant}"
        return f"{problem}. Choose from {choices_for(self._name)}"


def unknown_part(name: str) -> Exception:
    message = _UnknownPart(name)
    if cpython:
        return cpython.for_import_statement(AttributeError(str(message)))
    return AttributeError(message)


def unknown_name(name: str) -> Exception:
    error = AttributeError(
        f"ledchain has no {name!r}. Its drivers are SK6812, SK6812_SPI, SK6812_PIO and"
        + " LC8822, the kinds of LED are in ledchain.parts, and Canvas is in ledchain_canvas"
    )
    return cpython.for_import_statement(error) if cpython else error


def wrong_part(chain: object, part: object, part_type: type) -> Exception:
    driver_name = repr(type(chain))[:-2].replace("'", ".").split(".")[-1]  # a board has no __name__
    if part_type is ClockedPart:
        needs = f"{driver_name} needs a clock-and-data part, such as parts.LC8822_2020"
    else:
        needs = f"{driver_name} needs a single-wire part, such as parts.WS2812B"
    if isinstance(part, ClockedPart):
        return TypeError(f"{needs}. For the {part.name}, use LC8822")
    if isinstance(part, SingleWirePart):
        return TypeError(f"{needs}. For the {part.name}, use SK6812 or SK6812_SPI")
    if isinstance(part, str):
        constant = constant_for(part) or "NAME, with one of " + choices_for(part)
        return TypeError(
            f"part must be a part, not the text {part!r:.80}."
            + f" Write 'from ledchain import parts', then part=parts.{constant}"
        )
    return TypeError(f"{needs}, not {part!r:.80}")


def constant_for(text: str) -> "str | None":
    """The name in ``parts`` of the part that drives what a text names."""
    letters = _letters(text)
    for line in SOLD_AS.split("\n"):
        if any(_letters(word) in letters for word in line.split()):
            return line.split()[0]
    return None


def choices_for(text: str) -> str:
    """The parts of the family that a text names, such as SK6812, or else all of them."""
    constants = sorted([line.split()[0] for line in SOLD_AS.split("\n")])
    return ", ".join([each for each in constants if _letters(text)[:6] in each] or constants)


def _letters(name: str) -> str:
    return "".join([letter for letter in name.upper() if letter not in "-_ "])


def cannot_open_pin(error: Exception) -> Exception:
    if isinstance(error, (AttributeError, TypeError)):
        return TypeError(
            "pin must be one of the board's pins, such as board.GP0 on a Pico"
            + f" or board.D18 on a Pi ({error})"
        )
    if isinstance(error, ValueError):
        return ValueError(f"{error}. Choose another pin, {_FREE_THE_PIN}")
    if cpython:
        return cpython.explain_pin_failure(error)
    return RuntimeError(
        f"SK6812 needs neopixel_write, which fails here ({error}). Use SK6812_SPI instead"
    )


def cannot_start_pio(error: Exception, strands: int) -> Exception:
    if isinstance(error, TypeError):
        return cannot_open_pin(error)
    if isinstance(error, ValueError):
        pins = "a free pin" if strands == 1 else f"the first of {strands} free GPIOs in a row"
        return ValueError(f"{error}. Choose {pins}, {_FREE_THE_PIN}")
    return RuntimeError(
        f"SK6812_PIO found no room in the PIO ({error}). Drive up to 8 chains from one state"
        + " machine with strands=, deinit() another user of PIO, or use SK6812_SPI."
        + " SK6812 needs a free state machine too"
    )


def not_a_bus(spi: object) -> Exception:
    return TypeError(
        f"spi must be an SPI bus, not {spi!r:.80}. Use board.SPI(),"
        + " or on a Pico busio.SPI(board.GP2, MOSI=board.GP3)"
    )


def not_one_led() -> Exception:
    return TypeError("get_current takes the index of one LED, not a slice")


def cannot_write(spi: "Spi", error: OSError) -> Exception:
    if hasattr(spi, "frequency"):  # which bitbangio's bus lacks
        return error
    return RuntimeError(
        f"the bus cannot write ({error}), as bitbangio.SPI cannot from CircuitPython 10.1 on."
        + " Use the library adafruit_bitbangio, or busio.SPI"
    )


def bus_stays_locked(spi: "Spi") -> Exception:
    try:
        spi.write(b"")
    except ValueError:  # a deinitialized bus never gives its lock either
        return RuntimeError("the SPI bus was deinitialized. Make a new bus, and a new chain on it")
    except RuntimeError:
        pass
    return RuntimeError(
        "the SPI bus stayed locked for a second. Whatever called try_lock() must unlock() it"
    )


def clock_too_fast(part: ClockedPart, asked_hz: int, real_hz: int, max_hz: int) -> Exception:
    return RuntimeError(
        f"this bus rounds baudrate={asked_hz} up to {real_hz} Hz, and the {part.name}"
        + f" takes at most {max_hz} Hz. Give a lower baudrate"
    )


def no_rate_fits(part: SingleWirePart, baudrate: "int | None", real_hz: "int | None") -> Exception:
    if real_hz is None:
        return RuntimeError(
            "SK6812_SPI needs a bus with an exact clock, and this one has no frequency."
            + " Use busio.SPI, not bitbangio.SPI"
        )
    problem = f"the bus cannot make the {part.name}'s pulses at {real_hz} Hz"
    if baudrate is None:
        return RuntimeError(problem + ", or at any other rate tried. Use another bus, or SK6812")
    return ValueError(problem + f": leave baudrate={baudrate} out, and the driver finds a rate")
