"""Guess the zeros of DEN from its Taylor polynomial. No proof rests on a guess.

DEN is the denominator of G, as in docs/theory/proof.md.
"""

from fractions import Fraction
from itertools import accumulate, repeat
from math import pi
from operator import mul

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from sdpoly.asymptotics.proof.points import Guess, spare_bits

# The search starts where these rings cross these spokes, which crowd towards the positive axis as
# the zeros do. At weights from 1 to 10²⁰, a grid seven times as fine found no more zeros.
RING, SPOKES, CROWDING = 1.07, 20, 1.3
SHORT_STEP = 1e-4  # of the modulus. After it, no third zero is likely to be near
MOST_STEPS = 12  # each triples the bits, and the most that are wanted are about 500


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
            rough = _shortened(f, radius * RING**2, bits // 3)
            for spoke in range(SPOKES + 1):
                start = gmpy2.rect(mpfr(radius), mpfr(pi * (spoke / SPOKES) ** CROWDING))
                while len(zeros) < len(f) and (z := _another_zero(f, rough, start, zeros, bits)):
                    zeros += [z, z.conjugate()] if z.imag else [z]
        inside = [z for z in zeros if abs(z) < radius and z.imag >= 0]
        return [Guess(mpq(z.real), mpq(z.imag), bits // 2) for z in sorted(inside, key=abs)]


def _below_the_pole(weight: Fraction) -> float:
    return float(0.1 / (1 + float(weight)) ** 0.3)  # it shrinks like weight^(-1/4) or ^(-2/7)


def _shortened(f: list[mpfr], radius: float, bits: int) -> list[mpfr]:
    """Drop the last terms of a polynomial, as far as they are below 2^-bits within the radius."""
    scales = accumulate(repeat(mpfr(radius)), mul, initial=mpfr(2**bits))
    large = (n for n, (d, scale) in enumerate(zip(f, scales, strict=False)) if abs(d) * scale > 1)
    return f[: 1 + max(large)]


def _another_zero(
    f: list[mpfr], rough: list[mpfr], start: mpc, known: list[mpc], bits: int
) -> mpc | None:
    """Find a zero of f that is near `start` and not yet known, or return None.

    The sums of (q - z)⁻² and (q - z)⁻³ over all zeros z follow from f's derivatives at q. The
    nearest zero rules both, so their ratio is the step to it. Newton's needs a far nearer start.
    Most starts lead nowhere, so long steps use only the `rough` first terms of f. After a short
    step, the next allows for two zeros, which may be almost one double zero.
    """
    q = step = start
    for _ in range(MOST_STEPS):
        is_far = abs(step / q) > SHORT_STEP
        f0 = f1 = f2 = f3 = mpc(0)  # the Taylor coefficients of f at q
        for d in reversed(rough if is_far else f):
            f0, f1, f2, f3 = f0 * q + d, f1 * q + f0, f2 * q + f1, f3 * q + f2
        others = [f0 / (q - z) for z in known]
        squares = f1**2 - 2 * f0 * f2 - sum(x * x for x in others)
        if is_far:
            cubes = f1**3 - 3 * f0 * f1 * f2 + 3 * f0**2 * f3 - sum(x * x * x for x in others)
            step = f0 * squares / cubes
        else:  # Laguerre's step, which is exact for a quadratic
            total = f1 - sum(others)
            root = gmpy2.sqrt(2 * squares - total**2)
            step = 2 * f0 / max(total + root, total - root, key=abs)
        q -= step
        if not (abs(start) / RING**2 < abs(q) < abs(start) * RING**2 and abs(q / start - 1) < 0.4):
            break  # another start will be nearer
        if not is_far and abs(step / q) * 2**bits < 1:
            return q if abs(q.imag / q) * 2**bits > 1 else mpc(q.real)
    return None
