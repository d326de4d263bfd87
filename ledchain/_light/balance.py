"""Reads ``white_balance``."""

if False:
    from typing import Any


def read_balance(balance: "Any") -> "tuple[Any, tuple[int, ...]]":
    """The value to read back, and what full red, green, blue and white are sent as."""
    is_sequence = isinstance(balance, (tuple, list)) or hasattr(balance, "__len__")
    has_numbers = is_sequence and all(
        isinstance(value, (int, float)) or hasattr(value, "__float__") for value in balance
    )
    if not (has_numbers and len(balance) == 3 and all(0 <= value <= 255 for value in balance)):
        from .errors import wrong_balance

        raise wrong_balance(balance, has_numbers)
    whites = [int(value) for value in balance]
    # Small values read back as they were given, so that (1.5, 1, 1) does not become fractions.
    kept = tuple(map(float, balance) if max(balance) < 2 else whites)
    if max(balance) <= 1:
        whites = [int(255 * fraction + 0.501) for fraction in kept]  # a board rounds halves up too
    return kept, tuple(whites + [255])
