"""The light's settings, checked."""

if False:
    from typing import Any

    from .power import Power

_NAMES = ("gamma", "white_balance", "max_milliamps", "dither", "hd")


class Settings:
    """Never changed once made, so a frame sees one set of them. ``None`` is off."""

    def __init__(
        self,
        power: "Power",
        gamma: "Any" = None,
        white_balance: "Any" = None,
        max_milliamps: "Any" = None,
        dither: "Any" = None,
        hd: "bool | None" = None,
    ) -> None:
        self.power = power
        if gamma is not None:
            if not (_is_number(gamma) and 0.01 <= gamma <= 100):
                raise _errors().wrong_gamma(gamma, _is_number(gamma))
            gamma = float(gamma)
        self.gamma: "float | None" = gamma
        self.white_balance = None if white_balance is None else _checked_balance(white_balance)
        #: What full red, green, blue and white are sent as.
        self.whites = _whites_of(self.white_balance or (255, 255, 255))
        self.max_milliamps = max_milliamps
        self.max_load: "int | None" = None
        if max_milliamps is not None:
            if not (_is_number(max_milliamps) and max_milliamps >= power.idle_ma):
                raise _errors().wrong_budget(max_milliamps, _is_number(max_milliamps), power)
            self.max_load = power.load_within(float(max_milliamps))
        self.dither = 0 if dither is None else _checked_dither(dither, hd)
        self.hd = hd
        #: Whether the colours go through a table, and not only through the limit.
        self.has_curve = bool(gamma or self.white_balance or self.dither or hd)

    def changed(self, changes: "dict[str, Any]") -> "Settings":
        """These settings, with new values for some."""
        values = {name: changes.get(name, getattr(self, name)) for name in _NAMES}
        return Settings(self.power, **values)


def _is_number(value: object) -> bool:
    return isinstance(value, (int, float)) or hasattr(value, "__float__")


def _checked_balance(balance: "Any") -> "tuple[float, ...]":
    is_sequence = isinstance(balance, (tuple, list)) or hasattr(balance, "__len__")
    if not (is_sequence and all(_is_number(value) for value in balance)):
        raise _errors().wrong_balance(balance, False)
    if len(balance) != 3 or not all(0 <= value <= 255 for value in balance):
        raise _errors().wrong_balance(balance, True)
    # A fraction stays one, and a value just over 1 does not become one.
    is_small = max(balance) < 2
    return tuple(float(value) if is_small else int(value) for value in balance)


def _checked_dither(bits: "Any", hd: "bool | None") -> int:
    is_whole = isinstance(bits, int) or hasattr(bits, "__index__")
    if not (is_whole and 0 <= bits <= 4) or (bits and hd):
        raise _errors().wrong_dither(bits, is_whole)
    return int(bits)


def _whites_of(balance: "tuple[float, ...]") -> "tuple[int, ...]":
    if max(balance) <= 1:
        # A half rounds up, also in a board's short floats.
        return tuple(int(255 * fraction + 0.501) for fraction in balance) + (255,)
    return tuple(int(value) for value in balance) + (255,)


def _errors() -> "Any":
    from . import errors

    return errors
