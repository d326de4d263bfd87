"""Formulas in plain floats, written from the manual."""

import math

import numpy

from ledchain_canvas import formulas


def coordinates(places):
    """X, Y, Z, RADIUS, ANGLE and INDEX for an array of places, and its sides' proportions."""
    low, sides = places.min(axis=0), numpy.ptp(places, axis=0)
    unit = numpy.where(sides > 0, (places - low) / numpy.where(sides > 0, sides, 1), 0.5)
    right, down = ((unit - 0.5) * sides)[:, :2].round(9).T
    radius = numpy.hypot(right, down)
    names = {
        "X": unit[:, 0],
        "Y": unit[:, 1],
        "Z": unit[:, 2],
        "RADIUS": radius / (radius.max() or 1),
        "ANGLE": numpy.where(radius > 0, numpy.arctan2(right, -down) / math.tau % 1, 0),
        "INDEX": numpy.arange(len(places)) / len(places),
    }
    return names, unit, sides / (sides.max() or 1)


class Fraction:
    """``fraction(v)`` is ``v % 1``, and notes the pixels that are too near its jump to judge."""

    def __init__(self):
        self.is_near_a_jump = False

    def __call__(self, value):
        self.is_near_a_jump = self.is_near_a_jump | (abs(value - numpy.round(value)) < 0.04)
        return value % 1


def in_floats(source, places, seconds, knob):
    """Each pixel's value, and whether it can be judged."""
    names, unit, proportions = coordinates(places)
    fraction = Fraction()

    def distance(x, y=0.5, z=0.5):
        return numpy.linalg.norm((unit - numpy.clip([x, y, z], 0, 1)) * proportions, axis=1)

    names.update(
        TIME=seconds,
        knob=knob,
        wave=lambda value: (1 - numpy.cos(math.tau * value)) / 2,
        clamp=lambda value: numpy.clip(value, 0, 1),
        distance=distance,
        fraction=fraction,
    )
    values = eval(source, names) + numpy.zeros(len(places))
    return values, ~(fraction.is_near_a_jump | numpy.zeros(len(places), dtype=bool))


def as_a_formula(source, knob):
    names = {**vars(formulas), "knob": formulas.Knob(knob), "fraction": lambda value: value % 1}
    return eval(source, names)
