"""What the tests of the two proofs share."""

from fractions import Fraction

from sdpoly.request import Subject


def request_of(model, lattice, weight):
    top, bottom = Fraction(weight).as_integer_ratio()
    return Subject(model=model, lattice=lattice, weight=top, denominator=bottom)


def ends(interval):
    return interval.low, interval.high


def holds(interval, value):
    return interval.low <= value <= interval.high
