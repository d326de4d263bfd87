"""Reads the less usual arguments, and words the refusals. A plain program never loads this."""

import sys

from micropython import const

from ._default_part import SingleWirePart

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._types import Part, PixelOrder

# The pulses of neopixel_write, roughly.
_ZERO_NS = const(300)
_ONE_NS = const(750)
_SLOWEST_BIT_NS = const((1250 + 2500) // 2)  # halfway from its 800 kHz to a part of 400 kHz
_MOST_NRF_BYTES = const(4095)  # its PWM counts a frame's bits in 15 bits


def refusal(name: str, wanted: str, value: object, is_right_kind: bool) -> Exception:
    """The error for a wrong value, or for a value of the wrong kind."""
    return (ValueError if is_right_kind else TypeError)(
        f"{name} must be {wanted}, not {value!r:.80}"
    )


def is_whole(value: object) -> bool:
    return isinstance(value, int) or hasattr(value, "__index__")


def is_number(value: object) -> bool:
    return isinstance(value, (int, float)) or hasattr(value, "__float__")


def wrong_int(name: str, value: object, low: int, high: int) -> Exception:
    return refusal(name, f"a whole number (an int) from {low} to {high}", value, is_whole(value))


def wrong_light(name: str, value: object) -> Exception:
    if name == "gamma":
        wanted = "None or a number from 0.01 to 100, such as 2.2"
        return refusal(name, wanted, value, is_number(value))
    return refusal(name, "a whole number of extra bits from 0 (off) to 4", value, is_whole(value))


def wrong_color(name: str, value: object, is_right_kind: bool) -> Exception:
    wanted = "three numbers from 0 to 255, such as (255, 220, 180), or three fractions"
    if name == "white_from_rgb":
        wanted = "True, or " + wanted
    return refusal(name, wanted, value, is_right_kind)


def no_white(wire_order: str) -> Exception:
    return ValueError(
        f"white_from_rgb needs a white LED, and this chain has only {wire_order}."
        + " Leave it out, or for an RGBW strip give part=parts.SK6812_RGBW"
    )


def dark_white(tint: object) -> Exception:
    return ValueError(
        f"white_from_rgb={tint} would be a white LED that gives no light."
        + " Give True, or the colour that it has, such as (255, 190, 120)"
    )


def wrong_slice(count: int, bpp: int, given: int) -> Exception:
    return ValueError(
        f"this slice takes {count} colours or {count * bpp} flat values,"
        + f" not {given}. To give every LED one colour, use fill()"
    )


def flat_bytes(data: "Any", size: int) -> "bytes | memoryview":
    """The ``size`` values of a frame as a buffer of bytes."""
    if hasattr(data, "dtype"):
        is_bytes = data.dtype in (ord("B"), "uint8")  # as ulab and numpy name it
        if is_bytes:  # ulab's tobytes copies nothing, and is right only for a plain row
            data = (data if data.strides == (1,) else data.flatten()).tobytes()
    else:
        is_bytes = isinstance(data, (bytes, bytearray, memoryview)) and len(bytes(data[:1])) < 2
    if not is_bytes:
        raise TypeError(
            "set_frame takes bytes, a bytearray, a memoryview of bytes or a uint8 array,"
            + f" not this {type(data)}. For other colours, write pixels[:] = colors"
        )
    if len(data) != size:
        raise ValueError(f"set_frame takes n * bpp values, which is {size} here, not {len(data)}")
    return data


def wrong_budget(budget_ma: "Any", n: int, idle_ma: float) -> Exception:
    if not (is_number(budget_ma) and budget_ma >= 0):
        return refusal(
            "max_milliamps", "None or a positive number", budget_ma, is_number(budget_ma)
        )
    return ValueError(
        f"max_milliamps={budget_ma} is too low: a chain of {n} draws {idle_ma:g} mA"
        + " even when dark. Allow more than that, or use fewer LEDs"
    )


def check_part(part: "Part") -> None:
    """Name the field of a user's own part that is wrong."""
    if not isinstance(part.order, str):
        raise refusal("the part's order", "text such as 'GRB'", part.order, False)
    _check_numbers("the part's ", part, ("channel_ma", "idle_ma"))
    if not isinstance(part, SingleWirePart):
        _check_numbers("the part's ", part, ("clock_pulse_ns", "setup_ns"))
        return
    timing = part.timing
    if not hasattr(timing, "reset_us"):
        raise refusal("the part's timing", "a parts.Timing", timing, False)
    times = ("period_ns", "zero_low_ns", "one_low_ns", "max_low_ns", "reset_us")
    _check_numbers("the part's timing.", timing, times)
    for field in ("zero_high_ns", "one_high_ns"):
        window = getattr(timing, field)
        is_sequence = isinstance(window, (tuple, list)) or hasattr(window, "__len__")
        is_pair = is_sequence and len(window) == 2 and all(map(is_number, window))
        if not (is_pair and 0 <= window[0] <= window[1]):
            wanted = "(shortest, longest), such as (200, 400)"
            raise refusal("the part's timing." + field, wanted, window, is_pair)


def check_pulses(part: SingleWirePart, pin: object, size: int) -> None:
    """Refuse what ``neopixel_write`` would send wrongly. A virtual pin may have other pulses."""
    if size > _MOST_NRF_BYTES and "nRF" in sys.platform:
        try:
            bytearray(16 * size)  # as the firmware does for its PWM
        except MemoryError:
            pass  # it then sends in a loop, at any length
        else:
            raise RuntimeError(
                "on an nRF52, SK6812 sends at most 1365 RGB or 1023 RGBW LEDs."
                + " Split the chain, or use SK6812_SPI on a second bus"
            )
    # LEDs tell a 0 from a 1 about halfway between their two windows.
    timing = part.timing
    middle_ns = (timing.zero_high_ns[1] + timing.one_high_ns[0]) / 2
    is_readable = _ZERO_NS < middle_ns < _ONE_NS and timing.period_ns < _SLOWEST_BIT_NS
    if not (is_readable or getattr(pin, "has_own_pulses", False)):
        raise ValueError(
            f"the {part.name} cannot read SK6812's pulses, which are about 300 ns for a 0 and"
            + " 750 ns for a 1. Use SK6812_SPI or SK6812_PIO, which shape them to the part"
        )


def _check_numbers(owner: str, record: object, fields: "tuple[str, ...]") -> None:
    for field in fields:
        value = getattr(record, field)
        if not (is_number(value) and value >= 0):
            raise refusal(owner + field, "one number, 0 or more", value, is_number(value))


def wire_order(part: "Part", bpp: int, given: "PixelOrder") -> str:
    """Check the part, ``bpp`` and ``pixel_order``, and return the order of the channels."""
    check_part(part)
    if not is_whole(bpp) or bpp not in (3, 4):
        raise refusal("bpp", "3 for RGB LEDs or 4 for RGBW LEDs", bpp, is_whole(bpp))
    order, name = given, "the part's order" if given is None else "pixel_order"
    if given is None:
        order = part.order + "W" * (bpp - len(part.order))
    elif isinstance(given, tuple) and all(index in (0, 1, 2, 3) for index in given):
        order = "".join(["RGBW"[index] for index in given])  # neopixel also takes indices
    if not isinstance(order, str):
        raise refusal("pixel_order", "text such as 'GRB'", given, isinstance(given, tuple))
    if not isinstance(part, SingleWirePart):
        if not (_is_order(order, "RGB") or (order[:1] == "P" and _is_order(order, "PRGB"))):
            raise _wrong_order(name, order, "RGB", "R, G and B once each, such as 'BGR'")
        return order[-3:]  # adafruit_dotstar writes the header as a P
    if (bpp == 4 or "W" in part.order) and not _is_order(order, "RGBW"):
        raise _wrong_order(
            name, order, "RGBW", "R, G, B and W once each on RGBW LEDs, such as 'GRBW'"
        )
    channels = "RGBW" if len(order) > 3 else "RGB"
    if not _is_order(order, channels):
        raise _wrong_order(name, order, channels, "R, G, B and perhaps W once each, such as 'GRB'")
    return order


def _is_order(order: str, channels: str) -> bool:
    return sorted(order) == sorted(channels)


def _wrong_order(name: str, order: str, channels: str, wanted: str) -> Exception:
    if _is_order(order.upper(), channels):
        return ValueError(f"{name} takes capitals: write {order.upper()!r}, not {order!r:.80}")
    return ValueError(f"{name} must name {wanted}, not {order!r:.80}")
