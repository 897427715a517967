"""Prove where the poles of G(q,w) nearest to 0 are, and that none among them is missing."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from gmpy2 import mpfr, mpq, mpz, sqrt

from sdpoly.asymptotics.decimals import Context, Interval, Undecided, decimal, ends, settled
from sdpoly.asymptotics.proof.existence import Zero, at_zeros
from sdpoly.asymptotics.proof.guesses import Guess, nearest, tally
from sdpoly.asymptotics.proof.isolation import has_no_more, outer, tail, taylor
from sdpoly.engines.formula.equation import Equation
from sdpoly.results import Pole
from sdpoly.runtime import progress

ORDERS = (400, 800, 1600)  # of the Taylor series. At weight 1 they reach 0.55, 0.63 and 0.70
SHARES = (mpq(9, 10), mpq(1, 2), mpq(1, 8))  # the radii to try, as shares of the gap between poles
MOST_POLES = 40
BEYOND = 8  # so many more poles may be proved, to reach a gap. They crowd in sevens at most
FURTHEST = 0.73  # then `outer` is still below 8/9, where the bound on DEN ends


class OutOfReach(Exception):
    """No disc was found that holds enough poles. One with `most` of them was, unless that is 0."""

    def __init__(self, most: int) -> None:
        self.most = most


def poles(equation: Equation, weight: Fraction, count: int, digits: int) -> tuple[list[Pole], str]:
    """Return the nearest poles, and an R such that they account for a(n) to within O(R⁻ⁿ)."""
    with progress.stage("isolating"):
        guesses, R = _disc(equation, weight, count)

    def attempt(iv: Context, zeros: list[Zero]) -> tuple[list[Pole], str]:
        _require_distinct(iv, zeros, R)
        rows: list[Pole] = []
        for zero in zeros:
            if len(rows) >= count:  # this pole was proved only to reach a gap
                return rows, _between(last, ends(abs(zero.q))[0], SHARES[0])
            rows += _rows(iv, zero, digits)
            last = ends(abs(zero.q))[1]
        return rows, R

    return at_zeros(equation, weight, guesses, digits, attempt)


def _require_distinct(iv: Context, zeros: list[Zero], R: str) -> None:
    """Raise Undecided unless the zeros and their conjugates are distinct, in order and within R."""
    moduli = [abs(zero.q) for zero in zeros] + [iv.mpf(R)]
    if not all(inner.b < outer.a for inner, outer in pairwise(moduli)):
        raise Undecided
    if any(isinstance(zero.q, iv.mpc) and not zero.q.imag.a > 0 for zero in zeros):
        raise Undecided
