"""From fractions and intervals to decimal places, exactly."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from gmpy2 import mpq, mpz
from mpmath.ctx_iv import MPIntervalContext

from sdpoly.series.slots import Integer

Interval = Any  # mpmath's, whose operations round outwards
Context = Any


class Undecided(ArithmeticError):
    """An interval was too wide to settle a sign or a digit."""


def intervals(bits: int) -> Context:
    """A private context, so that a caller's own use of mpmath is not disturbed."""
    context = MPIntervalContext()
    context.prec = bits
    return context


def enclose(iv: Context, x: Fraction | mpq) -> Interval:
    return iv.mpf(int(x.numerator)) / int(x.denominator)


def ends(x: Interval) -> tuple[mpq, mpq]:
    found = []
    for sign, mantissa, exponent, _ in x._mpi_:
        if exponent and not mantissa:  # how mpmath marks infinities
            raise ZeroDivisionError("an unbounded interval")
        found.append((-1) ** sign * mpz(mantissa) * mpq(2) ** exponent)
    return found[0], found[1]


def value_at(f: Sequence[Any], x: Interval) -> Interval:
    """Of a polynomial. No call of mpmath's polyval suits both 1.3, which SymPy needs, and 1.4."""
    value = 0 * x
    for c in reversed(f):
        value = value * x + c
    return value


def rounded(top: Integer, bottom: Integer, places: int) -> mpz:
    """top/bottom·10^places to the nearest integer, halves going up. Needs bottom > 0."""
    return (2 * top * mpz(10) ** places + bottom) // (2 * bottom)


def decimal(scaled: mpz, places: int) -> str:
    digits = str(abs(scaled)).zfill(places + 1)
    cut = len(digits) - places
    return ("-" if scaled < 0 else "") + digits[:cut] + "." * (places > 0) + digits[cut:]


def agreed(low: mpq, high: mpq, places: int) -> str | None:
    """The decimal that both ends round to, and so everything between them, if there is one."""
    scaled = {rounded(end.numerator, end.denominator, places) for end in (low, high)}
    return decimal(scaled.pop(), places) if len(scaled) == 1 else None


def settled(x: Interval, places: int) -> str:
    if (text := agreed(*ends(x), places)) is None:
        raise Undecided
    return text
