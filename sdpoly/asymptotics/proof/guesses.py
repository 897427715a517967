"""Guess the zeros of DEN from its Taylor polynomial. No proof rests on a guess."""

from fractions import Fraction
from math import ceil, pi
from typing import NamedTuple

import gmpy2
from gmpy2 import mpc, mpfr, mpq

# The search starts where these rings cross these spokes, which crowd towards the positive axis as
# the zeros do. At weights from 1 to 10²⁰, a grid seven times as fine found no more zeros.
RING, SPOKES, CROWDING = 1.07, 20, 1.3
MOST_STEPS = 12  # each triples the bits, and the most that are wanted are about 500


class Guess(NamedTuple):
    """A point that is near a zero of DEN. If it is not real, it stands for its conjugate too."""

    re: mpq
    im: mpq = mpq(0)
    likely_bits: int = 12  # that are right

    @property
    def norm(self) -> mpq:
        """The square of the modulus."""
        return self.re**2 + self.im**2


def tally(guesses: list[Guess]) -> int:
    """Count the zeros that these guesses stand for."""
    return sum(2 if guess.im else 1 for guess in guesses)


def spare_bits(weight: Fraction) -> int:
    """Return the bits to allow for cancellation in DEN, which grows with the weight."""
    return 128 + 2 * ceil(weight).bit_length()


def first(DEN: list[mpq], weight: Fraction) -> Guess:
    """Guess the least positive zero, by where the polynomial first changes sign."""

    def positive(q: mpq) -> bool:
        value = mpq(0)
        for d in reversed(DEN):
            value = value * q + d
        return bool(value > 0)

    low = _below_the_pole(weight)
    while low < 0.5 and positive(mpq(high := low * 1.02)):
        low = high
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if positive(mpq(middle)) else (low, middle)
    return Guess(mpq(low))


def nearest(DEN: list[mpq], weight: Fraction, count: int, reach: float) -> list[Guess]:
    """Guess the `count` zeros nearest to 0, or all within `reach`, in order of modulus."""
    radius, bits = _below_the_pole(weight), spare_bits(weight)
    zeros: list[mpc] = []
    with gmpy2.context(precision=2 * bits):
        coefficients = [mpfr(d) for d in DEN]
        while radius < reach and sum(abs(z) <= radius for z in zeros) < count:
            radius = min(radius * RING, reach)
            f = _shortened(coefficients, radius * RING**2, bits)
            for spoke in range(SPOKES + 1):
                start = gmpy2.rect(mpfr(radius), mpfr(pi * (spoke / SPOKES) ** CROWDING))
                while len(zeros) < len(f) and (z := _another_zero(f, start, zeros, bits)):
                    zeros += [z, z.conjugate()] if z.imag else [z]
        inside = [z for z in zeros if abs(z) < radius and z.imag >= 0]
        return [Guess(mpq(z.real), mpq(z.imag), bits // 2) for z in sorted(inside, key=abs)]


def _below_the_pole(weight: Fraction) -> float:
    return float(0.1 / (1 + float(weight)) ** 0.3)  # it shrinks like weight^(-1/4) or ^(-2/7)


def _shortened(f: list[mpfr], radius: float, bits: int) -> list[mpfr]:
    """Drop the last terms of a polynomial, as far as they are below 2^-bits within the radius."""
    sizes = [abs(d) * mpfr(radius) ** n * 2**bits for n, d in enumerate(f)]
    return f[: 1 + max(n for n, size in enumerate(sizes) if size > 1)]


def _another_zero(f: list[mpfr], start: mpc, known: list[mpc], bits: int) -> mpc | None:
    """Find a zero of f that is near `start` and not yet known, or return None.

    The sums of (q - z)⁻² and (q - z)⁻³ over all zeros z follow from f's derivatives at q. The
    nearest zero rules both, so their ratio is the step to it. Newton's needs a far nearer start.
    """
    q = start
    for _ in range(MOST_STEPS):
        f0 = f1 = f2 = f3 = mpc(0)  # the Taylor coefficients of f at q
        for d in reversed(f):
            f0, f1, f2, f3 = f0 * q + d, f1 * q + f0, f2 * q + f1, f3 * q + f2
        squares = f1**2 - 2 * f0 * f2 - sum((f0 / (q - z)) ** 2 for z in known)
        cubes = f1**3 - 3 * f0 * f1 * f2 + 3 * f0**2 * f3 - sum((f0 / (q - z)) ** 3 for z in known)
        step = f0 * squares / cubes
        q -= step
        if not (abs(start) / RING**2 < abs(q) < abs(start) * RING**2 and abs(q / start - 1) < 0.4):
            break  # another start will be nearer
        if abs(step / q) * 2**bits < 1:
            return q if abs(q.imag / q) * 2**bits > 1 else mpc(q.real)
    return None
