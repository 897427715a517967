"""Prove by Rouché's theorem that DEN has no more zeros in a disc than were guessed.

This is step 5 of docs/theory/proof.md, which defines R, r, P, T and U.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import zip_longest
from operator import mul

from gmpy2 import isqrt, mpq, mpz

from sdpoly.asymptotics.decimals import value_at
from sdpoly.asymptotics.intervals import Precision
from sdpoly.asymptotics.proof.enclosure import Line, along
from sdpoly.asymptotics.proof.majorants import den_bound
from sdpoly.asymptotics.proof.points import Guess, tally
from sdpoly.engines.formula.counts import ring_in_w
from sdpoly.engines.formula.equation import Equation
from sdpoly.engines.formula.named import as_printed
from sdpoly.engines.formula.sums import summands
from sdpoly.errors import CheckError
from sdpoly.series.products import product
from sdpoly.series.ring import Ring, Rows
from sdpoly.series.truncated import Series

BITS = 400  # of the fixed-point numbers below


def taylor(equation: Equation, weight: Fraction, order: int) -> list[mpq]:
    """Return the coefficients of DEN(q, weight) up to q^order, exactly."""
    w = mpq(weight.numerator, weight.denominator)
    rows = _rows(equation, order, weight.numerator if weight.denominator == 1 else None)
    return [sum((c * w**k for k, c in enumerate(row) if c), mpq(0)) for row in rows]


@lru_cache(maxsize=4)
def _rows(equation: Equation, order: int, weight: int | None) -> Rows:
    """Return DEN's Taylor coefficients up to q^order, each as a list by the powers of w.

    With a whole `weight` in the place of w, each list is a single number, which is quicker.
    """
    ring = ring_in_w(order, summands(order)) if weight is None else Ring(order, weight)
    return as_printed(equation, ring, "DEN")


def has_no_more(
    equation: Equation, weight: Fraction, guesses: list[Guess], R: mpq, order: int
) -> bool:
    """Tell whether DEN is proved to have no more zeros in |q| ≤ R than the guesses stand for.

    With q = Rz, take a polynomial T(z) that is 0 near each guess, and find one U with U·DEN ≈ T. If
    on |z| = 1 the two differ by less than |T|, then U·DEN has as many zeros in the disc as T has.
    """
    unit = mpz(1) << BITS
    T, least = _with_zeros_near(guesses, R)
    # On |z| = 1, DEN is within this of P: the floors, and the Taylor tail.
    error = mpq(order + 1, unit) + tail(equation, weight, R, outer(R), order)
    if error >= least:  # U will start with about 1, so the work below would be in vain
        return False

    DEN = taylor(equation, weight, order)
    P = [_floor(d * R**n * unit) for n, d in enumerate(DEN)]
    U = _multiplier(P, [_floor(c * unit) for c in T])
    UP = product(Series.of(U, 2 * order + 1), Series.of(P, 2 * order + 1)).coefficients()
    miss = sum(abs(mpq(x, unit * unit) - c) for x, c in zip_longest(UP, T, fillvalue=0))
    if miss + mpq(sum(map(abs, U)), unit) * error >= least:
        return False
    _check_taylor(equation, weight, DEN, R / 4, outer(R))
    return True


def outer(R: mpq) -> mpq:
    """Choose the radius r > R on which to bound DEN. The bound grows steeply past 3/5."""
    return min(2 * R, max(mpq(3, 5), R + mpq(3, 20)))


def _with_zeros_near(guesses: list[Guess], R: mpq) -> tuple[list[mpq], mpq]:
    """Return T = ∏(1 - cz), with c near R/q for each guess q, and a bound below |T| on |z| = 1.

    The bound is ∏(|c| - 1), or 0 unless every zero of T is inside that circle.
    """
    unit, T, least = mpz(1) << BITS, [mpq(1)], mpq(1)
    for guess in guesses:
        a, b = (_floor(R * part / guess.norm * unit) for part in (guess.re, guess.im))
        gap = max(0, mpq(isqrt(a * a + b * b), unit) - 1)  # c·unit is a ∓ bi
        if guess.im:
            factor, least = [1, mpq(-2 * a, unit), mpq(a * a + b * b, unit * unit)], least * gap**2
        else:
            factor, least = [1, mpq(-a, unit), 0], least * gap
        padded = [0, 0, *T, 0, 0]
        T = [sum(map(mul, factor, reversed(padded[n : n + 3]))) for n in range(len(T) + 2)]
    return T[: tally(guesses) + 1], least


def _multiplier(P: list[mpz], T: list[mpz]) -> list[mpz]:
    """Return a U with U·P ≈ T, in fixed point. Any U is valid, so its errors need no bound.

    The series T/P would blow up, since the zeros of T and P differ a little. So P is divided by T
    as a polynomial, from its highest term, and U is the reciprocal of that quotient.
    """
    quotient = _divided(P[::-1], T[::-1], len(P) - len(T) + 1)[::-1]
    return _divided([mpz(1) << BITS], quotient, len(P)) if quotient[0] else []


def _divided(top: list[mpz], bottom: list[mpz], length: int) -> list[mpz]:
    """Return the first terms of the series top/bottom, in fixed point."""
    first, *rest = bottom
    found: list[mpz] = []
    for wanted in (top + [mpz(0)] * length)[:length]:
        found.append(((wanted << BITS) - sum(map(mul, rest, reversed(found)))) // first)
    return found


def tail(equation: Equation, weight: Fraction, R: mpq, r: mpq, order: int) -> mpq:
    """Bound the sum of the terms of DEN past q^order, for |q| ≤ R < r, by Cauchy's inequality."""
    M = den_bound(equation, r, mpq(weight))
    return M * (R / r) ** (order + 1) / (1 - R / r)


def _check_taylor(equation: Equation, weight: Fraction, DEN: list[mpq], q: mpq, r: mpq) -> None:
    """Raise CheckError unless the Taylor series at q is within an enclosure made without it."""
    order = len(DEN) - 1
    enclose = Precision(3 * order).enclose  # q/r is at least 1/8, so the tail limits the check
    enclosure = along(equation, enclose(q), enclose(weight), Line())[1][0]
    slack = tail(equation, weight, q, r, order)
    if abs(enclosure - enclose(value_at(DEN, q))).low > slack:
        raise CheckError("the Taylor series of DEN is outside its enclosure")


def _floor(x: mpq) -> mpz:
    return x.numerator // x.denominator
