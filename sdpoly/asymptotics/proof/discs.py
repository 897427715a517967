"""Search for a disc round 0 in which every zero of DEN is accounted for, and prove those zeros.

This joins steps 4 and 5 of docs/theory/proof.md. The *order* of a disc is the N of step 5: the last
power of q in the Taylor polynomial of DEN that is computed exactly.
"""

from bisect import bisect
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from math import prod
from typing import NamedTuple, TypeVar

from gmpy2 import mpq, mpz, sqrt

from sdpoly.asymptotics.decimals import decimal
from sdpoly.asymptotics.intervals import Box, Undecided
from sdpoly.asymptotics.proof.existence import Zero, at_zeros
from sdpoly.asymptotics.proof.guesses import nearest
from sdpoly.asymptotics.proof.isolation import has_no_more, outer, tail, taylor
from sdpoly.asymptotics.proof.points import Guess, tally
from sdpoly.engines.formula.equation import Equation

T = TypeVar("T")

# Of the Taylor series. At weight 1 the last three reach 0.55, 0.63 and 0.70. At a fractional weight
# w stays a variable, and the last is left out, since it would take half a minute.
ORDERS = (160, 400, 800, 1600)
MARGINS = (mpq(5, 4), mpq(17, 16), mpq(129, 128))  # radii to try, as multiples of the first pole
SHARES = (mpq(9, 10), mpq(1, 2), mpq(1, 8))  # and as shares of a gap between two moduli
MOST_POLES = 40
BEYOND = 8  # so many more may be proved, to reach a gap. At large weights they crowd in eights
FURTHEST = 73  # hundredths, so that `outer` stays below 8/9, where the bound on DEN ends


class Disc(NamedTuple):
    """A disc |q| ≤ R, with guesses at the zeros in it, and a Taylor order to try them with."""

    guesses: list[Guess]
    R: str  # a short decimal
    order: int

    @property
    def poles(self) -> int:
        """The number of poles that may be asked of it."""
        return min(tally(self.guesses), MOST_POLES)


def search(equation: Equation, weight: Fraction, discs: Iterable[Disc]) -> Disc | None:
    """Return the first disc that is proved to hold no more zeros than it has guesses for."""
    for disc in discs:
        if has_no_more(equation, weight, disc.guesses, mpq(disc.R), disc.order):
            return disc
    return None


def close_around(first: Guess) -> Iterator[Disc]:
    """Yield a few discs that are a little larger than the first pole. They are quick to try."""
    places = 3 + len(str(mpz(1 / first.re)))
    for order in ORDERS[:2]:
        for margin in MARGINS:
            yield Disc([first], decimal(mpz(first.re * margin * 10**places), places), order)


def in_gaps(equation: Equation, weight: Fraction, count: int) -> Iterator[Disc]:
    """Yield the discs with `count` poles or more whose edge runs between two poles.

    Then yield those with fewer, the fullest first, so that a refusal can say how many there are.
    """
    orders = ORDERS[1:] if weight.denominator == 1 else ORDERS[1:-1]
    for order in orders if count <= MOST_POLES else orders[-1:]:
        discs = _gaps(equation, weight, count, order)
        yield from (disc for disc in discs if disc.poles >= count)
    yield from sorted((x for x in discs if x.poles < count), key=lambda x: -len(x.guesses))


def at_poles(
    equation: Equation,
    weight: Fraction,
    disc: Disc,
    count: int,
    digits: int,
    attempt: Callable[[list[Zero], str], T],
) -> T:
    """Call `attempt` with the `count` nearest poles, and a radius within which there is no other.

    The disc must be one that `search` returned. One pole stands for each conjugate pair.
    """

    def ordered(zeros: list[Zero]) -> T:
        zeros = sorted(zeros, key=lambda zero: abs(zero.q).low)
        _require_distinct(zeros, disc.R)
        held = 0
        for i, zero in enumerate(zeros):
            if held >= count:  # this pole was proved only to reach a gap
                R = _between(abs(zeros[i - 1].q).high, abs(zero.q).low, SHARES[0])
                return attempt(zeros[:i], R)
            held += 2 if isinstance(zero.q, Box) else 1
        return attempt(zeros, disc.R)

    return at_zeros(equation, weight, disc.guesses, digits, ordered)


def _require_distinct(zeros: list[Zero], R: str) -> None:
    """Raise Undecided unless the zeros and their conjugates are distinct, in order and within R."""
    moduli = [abs(zero.q) for zero in zeros]
    if not all(nearer.high < further.low for nearer, further in pairwise(moduli)):
        raise Undecided
    if not moduli[-1].high < mpq(R):
        raise Undecided
    if any(isinstance(zero.q, Box) and not zero.q.im.low > 0 for zero in zeros):
        raise Undecided


def _gaps(equation: Equation, weight: Fraction, count: int, order: int) -> list[Disc]:
    """List discs whose radius lies between the moduli of two neighbouring guessed zeros of DEN.

    The smallest comes first. They go only as far out as DEN's Taylor polynomial of this order is
    accurate.
    """
    reach, wanted = _reach(equation, weight, order), min(count, MOST_POLES) + BEYOND
    guesses, discs = nearest(taylor(equation, weight, order), weight, wanted, float(reach)), []
    moduli = [*(mpq(sqrt(guess.norm)) for guess in guesses), reach]
    for k, (inner, beyond) in enumerate(pairwise(moduli), 1):
        for share in SHARES if inner < beyond else ():
            R = _between(inner, beyond, share)
            if k == len(guesses) or not _is_likely_too_near(guesses[: k + 1], float(R), order):
                discs.append(Disc(guesses[:k], R, order))
    return discs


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
