"""A formula's inside: a constant plus weighted parts, with known bounds.

``1 - 3 * wave(X + TIME)`` is this, where each part lies between 0 and its ``high``::

    Sum(1, [-3 * Part("wave", Sum(0, [1 * x, 1 * time]))])

Both are tuples, so two formulas that were written alike are equal. Nothing here recurses, because
a board's stack is small.
"""

from collections import namedtuple

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

#: What 1 is in constants, weights and bounds. It keeps four decimals, thirds and sevenths exact.
UNIT = 2520 * 10**12

# What a value varies by.
BY_PLACE = const(1)
BY_TIME = const(2)
BY_BOTH = const(BY_PLACE | BY_TIME)

_MOST_DEPTH = const(14)
_MOST_PARTS = const(1000)

#: ``terms`` are pairs of a part and its weight.
Sum = namedtuple("Sum", ("constant", "terms"))
#: ``kind`` names what it does with its ``arguments``, which are sums, and with its ``detail``.
#: ``depth`` and ``parts`` count what is inside it. For ``has_root``, see ``root_of``.
Part = namedtuple(
    "Part", ("kind", "detail", "arguments", "high", "varies", "has_root", "depth", "parts")
)


class Dial:
    """The detail of a part whose value is set from outside, in fractions of ``FULL``."""

    value = 0


def constant(value: int) -> Sum:
    return Sum(value, ())


def alone(part: Part, weight: int = UNIT) -> Sum:
    return Sum(0, ((part, weight),))


def new_part(
    kind: str, *arguments: Sum, detail: object = None, high: int = UNIT, varies: int = 0
) -> Part:
    """It varies by ``varies``, and by whatever its arguments do."""
    inner = [part for argument in arguments for part, _ in argument.terms]
    depth = 1 + max([0] + [part.depth for part in inner])
    parts = 1 + sum([part.parts for part in inner])
    if depth > _MOST_DEPTH or parts > _MOST_PARTS:
        from ._errors import too_deep

        raise too_deep()
    roots = list(map(root_of, inner))
    has_root = bool(roots and roots[0] and roots.count(roots[0]) == len(roots) and not varies)
    for part in inner:
        varies |= part.varies
    return Part(kind, detail, arguments, high, varies, has_root, depth, parts)


def root_of(part: Part) -> "Part | None":
    """The innermost wrap, wave, clamp or power on which alone this part depends, if any.

    Only a byte of such a root's argument counts, so all that follows from it is one table.
    """
    while part.has_root:
        part = [inner for argument in part.arguments for inner, _ in argument.terms][0]  # noqa: RUF015
    return part if part.kind in ("wrap", "wave", "clamp", "power") else None


def plus(one: Sum, other: Sum) -> Sum:
    """Like terms are joined."""
    terms = list(one.terms)
    for part, weight in other.terms:
        for k, (known, its_weight) in enumerate(terms):
            if known == part:
                terms[k] = known, its_weight + weight
                break
        else:
            terms.append((part, weight))
    return Sum(one.constant + other.constant, _that_count(terms))


def shifted(total: Sum, amount: int) -> Sum:
    return Sum(total.constant + amount, total.terms)


def scaled(total: Sum, times: int, per: int = UNIT) -> Sum:
    terms = [(part, weight * times // per) for part, weight in total.terms]
    return Sum(total.constant * times // per, _that_count(terms))


def bounds(total: Sum) -> "tuple[int, int]":
    """The least and the greatest value that it can have."""
    low = high = total.constant
    for part, weight in total.terms:
        if weight < 0:
            low += weight * part.high // UNIT
        else:
            high += weight * part.high // UNIT
    return low, high


def varies_by(total: Sum) -> int:
    varies = 0
    for part, _ in total.terms:
        varies |= part.varies
    return varies


def _that_count(terms: "Iterable[tuple[Part, int]]") -> "tuple[tuple[Part, int], ...]":
    return tuple([term for term in terms if term[1]])
