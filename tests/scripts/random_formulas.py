"""The source of seeded random formulas, the same on every runtime.

They use ``knob``, and ``fraction(v)`` for ``v % 1``.
"""

seed = 1


def below(limit):
    global seed
    seed = seed * 75 % 65537
    return (seed >> 3) % limit


def one_of(*choices):
    return choices[below(len(choices))]


def number():
    return one_of("0.25", "0.3", "0.5", "0.75", "1", "1.5", "2", "3")


def moving_number():
    return one_of("knob", "wave(TIME / " + one_of("3", "7", "0.9") + ")")


def formula(depth):
    if depth == 0:
        return one_of("X", "Y", "Z", "X", "Y", "RADIUS", "ANGLE", "INDEX", moving_number())
    a, b = formula(depth - 1), formula(below(depth))
    drift = one_of(" + ", " - ") + "TIME * " + number()
    return one_of(
        "(" + a + " + " + b + ") / 2",
        "(" + a + " - " + b + " * " + number() + ")",
        "(" + number() + " - " + a + ")",
        "(" + a + " * " + b + ")",
        "(" + a + " * " + number() + ")",
        "abs(" + a + " - " + b + ")",
        "(" + a + ") ** " + one_of("2", "2", "3"),
        "clamp(" + a + " * " + number() + " - " + b + ")",
        "wave(" + a + drift + ")",
        "wave(" + a + " * " + number() + ")",
        "fraction(" + a + drift + ")",
        "distance(" + moving_number() + ", " + one_of(number(), moving_number()) + ")",
    )
