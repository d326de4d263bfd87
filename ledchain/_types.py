"""The seams: what each runtime must provide. Only type checkers and editors import this.

mypy holds the plain, ulab and CPython versions to these where a module chooses among them. They
have a file of their own, because a board that compiles a module keeps every name in it.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable, Sequence
    from typing import Any, Literal, Protocol, TypedDict

    from digitalio import DigitalInOut
    from typing_extensions import Self, TypeAlias

    from ._clocked_parts import ClockedPart
    from ._default_part import SingleWirePart

    Part: TypeAlias = "SingleWirePart | ClockedPart"
    PixelOrder: TypeAlias = "str | tuple[int, ...] | None"
    WhiteFromRgb: TypeAlias = "bool | Sequence[float]"

    class ByteArray(Protocol):
        """An array of ulab or numpy."""

        def __len__(self) -> int: ...

        def tobytes(self) -> bytes: ...

    FlatColors: TypeAlias = "bytes | bytearray | memoryview | ByteArray"
    #: 256 bytes, or 256 words of 16 bits with the low byte first.
    Table: TypeAlias = "bytes | array[int]"

    #: The channels of each LED in the wire's order: bytes, or words that have bits of fraction.
    Frame: TypeAlias = "bytearray | array[int]"
    #: The part, the number of LEDs, the order on the wire, and each LED's current level, if any.
    Leds: TypeAlias = "tuple[Part, int, str, bytearray | None]"

    class Settings(TypedDict, total=False):
        """The brightness, and the settings of the light that are switched on."""

        brightness: float
        gamma: float
        white_balance: "tuple[float, ...]"
        max_milliamps: float
        dither: int
        hd: bool
        white_from_rgb: "bool | tuple[float, ...]"

    class Step(Protocol):
        """A step of the light. It allocates when it is made or prepared, and not in a frame.

        A frame may be cut short anywhere, so what a step keeps of it must change in one statement.
        """

        #: Whether it applies the brightness itself. Such a step comes first, and is given the
        #: colours undimmed, so that each value is rounded only once.
        dims: bool

        @property
        def frame(self) -> Frame:
            """A buffer that it owns."""

        def prepare(self, settings: Settings) -> None:
            """Allocate what these settings need, or refuse them."""

        def apply(self, frame: Frame, settings: Settings) -> Frame:
            """The first step is given the chain's own colours, and leaves them as they are."""

    class WholeFrames(Protocol):
        def write(self, data: "bytes | memoryview", chain: "Native") -> bool: ...

        def prepare_to_dim(self, brightness: float) -> None: ...

        def dimmed(self, colors: bytearray, brightness: float) -> bytearray: ...

    class Native(Protocol):
        """A chain on the firmware's PixelBuf, as ``_native_store`` sees it."""

        auto_write: bool
        byteorder: str
        _has_dimmed: bool
        _native_brightness: float
        _ulab_store: "WholeFrames | Literal[False] | None"

        def __len__(self) -> int: ...

        def __getitem__(self, index: int) -> "tuple[int, ...]": ...

        def __setitem__(self, index: slice, data: object) -> None: ...

        def show(self) -> None: ...

        def _start_afresh(self) -> None: ...

    # The ways onto the wire.

    class MachineOptions(TypedDict):
        """Arguments of ``rp2pio.StateMachine``."""

        first_out_pin: "Pin"
        out_pin_count: int
        auto_pull: bool
        pull_threshold: int
        out_shift_right: bool
        user_interruptible: bool

    class Port(Protocol):
        """On CPython, a port whose wire is shared may also have the wire's ``turns``."""

        def open(self) -> None:
            """Claim what the port needs, unless it has it already."""

        def wait(self) -> None:
            """Return when the last frame and its reset have left the pins."""

        def deinit(self) -> None:
            """Let the last frame end, and free what was claimed."""

    class PinPort(Port, Protocol):
        #: The claimed pin, while it is open.
        output: "DigitalInOut | None"
        #: The last frame sent.
        buffer: bytearray

        def write(self, colors: bytearray) -> None:
            """Send a frame, at least a reset after the last one."""

    class BusPort(Port, Protocol):
        def read_rate_hz(self) -> "int | None":
            """The clock rate that the bus reports, if it reports one."""

        def send(self, encode: "Callable[[bytearray], bytearray]", colors: bytearray) -> None:
            """Write ``encode(colors)``, which is called only once the bus is ours."""

    class PioPort(Port, Protocol):
        system_hz: int

        def real_rate_hz(self, asked_hz: int) -> int:
            """The rate that the clock divider gives, or 0 if it has none."""

        def load(self, program: "array[int]", asked_hz: int, bit_ns: int, reset_us: int) -> None:
            """Take the program that ``open`` will run."""

        def free_buffer(self) -> bytearray:
            """The buffer for the next frame. This waits while the last frame has not yet begun."""

        def transpose(self, strands_in_turn: bytearray, output: memoryview, strands: int) -> None:
            """Make one byte for each bit's time, in which strand k is bit k."""

        def send_buffer(self) -> None:
            """Send the free buffer in the background."""

    class Encoder(Protocol):
        def encode(self, colors: bytearray) -> bytearray:
            """The bytes for the bus, always in the same buffer."""

    # The arithmetic that the light is written on. On a board, none of it allocates a frame.

    class Channels(Protocol):
        """The bytes of one frame, one for each channel of each LED."""

        def load(self, levels: "bytearray | None") -> int:
            """The sum of level x value over every channel. With no levels, each is 1."""

        def scale(self, factor: int, offset: int) -> None:
            """Make each value ``(value * factor + offset) >> 8``."""

    class Words(Protocol):
        """A row of numbers from 0 to 65,535. Each operation changes all of them, in place.

        ``start`` and ``step`` pick one channel of a frame, as in ``frame[start::step]``.
        """

        def read(self, frame: "Frame", start: int = 0, step: int = 1) -> None: ...

        def copy(self, other: Self) -> None: ...

        def fill(self, number: int) -> None: ...

        def write(self, frame: "Frame", start: int = 0, step: int = 1) -> None:
            """Store the numbers. For a bytearray, they must be under 256."""

        def carry(self, frame: bytearray) -> None:
            """Store each number's whole 256s, and keep the remainder."""

        def add(self, other: "Self | int") -> None: ...

        def subtract(self, other: Self) -> None: ...

        def scale(self, factor: "Self | int", divisor: "Self | int" = 1, shift: int = 0) -> None:
            """Make each number ``(number * factor >> shift) // divisor``.

            A product must be under 2**23. With a row of divisors, each must be under 256, and so
            must each result.
            """

        def lower_to(self, other: Self) -> None:
            """Keep the smaller of each two numbers, which must be under 2**15."""

        def total(self) -> int: ...

    class Curve(Protocol):
        def table(self, typecode: str, full: int, brightness: float, offset: float) -> Table:
            """``light * full * brightness + offset`` for each value, rounded down to "B" or "H"."""

    #: Any object with the interface of ``busio.SPI``, and any of a board's pins.
    Spi: TypeAlias = Any
    Pin: TypeAlias = Any
