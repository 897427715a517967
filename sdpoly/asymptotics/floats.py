"""Provide mpmath's floating-point numbers, for estimates and proposals, which prove nothing."""

from typing import Any

from gmpy2 import mpq, mpz

Real = Any  # mpmath has no type annotations
Context = Any


def context(bits: int) -> Context:
    """Return a private context of so many bits, which leaves a caller's use of mpmath alone."""
    from mpmath import MPContext  # it is slow to import, and the formula's proof never needs it

    mp = MPContext()
    mp.prec = bits
    return mp


def inexact(mp: Context, x: mpq) -> Real:
    """Return a fraction as a floating-point number."""
    return mp.mpf(int(x.numerator)) / int(x.denominator)


def exact(mp: Context, x: Real) -> mpq:
    """Return a floating-point number as a fraction."""
    mantissa, exponent = mp.frexp(x)
    return mpz(int(mp.ldexp(mantissa, mp.prec))) * mpq(2) ** (exponent - mp.prec)
