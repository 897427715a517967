"""Prove by Rouché's theorem that DEN has at most one zero in a disc, counting multiplicity."""

from fractions import Fraction
from functools import cache

from gmpy2 import mpq, mpz

from sdpoly.asymptotics.decimals import enclose, ends, intervals
from sdpoly.asymptotics.proof.enclosure import along
from sdpoly.asymptotics.proof.majorants import den_bound
from sdpoly.engines.formula.counts import ring_in_w
from sdpoly.engines.formula.equation import Equation
from sdpoly.engines.formula.named import as_printed
from sdpoly.engines.formula.sums import summands
from sdpoly.errors import CheckError
from sdpoly.series.products import product
from sdpoly.series.ring import Rows
from sdpoly.series.truncated import Series

BITS = 400  # of the fixed-point numbers below
OUTER = mpq(3, 5)  # the widest circle on which DEN is bounded


def taylor(equation: Equation, weight: Fraction, order: int) -> list[mpq]:
    """Return the coefficients of DEN(q, weight) up to q^order, exactly."""
    w = mpq(weight.numerator, weight.denominator)
    return [
        sum((c * w**k for k, c in enumerate(row) if c), mpq(0)) for row in _rows(equation, order)
    ]


@cache
def _rows(equation: Equation, order: int) -> Rows:
    return as_printed(equation, ring_in_w(order, summands(order)), "DEN")


def at_most_one_zero(equation: Equation, weight: Fraction, guess: mpq, R: mpq, order: int) -> bool:
    """Tell whether DEN is proved to have at most one zero in |q| ≤ R. `guess` is near it, unproved.

    With q = Rz and c ≈ R/guess, find a polynomial U with U·DEN ≈ 1 - cz. If on |z| = 1 the two
    differ by less than c - 1 ≤ |1 - cz|, then U·DEN has exactly one zero in the disc.
    """
    r = min(2 * R, OUTER)
    if not 0 < guess < R < r:
        return False
    unit, DEN = mpz(1) << BITS, taylor(equation, weight, order)
    P = [_floor(d * R**n * unit) for n, d in enumerate(DEN)]
    c = _floor(R / guess * unit)

    # On |z| = 1, DEN is within this of P/unit: the floors, and the Taylor tail.
    error = mpq(order + 1, unit) + tail(equation, weight, R, r, order)

    # Any U will do, so its rounding errors need no bound. DEN(0) = 1 makes P[0] = unit.
    target = [unit * unit, -c * unit] + [mpz(0)] * (2 * order - 1)
    U: list[mpz] = []
    for wanted in target[: order + 1]:
        U.append((wanted - sum(p * u for p, u in zip(P[1:], reversed(U), strict=False))) >> BITS)

    UP = product(Series.of(U, len(target)), Series.of(P, len(target))).coefficients()
    miss = mpq(sum(abs(x - y) for x, y in zip(UP, target, strict=True)), unit * unit)
    if miss + mpq(sum(map(abs, U)), unit) * error >= mpq(c, unit) - 1:
        return False
    _check_taylor(equation, weight, DEN, R / 4, r)
    return True


def tail(equation: Equation, weight: Fraction, x: mpq, r: mpq, order: int) -> mpq:
    """Bound the sum of the terms of DEN past q^order, for |q| ≤ x < r, by Cauchy's inequality."""
    iv = intervals(64)
    M = ends(den_bound(iv, equation, enclose(iv, r), enclose(iv, weight)))[1]
    return M * (x / r) ** (order + 1) / (1 - x / r)


def _check_taylor(equation: Equation, weight: Fraction, DEN: list[mpq], x: mpq, r: mpq) -> None:
    """Raise CheckError unless the Taylor series at x agrees with an enclosure that does
    not use it.
    """
    order = len(DEN) - 1
    iv = intervals(3 * order)  # x/r is at least 1/8, so the tail is what limits the check
    low, high = ends(along(iv, equation, enclose(iv, x), enclose(iv, weight), 0, 0)[1][0])
    slack = tail(equation, weight, x, r, order)
    if not low - slack <= sum(d * x**n for n, d in enumerate(DEN)) <= high + slack:
        raise CheckError("the Taylor series of DEN is outside its enclosure")


def _floor(x: mpq) -> mpz:
    return x.numerator // x.denominator
