"""Prove where the poles of G(q,w) nearest to 0 are, and that none among them is missing."""

from bisect import bisect
from fractions import Fraction
from itertools import pairwise
from math import prod

from gmpy2 import mpq, mpz, sqrt

from sdpoly.asymptotics.decimals import Context, Undecided, decimal, ends, settled
from sdpoly.asymptotics.proof.existence import Zero, at_zeros
from sdpoly.asymptotics.proof.guesses import Guess, nearest, tally
from sdpoly.asymptotics.proof.isolation import has_no_more, outer, tail, taylor
from sdpoly.engines.formula.equation import Equation
from sdpoly.results import Pole
from sdpoly.runtime import progress

ORDERS = (400, 800, 1600)  # of the Taylor series. At weight 1 they reach 0.55, 0.63 and 0.70
ORDERS_FOR_FRACTIONS = ORDERS[:2]  # where w stays a variable, and the last takes half a minute
SHARES = (mpq(9, 10), mpq(1, 2), mpq(1, 8))  # the radii to try, as shares of a gap between moduli
MOST_POLES = 40
BEYOND = 8  # so many more may be proved, to reach a gap. At large weights they crowd in eights
FURTHEST = 73  # hundredths, so that `outer` stays below 8/9, where the bound on DEN ends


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
        for i, zero in enumerate(zeros):
            if len(rows) >= count:  # this pole was proved only to reach a gap
                return rows, _between(ends(abs(zeros[i - 1].q))[1], ends(abs(zero.q))[0], SHARES[0])
            rows += _rows(zero, digits)
        return rows, R

    return at_zeros(equation, weight, guesses, digits, attempt)


def _disc(equation: Equation, weight: Fraction, count: int) -> tuple[list[Guess], str]:
    """Return guesses at `count` zeros or more, and the radius of a disc that holds no others."""

    def radius(k: int) -> str | None:
        """Find such a disc round the first k guesses."""
        for share in SHARES if moduli[k - 1] < moduli[k] else ():
            R = _between(moduli[k - 1], moduli[k], share)
            if k < len(guesses) and _is_likely_too_near(guesses[: k + 1], float(R), order):
                continue
            if has_no_more(equation, weight, guesses[:k], mpq(R), order):
                return R
        return None

    orders: tuple[int, ...] = ORDERS if weight.denominator == 1 else ORDERS_FOR_FRACTIONS
    if count > MOST_POLES:  # refusal is certain, and the highest order finds the most to offer
        orders = orders[-1:]
    for order in orders:
        reach = _reach(equation, weight, order)
        DEN = taylor(equation, weight, order)
        guesses = nearest(DEN, weight, min(count, MOST_POLES) + BEYOND, float(reach))
        moduli = [*(mpq(sqrt(guess.norm)) for guess in guesses), reach]
        held = {k: tally(guesses[:k]) for k in range(1, len(guesses) + 1)}
        for k in held:
            if count <= min(held[k], MOST_POLES) and (R := radius(k)):
                return guesses[:k], R
    fewer = (held[k] for k in reversed(held) if held[k] < count and radius(k))
    raise OutOfReach(min(next(fewer, 0), MOST_POLES))


def _is_likely_too_near(guesses: list[Guess], R: float, order: int) -> bool:
    """Foresee that the last guess, outside the disc, would make Rouché's inequality fail.

    The multiplier U has a pole there, so what is cut off from it is about (R/modulus)^order.
    """
    *inside, outside = (R / float(sqrt(guess.norm)) for guess in guesses)
    least = prod((c - 1) ** tally([guess]) for c, guess in zip(inside, guesses, strict=False))
    return bool(outside**order > least * 10**6)  # the factor is for what that leaves out


def _reach(equation: Equation, weight: Fraction, order: int) -> mpq:
    """Return the largest radius, in hundredths, at which the Taylor tail is known to be below 1."""
    radii = [mpq(n, 100) for n in range(1, FURTHEST + 1)]
    return radii[bisect(radii[1:], 1, key=lambda R: tail(equation, weight, R, outer(R), order))]


def _between(low: mpq, high: mpq, share: mpq) -> str:
    """Return a short decimal that is strictly between low and high, at about that share."""
    places = 1 + len(str(mpz(2 / (high - low))))  # the last is worth under 1/20 of the gap
    return decimal(mpz((low + share * (high - low)) * 10**places), places)


def _require_distinct(iv: Context, zeros: list[Zero], R: str) -> None:
    """Raise Undecided unless the zeros and their conjugates are distinct, in order and within R."""
    moduli = [abs(zero.q) for zero in zeros] + [iv.mpf(R)]
    if not all(nearer.b < further.a for nearer, further in pairwise(moduli)):
        raise Undecided
    if any(isinstance(zero.q, iv.mpc) and not zero.q.imag.a > 0 for zero in zeros):
        raise Undecided


def _rows(zero: Zero, digits: int) -> list[Pole]:
    """Write a real pole, or a pole and then its conjugate."""
    q, c, rows = zero.q, zero.amplitude, []
    for sign in (1,) if 0 in q.imag else (1, -1):
        parts = q.real, sign * q.imag, abs(q), c.real, sign * c.imag
        rows.append(Pole(*(settled(x, digits) for x in parts)))
    return rows
