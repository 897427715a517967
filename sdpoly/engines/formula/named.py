"""Compute the series that the paper names. One in q and w is held as rows[n][k].

The names are listed in docs/theory/paper.md.
"""

from functools import partial
from math import isqrt

from sdpoly.engines.formula import classes, costs, triangle
from sdpoly.engines.formula.counts import ring_in_w
from sdpoly.engines.formula.equation import EQUATIONS, Equation
from sdpoly.engines.formula.sums import four_sums, numerator, summands
from sdpoly.engines.formula.system import Combination, evaluate, num_and_den
from sdpoly.engines.shared.admission import Offer
from sdpoly.engines.shared.protocol import Cost
from sdpoly.engines.shared.quotients import guard
from sdpoly.request import Request, require_choice, require_whole
from sdpoly.runtime.progress import stage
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


GREEK = [name for names in zip(*BRACES, strict=True) for name in names]
FROM_ROWS, DETERMINANTS = ("G", "A1", "B1", "C1"), ("NUM", "DEN")
IN_Q_W = ("G", "NUM", "DEN", "A1", "B1", "C1", *GREEK)
IN_Q_T_W = ("A", *(f"A-{letter}" for letter in GREEK))


def terms(name: str, degree: int) -> classes.Terms:
    """Compute the named series up to q^degree, and return a function that yields its terms."""
    name = require_choice("series", name, IN_Q_W + IN_Q_T_W)
    require_whole("degree", degree, 1)
    with Offer(degree, partial(cost, name)).admitted():
        if name in IN_Q_T_W:
            return classes.terms(name, degree)
        rows = _rows(name, degree)
    return lambda: ((n, k, c) for n, row in enumerate(rows) for k, c in enumerate(row) if c)


def by_exponents(name: str, degree: int) -> dict[tuple[int, ...], int]:
    """Return the terms of the named series that are not zero, each under its exponents."""
    return {tuple(powers): int(c) for *powers, c in terms(name, degree)()}


def least_terms(name: str, degree: int) -> int:
    """Return a number of terms that the series surely has, for the limit on a sheet's rows."""
    n = max(0, degree - 12)
    if name == "A-alpha":  # which has one duplex column at most
        return n * n // 2
    if name in IN_Q_T_W:
        return n**3 // 25
    if name in FROM_ROWS:
        return n * n // 8
    return n * max(0, isqrt(3 * n if name in DETERMINANTS else n) * 2 // 3 - 4)


def cost(name: str, degree: int, threads: int) -> Cost:
    request = Request(degree)
    if name in IN_Q_T_W:
        return costs.classes(request, threads)
    if name in FROM_ROWS:
        return costs.triangle(request, threads)
    return costs.printed(request, threads, name in DETERMINANTS)


def _rows(name: str, degree: int) -> Rows:
    """Return the rows of a series in q and w, after checking them at one weight."""
    equation = EQUATIONS["square"]
    if name in FROM_ROWS:
        found = triangle.exact(Request(degree), name)
        with stage("checking"):
            values = triangle.at_one_weight(equation, degree, name, guard.WEIGHT, guard.PRIME)
    else:
        series = partial(as_printed, equation) if name in DETERMINANTS else tilde
        found = series(ring_in_w(degree, summands(degree)), name)
        with stage("checking"):
            values = [value for (value,) in series(Ring(degree, guard.WEIGHT, guard.PRIME), name)]
    guard.at_weight(found, values)
    return found


def as_printed(equation: Equation, ring: Ring, name: str) -> Rows:
    """Return NUM or DEN as Theorem 2 has it, without the factor D(1)³ that the engine carries."""
    sums = four_sums(ring, summands(ring.degree))
    with stage("Cramer's rule"):
        NUM, DEN = num_and_den(equation, sums, ring.times, dots)
    inverse = _inverse(sums.D, ring)[0]
    cube = product(inverse, product(inverse, inverse))
    return _dot_by_columns([(NUM if name == "NUM" else DEN, cube)], ring)


def tilde(ring: Ring, name: str) -> Rows:
    """Return one of the twelve tilde series, which are Taylor coefficients of the braces of (5)."""
    names, brace = next(item for item in BRACES.items() if name in item[0])
    sums = four_sums(ring, summands(ring.degree))
    P = evaluate(Combination({}, numerator(brace).by_power_of_t()), sums, ring.times)
    return _dot_by_columns(P.pairs(_inverse(sums.D, ring))[names.index(name)], ring)


def _inverse(D: Jet[Series], ring: Ring) -> Jet[Series]:
    """Return 1/D as a jet of series in q alone, which it is because D has no w."""
    D0, D1, D2 = (term.truncated(ring.order).sections(ring.stride)[0] for term in D)
    one = Series.of([1], D0.order, ring.modulus)
    first = Series.of(quotient(one, D0), D0.order, ring.modulus)
    second = -product(first, product(D1, first))
    return Jet(first, second, -product(first, dots([[(D1, second), (D2, first)]])[0]))


def _dot_by_columns(pairs: list[tuple[Series, Series]], ring: Ring) -> Rows:
    """Return the rows of Σ f·g, where each f is in q and w, and each g is in q alone."""
    split = [(f.truncated(ring.order).sections(ring.stride), g) for f, g in pairs]
    with stage("division"):
        columns = [
            dots([[(f[k], g) for f, g in split]])[0].coefficients() for k in range(ring.stride)
        ]
    return [list(row) for row in zip(*columns, strict=True)]
