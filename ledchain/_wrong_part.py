"""Says what to write in place of a wrong ``part``. Loaded only then."""

import ledchain.parts as parts

from .parts import ClockedPart, SingleWirePart


def wrong_part(driver_name: str, part: object, part_type: type) -> Exception:
    if part_type is ClockedPart:
        needs = f"{driver_name} needs a clock-and-data part, such as parts.LC8822_2020"
    else:
        needs = f"{driver_name} needs a single-wire part, such as parts.SK6812_MINI_E"
    if isinstance(part, ClockedPart):
        return TypeError(f"{needs}. For the {part.name}, use LC8822")
    if isinstance(part, SingleWirePart):
        return TypeError(f"{needs}. For the {part.name}, use SK6812 or SK6812_SPI")
    constant = isinstance(part, str) and _constant_for(part)
    if constant:
        return TypeError(
            f"part must be a part, not the text {part!r}."
            + f" Write 'from ledchain import parts', then part=parts.{constant}"
        )
    return TypeError(f"{needs}, not {part!r}")


def _constant_for(text: str) -> "str | None":
    """The name in ``parts`` of the part that a text means."""
    for constant in dir(parts):
        part = getattr(parts, constant)
        is_part = isinstance(part, (SingleWirePart, ClockedPart))
        if is_part and _letters(text) in (_letters(constant), _letters(part.name)):
            return constant
    return None


def _letters(name: str) -> str:
    return "".join([letter for letter in name.upper() if letter not in "-_ "])
