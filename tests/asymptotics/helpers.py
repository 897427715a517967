"""What the tests of the two proofs share."""

from fractions import Fraction

from gmpy2 import mpq

from sdpoly.models.statistics import DUPLEX
from sdpoly.models.weights import Weights
from sdpoly.request import Subject


def request_of(model, lattice, weight):
    return Subject(
        model=model, lattice=lattice, weights=Weights().having(DUPLEX, mpq(Fraction(weight)))
    )


def ends(interval):
    return interval.low, interval.high


def holds(interval, value):
    return interval.low <= value <= interval.high
