"""Says what to do about a mistake in a formula. A board loads this only when it must."""

from .._errors import quoted
from .._numbers import is_number


def not_a_value(value: object) -> Exception:
    if is_number(value):
        return ValueError(f"a formula takes only finite numbers, not {value}")
    advice = ". For a place, write distance(*place)" if isinstance(value, (tuple, list)) else ""
    return TypeError(
        f"a formula is made of numbers and other formulas, not {quoted(value)}{advice}"
    )


def compared() -> Exception:
    return TypeError(
        "a formula has a value for each pixel, so if, <, ==, min and max cannot decide on it."
        + " Use clamp: clamp((X - 0.5) * 100) is 1 where X is over 0.5, and 0 where it is under"
    )


def taken_for_a_number() -> Exception:
    return TypeError(
        "a formula has a value for each pixel, so math, int and round cannot take it."
        + " For a sine, use wave(), in which 1 is a whole turn. TIME.milliseconds and a Knob's"
        + " value are plain numbers"
    )


def no_such_operator() -> Exception:
    return TypeError(
        "a formula has +, - and * with anything, and /, % and ** with a number on the right."
        + " For f // 1, write f - f % 1"
    )


def divided_by_zero(number: object) -> Exception:
    return ZeroDivisionError(
        f"a formula's numbers count to four decimals, so {number} is 0, and it cannot divide"
    )


def wrong_power(power: object) -> Exception:
    return (ValueError if is_number(power) else TypeError)(
        "a formula's power must be a whole number from 1 to 100, such as f ** 2,"
        + f" not {quoted(power)}"
    )


def endless() -> Exception:
    return ValueError(
        "TIME grows without end, so it cannot go into a product, a power or abs() as it is."
        + " Write wave(TIME / 4) to go to and fro, or TIME / 4 % 1 to start again"
    )


def too_steep() -> Exception:
    return ValueError(
        "a moving part of this formula differs by more than 126 from pixel to pixel."
        + " Use smaller numbers, or put it inside wave() or % 1"
    )


def too_deep() -> Exception:
    return ValueError(
        "this formula has more functions inside each other than a board has room for."
        + " Use fewer, or paint it in layers with mode='add' or mode='multiply'"
    )


def not_one_point() -> Exception:
    return TypeError(
        "distance takes one point for all pixels: numbers, Knobs, or formulas of TIME."
        + " For the distance to a line, write abs(X - 0.5)"
    )


def wrong_knob(value: object) -> Exception:
    return (ValueError if is_number(value) else TypeError)(
        f"a Knob's value must be a number from 0 to 1, not {quoted(value)}"
    )


def wrong_time(value: object) -> Exception:
    return (ValueError if isinstance(value, int) else TypeError)(
        "TIME.milliseconds must be an int from 0 on to hold it, or None to run,"
        + f" not {quoted(value)}"
    )


def moving_stretch() -> Exception:
    return TypeError(
        "stretch's x and y cannot change with TIME or a Knob. Move what is in the source instead"
    )


PLANNED_ANEW = (
    "a new formula is being planned for each frame, which is slow. Write it once, before the loop,"
    + " with TIME or a Knob for the number that changes"
)
