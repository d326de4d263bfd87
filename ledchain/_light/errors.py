"""Why a setting of the light is refused. Loaded only then."""

from .._arguments import refusal

if False:
    from typing import Any

    from .power import Power


def wrong_gamma(gamma: object, is_number: bool) -> Exception:
    return refusal("gamma", "None or a number from 0.01 to 100, such as 2.2", gamma, is_number)


def wrong_balance(balance: object, has_numbers: bool) -> Exception:
    wanted = "three numbers from 0 to 255, such as (255, 220, 180), or three fractions"
    return refusal("white_balance", wanted, balance, has_numbers)


def wrong_budget(budget_ma: "Any", is_number: bool, power: "Power") -> Exception:
    if not (is_number and budget_ma >= 0):
        return refusal("max_milliamps", "None or a positive number", budget_ma, is_number)
    return ValueError(
        f"max_milliamps={budget_ma} is too low: a chain of {power.n} draws {power.idle_ma:g} mA"
        + " even when dark. Allow more than that, or use fewer LEDs"
    )


def wrong_dither(bits: "Any", is_whole: bool) -> Exception:
    if not (is_whole and 0 <= bits <= 4):
        return refusal("dither", "a whole number of extra bits from 0 (off) to 4", bits, is_whole)
    return ValueError(
        f"dither={bits} cannot be used with hd=True, which gives finer steps already."
        + " Leave one of them out"
    )
