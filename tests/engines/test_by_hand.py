"""Where the sums multiply an equation out by hand, one step must equal its symbolic form."""

import re
from itertools import product
from math import comb
from pathlib import Path

import pytest

import sdpoly
from sdpoly.engines.duplex2 import sums as duplex2
from sdpoly.engines.duplex2.equation import Unknowns, known_and_G
from sdpoly.engines.duplex2.system import F, Q
from sdpoly.engines.formula import sums
from sdpoly.engines.formula.equation import KERNEL
from sdpoly.series.jets import Jet
from sdpoly.series.ring import Ring
from sdpoly.series.symbols import common_denominator, q, t, units, w

RING = Ring(90, 1009)  # past every degree here, and a weight that keeps the powers of w apart
summands = pytest.mark.parametrize("j", [0, 1, 4])


def at(polynomial, j, weight):
    """{(n, i): the coefficient of qⁿ·εⁱ} in a polynomial, at t = qʲ·(1 + ε)."""
    found = {}
    for (a, b, k), c in polynomial.expanded().items():
        for i in range(b + 1):
            found[a + j * b, i] = found.get((a + j * b, i), 0) + c * weight**k * comb(b, i)
    return found


def same(jet, polynomial, j):
    right, sizes = at(polynomial, j, RING.weight), range(RING.degree + 1)
    found = [term.coefficients()[: len(sizes)] for term in jet]
    return found == [[right.get((n, i), 0) for n in sizes] for i in range(len(found))]


def one(terms):
    return Jet(RING.constant(1), *[RING.constant(0)] * (terms - 1))


@summands
def test_a_step_of_the_papers_sums_is_the_kernel(j):
    f = sums.numerator(t)
    assert same(sums._by_horner(RING, j, j + 1).D.times_t(2), f, j)
    for h in range(4):
        step = sums._advance(RING, one(3), j, j + 1, h).times_t(2)
        assert same(step, q ** (1 + h) * KERNEL * f, j)


@summands
@pytest.mark.parametrize("s", [0, 1])
def test_a_step_of_the_nine_sums_is_F_and_Q(j, s):
    assert same(duplex2._times_F(RING, one(5), j), F, j)
    assert same(duplex2._times_Q(RING, s, one(5), j), Q(s), j)


# The theorem of docs/theory/duplex2.md as it is stated, at w = 1, in series of q and ε.

TERMS, JET = 8, 5
PLACES = list(product(range(TERMS), range(JET)))


def times(x, y):
    found = dict.fromkeys(PLACES, 0)
    for ((n, i), a), ((m, k), b) in product(*([x for x in z.items() if x[1]] for z in (x, y))):
        if (n + m, i + k) in found:
            found[n + m, i + k] += a * b
    return found


def plus(x, y, sign=1):
    return {place: x.get(place, 0) + sign * y.get(place, 0) for place in PLACES}


def inverse(x):
    """Every divisor here is 1 at q = 0."""
    found = unit = {(0, 0): 1}
    for _ in range(TERMS):
        found = plus(unit, times(plus(unit, x, -1), found))
    return found


def value(expression, j=0):
    scale = common_denominator([expression])
    return times(at(scale * expression, j, 1), inverse(at(scale, j, 1)))


def column_of_L(x, s):
    """The form b₀ + T, and under it those of (19), at one unit vector."""
    known, G = known_and_G(q, t, w, s, x)
    k, S, factor = t ** (s - 1) * F * known, {}, {(0, 0): 1}
    for j in range(1, 4):  # the next summand is a multiple of q²⁴
        factor = times(factor, inverse(value(F, j)))
        S, factor = plus(S, times(value(k, j), factor)), times(factor, value(Q(s), j))
    e = t - 1
    first = plus(value(F * (x.b0 + x.eta * e + x.m0 * e**2) - k), times(value(Q(s)), S), -1)
    second = plus(value(x.gamma0 + x.gamma1 * e + x.gamma2 * e**2), S, -1)
    forms = [(value(G), 0), *((first, i) for i in (2, 3, 4)), *((second, i) for i in range(3))]
    return [{(n, 0): form[n, i] for n in range(TERMS)} for form, i in forms]


@pytest.mark.parametrize(("s", "lattice"), [(0, "square"), (1, "hex")])
def test_the_first_terms_of_the_theorem_are_those_in_the_manual(s, lattice):
    columns, DEN = [column_of_L(Unknowns(*x), s) for x in units(7)], {(0, 0): 1}
    for i in reversed(range(1, 7)):  # Gaussian elimination
        pivot = columns.pop()
        DEN, scale = times(DEN, pivot[i]), inverse(pivot[i])
        factors = [times(column[i], scale) for column in columns]
        columns = [
            [plus(a, times(factor, b), -1) for a, b in zip(column, pivot, strict=True)]
            for column, factor in zip(columns, factors, strict=True)
        ]
    G = columns[0][0]
    counts = sdpoly.coefficients(TERMS - 1, model="simplex-duplex2", lattice=lattice)
    assert [G[n, 0] for n in range(TERMS)] == counts
    page = (Path(__file__).parents[2] / "docs/theory/duplex2.md").read_text(encoding="utf-8")
    for name, series in [("NUM", times(G, DEN)), ("DEN", DEN)]:
        (row,) = re.findall(rf"\| {name} on {lattice}\w* \| (.*) \|", page)
        assert row.split(" | ") == [str(series[n, 0]) for n in range(TERMS)]
