"""The series in q and w that the paper names, each as rows[n][k]."""

from functools import partial

from gmpy2 import unpack

from sdpoly.formula import guard
from sdpoly.formula.counts import packed_rows, ring_in_w, rows_at_weight
from sdpoly.formula.equation import EQUATIONS, Equation
from sdpoly.formula.sums import Sums, four_sums, numerator, summands
from sdpoly.formula.system import Column, evaluate, num_and_den
from sdpoly.runtime import progress
from sdpoly.series.division import quotient
from sdpoly.series.jets import Jet
from sdpoly.series.products import dots, product
from sdpoly.series.ring import Ring, Rows
from sdpoly.series.symbols import q, t, w
from sdpoly.series.truncated import Series

# The first summand of each brace in equation (5), and the names of that brace's three Taylor
# coefficients at t = 1, after division by t.
# fmt: off
BRACES = {
    ("alpha", "epsilon", "iota"):   q*t / (1-q*t),
    ("beta", "zeta", "kappa"):      q*t / (1-q*t)**2,
    ("gamma", "eta", "lambda"):     q**5*t**3*w / ((1-q)**2 * (1-q*t)**3),
    ("delta", "theta", "mu"):       -3*q**5*t**3*w / ((1-q)**2 * (1-q*t)**4),
}
# fmt: on


def rows(name: str, degree: int) -> Rows:
    """Guarded: each is found again at one weight, modulo a prime."""
    equation = EQUATIONS["square"]
    if name in ("G", "A1", "B1", "C1"):
        solution, width = packed_rows(equation, degree)
        found = [unpack(row, width) for row in getattr(solution, name)]
        values = getattr(rows_at_weight(equation, degree, guard.WEIGHT, guard.PRIME), name)
    else:
        series = partial(as_printed, equation) if name in ("NUM", "DEN") else tilde
        found = series(ring_in_w(degree, summands(degree)), name)
        with progress.part(0, "checking"):
            values = [value for (value,) in series(Ring(degree, guard.WEIGHT, guard.PRIME), name)]
    guard.at_weight(found, values)
    return found


def as_printed(equation: Equation, ring: Ring, name: str) -> Rows:
    """NUM or DEN of Theorem 2, rid of the factor D(1)³ that the engine carries."""
    sums = _sums(ring)
    with progress.part(0.3, "Cramer's rule"):
        NUM, DEN = num_and_den(equation, sums, ring.times, dots)
    with progress.part(0):
        inverse = _inverse(sums.D, ring)[0]
        cube = product(inverse, product(inverse, inverse))
    return _dot_by_columns([(NUM if name == "NUM" else DEN, cube)], ring)


def tilde(ring: Ring, name: str) -> Rows:
    names, brace = next(item for item in BRACES.items() if name in item[0])
    sums = _sums(ring)
    P = evaluate(Column({}, numerator(brace).by_power_of_t()), sums, ring.times)
    with progress.part(0.3):
        inverse = _inverse(sums.D, ring)
    return _dot_by_columns(P.pairs(inverse)[names.index(name)], ring)


def _sums(ring: Ring) -> Sums:
    with progress.part(0.3, "sums"):
        return four_sums(ring, summands(ring.degree))


def _inverse(D: Jet, ring: Ring) -> Jet:
    """1/D, as a jet of series in q alone: D has no w."""
    D0, D1, D2 = (term.truncated(ring.order).sections(ring.stride)[0] for term in D)
    one = Series.of([1], D0.order, ring.modulus)
    first = Series.of(quotient(one, D0), D0.order, ring.modulus)
    second = -product(first, product(D1, first))
    return Jet(first, second, -product(first, dots([[(D1, second), (D2, first)]])[0]))


def _dot_by_columns(pairs: list[tuple[Series, Series]], ring: Ring) -> Rows:
    """Σ f·g, where each f is in q and w, and each g is in q alone. One power of w at a time."""
    split = [(f.truncated(ring.order).sections(ring.stride), g) for f, g in pairs]
    with progress.part(0.4, "division"):
        columns = [
            dots([[(f[k], g) for f, g in split]])[0].coefficients()
            for k in progress.track(range(ring.stride), [1] * ring.stride)
        ]
    return [list(row) for row in zip(*columns, strict=True)]
