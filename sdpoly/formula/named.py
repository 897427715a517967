"""The series in q and w that the paper names, each as rows[n][k]."""

from gmpy2 import unpack

from sdpoly.formula.counts import packed_rows, ring_in_w
from sdpoly.formula.equation import EQUATIONS, Equation
from sdpoly.formula.sums import four_sums, numerator, summands
from sdpoly.formula.system import Column, evaluate, num_and_den
from sdpoly.series.division import quotient
from sdpoly.series.products import dots, product
from sdpoly.series.ring import Rows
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
    if name in ("G", "A1", "B1", "C1"):
        solution, width = packed_rows(EQUATIONS["square"], degree)
        return [unpack(row, width) for row in getattr(solution, name)]
    if name in ("NUM", "DEN"):
        return as_printed(EQUATIONS["square"], degree, name)
    return tilde(name, degree)


def as_printed(equation: Equation, degree: int, name: str) -> Rows:
    """NUM or DEN of Theorem 2, rid of the factor D(1)³ that the engine carries."""
    ring = ring_in_w(degree, summands(degree))
    sums = four_sums(ring, summands(degree))
    NUM, DEN = num_and_den(equation, sums, ring.times, dots)
    D = sums.D[0]
    return ring.rows(quotient(NUM if name == "NUM" else DEN, product(D, product(D, D))))


def tilde(name: str, degree: int) -> Rows:
    names, brace = next(item for item in BRACES.items() if name in item[0])
    ring = ring_in_w(degree, summands(degree))
    sums = four_sums(ring, summands(degree))
    P, D = evaluate(Column({}, numerator(brace).by_power_of_t()), sums, ring.times), sums.D
    terms: list[Series] = []
    for k in range(names.index(name) + 1):  # the jet P/D, by long division in ε
        rest = P[k] - dots([[(terms[i], D[k - i]) for i in range(k)]])[0] if k else P[0]
        terms.append(Series.of(quotient(rest, D[0]), ring.order))
    return ring.rows(terms[-1].coefficients())
