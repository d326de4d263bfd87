"""Reads the less usual arguments, and words the refusals. A plain program never loads this."""

from micropython import const

from ._default_part import SingleWirePart

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._types import Part, PixelOrder


def refusal(name: str, wanted: str, value: object, is_right_kind: bool) -> Exception:
    """The error for a wrong value, or for a value of the wrong kind."""
    return (ValueError if is_right_kind else TypeError)(f"{name} must be {wanted}, not {value!r}")


def is_whole(value: object) -> bool:
    return isinstance(value, int) or hasattr(value, "__index__")


def wrong_int(name: str, value: object, low: int, high: int) -> Exception:
    return refusal(name, f"a whole number (an int) from {low} to {high}", value, is_whole(value))


def wrong_budget(budget_ma: "Any", is_number: bool, n: int, idle_ma: float) -> Exception:
    if not (is_number and budget_ma >= 0):
        return refusal("max_milliamps", "None or a positive number", budget_ma, is_number)
    return ValueError(
        f"max_milliamps={budget_ma} is too low: a chain of {n} draws {idle_ma:g} mA"
        + " even when dark. Allow more than that, or use fewer LEDs"
    )


def wire_order(part: "Part", bpp: int, given: "PixelOrder") -> str:
    """Check ``bpp`` and ``pixel_order``, and return the order of the channels."""
    if not is_whole(bpp) or bpp not in (3, 4):
        raise refusal("bpp", "3 for RGB LEDs or 4 for RGBW LEDs", bpp, is_whole(bpp))
    order = given
    if given is None:
        order = part.order + "W" * (bpp - len(part.order))
    elif isinstance(given, tuple) and all(index in (0, 1, 2, 3) for index in given):
        order = "".join(["RGBW"[index] for index in given])  # neopixel also takes indices
    if not isinstance(order, str):
        raise refusal("pixel_order", "text such as 'GRB'", given, isinstance(given, tuple))
    if not isinstance(part, SingleWirePart):
        if not (_is_order(order, "RGB") or (order[:1] == "P" and _is_order(order, "PRGB"))):
            raise _wrong_order(order, "RGB", "R, G and B once each, such as 'BGR'")
        return order[-3:]  # adafruit_dotstar writes the header as a P
    if (bpp == 4 or "W" in part.order) and not _is_order(order, "RGBW"):
        raise _wrong_order(order, "RGBW", "R, G, B and W once each when bpp=4, such as 'GRBW'")
    channels = "RGBW" if len(order) > 3 else "RGB"
    if not _is_order(order, channels):
        raise _wrong_order(order, channels, "R, G, B and perhaps W once each, such as 'GRB'")
    return order


def _is_order(order: str, channels: str) -> bool:
    return sorted(order) == sorted(channels)


def _wrong_order(order: str, channels: str, wanted: str) -> Exception:
    if _is_order(order.upper(), channels):
        return ValueError(f"pixel_order takes capitals: write {order.upper()!r}, not {order!r}")
    return ValueError(f"pixel_order must name {wanted}, not {order!r}")
