"""DEN has at most one zero in a disc, counting multiplicity. By Rouché's theorem."""

from fractions import Fraction
from functools import cache

from gmpy2 import mpq, mpz

from sdpoly.asymptotics.decimals import enclose, ends, intervals
from sdpoly.asymptotics.majorants import den_bound
from sdpoly.formula.equation import Equation
from sdpoly.formula.named import as_printed
from sdpoly.runtime import progress
from sdpoly.series.products import product
from sdpoly.series.ring import Rows
from sdpoly.series.truncated import Series

BITS = 400  # of the fixed-point numbers below
OUTER = mpq(3, 5)  # the widest circle on which DEN is bounded


def taylor(equation: Equation, weight: Fraction, order: int) -> list[mpq]:
    """The coefficients of DEN(q, weight) up to q^order, exactly."""
    w = mpq(weight.numerator, weight.denominator)
    return [
        sum((c * w**k for k, c in enumerate(row) if c), mpq(0)) for row in _rows(equation, order)
    ]


@cache
def _rows(equation: Equation, order: int) -> Rows:
    with progress.part(0):  # short, and cached
        return as_printed(equation, order, "DEN")


def at_most_one_zero(equation: Equation, weight: Fraction, guess: mpq, R: mpq, order: int) -> bool:
    """True if that is proved for |q| ≤ R. `guess`, near the zero, needs no proof of its own.

    With q = Rz and c ≈ R/guess, find a polynomial U with U·DEN ≈ 1 - cz. If on |z| = 1 the two
    differ by less than c - 1 ≤ |1 - cz|, then U·DEN has exactly one zero in the disc.
    """
    r = min(2 * R, OUTER)
    if not 0 < guess < R < r:
        return False
    unit = mpz(1) << BITS
    P = [_floor(d * R**n * unit) for n, d in enumerate(taylor(equation, weight, order))]
    c = _floor(R / guess * unit)

    # On |z| = 1, DEN is within this of P/unit: the floors, and the Taylor tail by Cauchy.
    iv = intervals(64)
    M = ends(den_bound(iv, equation, enclose(iv, r), enclose(iv, weight)))[1]
    error = mpq(order + 1, unit) + M * (R / r) ** (order + 1) / (1 - R / r)

    # Any U will do, so its rounding errors need no bound. DEN(0) = 1 makes P[0] = unit.
    target = [unit * unit, -c * unit] + [mpz(0)] * (2 * order - 1)
    U: list[mpz] = []
    for wanted in target[: order + 1]:
        U.append((wanted - sum(p * u for p, u in zip(P[1:], reversed(U), strict=False))) >> BITS)

    UP = product(Series.of(U, len(target)), Series.of(P, len(target))).coefficients()
    miss = mpq(sum(abs(x - y) for x, y in zip(UP, target, strict=True)), unit * unit)
    return bool(miss + mpq(sum(map(abs, U)), unit) * error < mpq(c, unit) - 1)


def _floor(x: mpq) -> mpz:
    return x.numerator // x.denominator
