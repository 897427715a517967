"""Find the Padé approximants P/Q of a series of integers, and their first positive pole.

The standard account is G. A. Baker and P. Graves-Morris, Padé Approximants (1996).

This is steps 1 and 3 of the rule in docs/theory/estimates.md.
"""

from collections.abc import Iterator, Sequence
from operator import add, mul

from gmpy2 import divexact, gcd, mpq, mpz

from sdpoly.asymptotics.decimals import value_at
from sdpoly.asymptotics.floats import Context, Real

# A step in the search for a pole: it passes over a spurious pole and its zero together.
SCAN = 1.005


def denominators(a: Sequence[mpz]) -> Iterator[tuple[list[mpz], int]]:
    """Yield the Q of the simplest P/Q that fits a[:1], then a[:2], and so on.

    With each comes a bound on the length of P.

    This is Berlekamp and Massey's method, as in `series.fitting`, but exact. It solves no system,
    so none can be singular: once a rational series is matched, every error is 0, and Q stays.
    """
    Q, length = [mpz(1)], 0
    earlier, missed, lag = [mpz(1)], mpz(1), 1  # the Q before the length last grew, and its error
    for n in range(len(a)):
        if error := _coefficient(Q, a, n):
            common = gcd(error, missed)
            keep, take = missed // common, error // common
            better = [keep * c for c in Q] + [mpz(0)] * (lag + len(earlier) - len(Q))
            for i, c in enumerate(earlier, lag):
                better[i] -= take * c
            if 2 * length <= n:
                earlier, missed, lag, length = Q, error, 0, n + 1 - length
            content = gcd(*better)
            Q = [divexact(c, content) for c in better]
        lag += 1
        yield Q, length


def least_root(Q: list[mpz], bits: int) -> mpq:
    """Return the least root of the denominator of a series of counts, to so many bits.

    No root is nearer to 0 than this one, ρ < 1. So the disc on the diameter from 0 to x has a root
    only if x > ρ, and only then does (1+t)^d·Q(x/(1+t)) have coefficients of both signs.
    """
    low, high = mpq(0), mpq(1)
    while (high - low) * 2**bits > high:
        x = (low + high) / 2
        shifted: list[mpz] = []
        for i, c in enumerate(Q):  # Horner's rule in 1 + t
            shifted = [*map(add, [*shifted, 0], [0, *shifted])]
            shifted[0] += c * x.numerator**i * x.denominator ** (len(Q) - i)
        low, high = (low, x) if min(shifted) < 0 < max(shifted) else (x, high)
    return low


class Approximant:
    """The fraction P/Q with this Q that starts as the series `a` does, in floating point."""

    def __init__(self, mp: Context, a: Sequence[mpz], Q: list[mpz], length: int) -> None:
        self._mp = mp
        P = [_coefficient(Q, a, n) for n in range(length)]
        slope = [i * c for i, c in enumerate(Q)][1:]
        self._P, self._Q, self._slope = ([mp.mpf(int(c)) for c in f] for f in (P, Q, slope))

    def first_pole(self, low: Real, high: Real) -> Real | None:
        """Find roughly the first pole from low to high, or None, by where P/Q turns negative."""
        while low < high:
            if value_at(self._P, low) * value_at(self._Q, low) < 0:
                inside, outside = low / SCAN, low
                for _ in range(30):
                    middle = (inside + outside) / 2
                    same = value_at(self._Q, middle) * value_at(self._Q, inside) > 0
                    inside, outside = (middle, outside) if same else (inside, middle)
                return inside
            low *= SCAN
        return None

    def pole_near(self, q: Real, bits: int) -> tuple[Real, Real] | None:
        """Return a zero of Q near q, and the C in P/Q ~ C/(1 - q/zero).

        If Newton's method fails, return None.
        """
        for _ in range(40):
            value, slope = value_at(self._Q, q), value_at(self._slope, q)
            if not slope or q <= 0:
                break
            if abs(value / slope) < self._mp.ldexp(q, -bits):
                return q, -value_at(self._P, q) / (q * slope)
            q -= value / slope
        return None


def _coefficient(Q: list[mpz], a: Sequence[mpz], n: int) -> mpz:
    """Return the coefficient of qⁿ in Q·a."""
    return sum(map(mul, Q, a[n::-1]), mpz(0))
