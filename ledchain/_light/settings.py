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
        self.white_balance = None
        #: What full red, green, blue and white are sent as.
        self.whites: "tuple[int, ...]" = (255, 255, 255, 255)
        if white_balance is not None:
            from .balance import read_balance

            self.white_balance, self.whites = read_balance(white_balance)
        self.max_milliamps = max_milliamps
        self.max_load: "int | None" = None
        if max_milliamps is not None:
            if not (_is_number(max_milliamps) and max_milliamps >= power.idle_ma):
                raise _errors().wrong_budget(max_milliamps, _is_number(max_milliamps), power)
            self.max_load = power.load_within(float(max_milliamps))
        self.dither = 0
        if dither:
            from .dither import checked_bits

            self.dither = checked_bits(dither, hd)
        self.hd = hd
        #: Whether the colours go through a table, and not only through the limit.
        self.has_curve = bool(gamma or self.white_balance or self.dither or hd)

    def changed(self, changes: "dict[str, Any]") -> "Settings":
        """These settings, with new values for some."""
        values = {name: changes.get(name, getattr(self, name)) for name in _NAMES}
        return Settings(self.power, **values)


def _is_number(value: object) -> bool:
    return isinstance(value, (int, float)) or hasattr(value, "__float__")


def _errors() -> "Any":
    from . import errors

    return errors
