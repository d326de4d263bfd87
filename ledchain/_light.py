"""The light: the steps from a chain's colours to the frame that it sends."""

from micropython import const

from ._look_up import LookUp

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ._types import Leds, Settings, Step


def steps_for(leds: "Leds", settings: "Settings", old_steps: "Sequence[Step]") -> "list[Step]":
    """The steps that the settings need, in order. Old ones that still serve are kept."""
    old = {type(step): step for step in old_steps}
    _, n, order, _ = leds
    stored_order = order.replace("W", "") if "white_from_rgb" in settings else order
    steps: "list[Step]" = []
    bits = settings.get("dither", 0)
    if bits:
        from ._depth import Dither, FineLimit
    if "hd" in settings:  # one step, since each LED's level is chosen with the limit and rounding
        if bits:
            raise ValueError(
                f"dither={bits} cannot be used with hd=True, which gives finer steps already."
                + " Leave one of them out"
            )
        from ._depth import Hd

        return [old.get(Hd) or Hd(leds)]

    if bits != getattr(old.get(LookUp), "bits", 0):
        old = {}  # their frames have another depth

    # Look up.
    if bits or "gamma" in settings or "white_balance" in settings:
        steps.append(old.get(LookUp) or LookUp(n, stored_order, bits))
    # Take the white.
    if "white_from_rgb" in settings:
        from ._white import White

        steps.append(old.get(White) or White(n, order, bits, settings["white_from_rgb"]))
    # Limit.
    if "max_milliamps" in settings:
        from ._limit import Limit

        if bits:
            steps.append(old.get(FineLimit) or FineLimit(leds, bits))
        else:
            last_frame = steps[-1].frame
            assert isinstance(last_frame, bytearray)  # only dithering has a frame of words
            steps.append(old.get(Limit) or Limit(leds, last_frame))
    # Round. With no dithering, the look-up has done that.
    if bits:
        steps.append(old.get(Dither) or Dither(n * len(order), len(stored_order), bits))
    return steps


def checked_setting(name: str, value: "Any") -> object:
    """The value in the form that the steps take and the chain reports."""
    if name == "hd" or (name == "white_from_rgb" and value is True):
        return value
    if name in ("white_balance", "white_from_rgb"):
        return _checked_color(name, value)
    if name == "gamma" and _is_number(value) and 0.01 <= value <= 100:
        return float(value)
    is_whole = isinstance(value, int) or hasattr(value, "__index__")
    if name == "dither" and is_whole and 0 <= value <= 4:
        return int(value)
    from ._arguments import wrong_light

    raise wrong_light(name, value)


def _checked_color(name: str, value: "Any") -> "tuple[float, ...]":
    is_sequence = isinstance(value, (tuple, list)) or hasattr(value, "__len__")
    is_right_kind = is_sequence and all(map(_is_number, value))
    if is_right_kind and len(value) == 3 and all(0 <= channel <= 255 for channel in value):
        # Small values stay as given, so that (1.5, 1, 1) does not become fractions.
        return tuple(map(float, value) if max(value) < 2 else map(int, value))
    from ._arguments import wrong_color

    raise wrong_color(name, value, is_right_kind)


def _is_number(value: object) -> bool:
    return isinstance(value, (int, float)) or hasattr(value, "__float__")
