"""Compute with real intervals and complex boxes, on which both proofs rest.

Every result holds the exact result for any choice of points in its operands. All that is assumed is
that MPFR rounds a rational, and the result of +, -, ×, ÷ and √, in the direction that it is given.

Python's bare operators on an `mpfr` would round as the caller's gmpy2 context says. So the ends are
private, are only compared or passed to a `Precision`'s own contexts, and leave as exact rationals.
"""

from __future__ import annotations

from fractions import Fraction
from typing import TypeAlias

import gmpy2
from gmpy2 import mpfr, mpq, mpz

Rational: TypeAlias = int | Fraction | mpz | mpq
_EXACT = frozenset([int, Fraction, mpz, mpq])


class Undecided(ArithmeticError):
    """An interval was too wide to settle a sign or a digit."""


class Precision:
    """A number of bits, with a context that rounds down to it, and one that rounds up."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        # An overflow raises, and no divisor is 0, so every end is finite.
        self.down = gmpy2.context(precision=bits, round=gmpy2.RoundDown, trap_overflow=True)
        self.up = gmpy2.context(precision=bits, round=gmpy2.RoundUp, trap_overflow=True)

    def between(self, low: Rational, high: Rational) -> Interval:
        """Enclose all the numbers from low to high, which must be exact."""
        if type(low) not in _EXACT or type(high) not in _EXACT:
            raise TypeError(
                "a floating-point number has been rounded already, so it proves nothing"
            )
        if low > high:
            raise Undecided
        return Interval(mpfr(low, self.bits, self.down), mpfr(high, self.bits, self.up), self)

    def enclose(self, x: Rational) -> Interval:
        """Enclose one number."""
        return self.between(x, x)


class Interval:
    """The real numbers from a to b. A result has the precision of the left operand."""

    __slots__ = ("_a", "_b", "precision")

    def __init__(self, a: mpfr, b: mpfr, precision: Precision) -> None:
        self._a, self._b, self.precision = a, b, precision

    @property
    def low(self) -> mpq:
        return mpq(self._a)

    @property
    def high(self) -> mpq:
        return mpq(self._b)

    def __neg__(self) -> Interval:
        p = self.precision
        return Interval(p.down.minus(self._b), p.up.minus(self._a), p)

    def __abs__(self) -> Interval:
        if self._a >= 0:
            return self
        if self._b <= 0:
            return -self
        return self.precision.between(0, max(-self.low, self.high))

    def __add__(self, y: Interval | int) -> Interval:
        if not isinstance(y, Interval):
            return NotImplemented if isinstance(y, Box) else self + self.precision.enclose(y)
        p = self.precision
        return Interval(p.down.add(self._a, y._a), p.up.add(self._b, y._b), p)

    def __sub__(self, y: Interval | int) -> Interval:
        if not isinstance(y, Interval):
            return self + -y
        p = self.precision
        return Interval(p.down.sub(self._a, y._b), p.up.sub(self._b, y._a), p)

    def __rsub__(self, y: int) -> Interval:
        return -self + y

    def __mul__(self, y: Interval | int) -> Interval:
        if not isinstance(y, Interval):
            return NotImplemented if isinstance(y, Box) else self * self.precision.enclose(y)
        a, b, c, d, p = self._a, self._b, y._a, y._b, self.precision
        down, up = p.down.mul, p.up.mul
        if a >= 0:  # the product rises with y, so it is least at c and greatest at d
            return Interval(down(a if c >= 0 else b, c), up(b if d >= 0 else a, d), p)
        if b <= 0:  # it falls with y
            return Interval(down(a if d >= 0 else b, d), up(b if c >= 0 else a, c), p)
        return Interval(min(down(a, d), down(b, c)), max(up(a, c), up(b, d)), p)

    __radd__, __rmul__ = __add__, __mul__

    def inverse(self) -> Interval:
        """Enclose 1/x, or raise Undecided if x may be 0."""
        if self._a <= 0 <= self._b:
            raise Undecided
        p = self.precision
        return Interval(p.down.div(1, self._b), p.up.div(1, self._a), p)

    def __truediv__(self, y: Interval) -> Interval:
        return self * y.inverse()

    def __pow__(self, n: int) -> Interval:
        if n <= 0:
            return self.inverse() ** -n if n else self.precision.enclose(1)
        half = self ** (n // 2)
        return half * half * self if n % 2 else half * half

    def sqrt(self) -> Interval:
        """Enclose the square root, or raise Undecided if x may be negative."""
        if self._a < 0:
            raise Undecided
        p = self.precision
        return Interval(p.down.sqrt(self._a), p.up.sqrt(self._b), p)


class Box:
    """The complex numbers whose parts lie in two intervals. It does no rounding of its own."""

    __slots__ = ("im", "re")

    def __init__(self, re: Interval, im: Interval) -> None:
        self.re, self.im = re, im

    def norm(self) -> Interval:
        """Enclose the square of the modulus."""
        re, im = abs(self.re), abs(self.im)
        return re * re + im * im

    def __abs__(self) -> Interval:
        return self.norm().sqrt()

    def __neg__(self) -> Box:
        return Box(-self.re, -self.im)

    def __add__(self, z: Enclosure | int) -> Box:
        if isinstance(z, Box):
            return Box(self.re + z.re, self.im + z.im)
        return Box(self.re + z, self.im)

    def __sub__(self, z: Enclosure | int) -> Box:
        return self + -z

    def __rsub__(self, z: Interval | int) -> Box:
        return -self + z

    def __mul__(self, z: Enclosure | int) -> Box:
        if isinstance(z, Box):
            return Box(self.re * z.re - self.im * z.im, self.re * z.im + self.im * z.re)
        return Box(self.re * z, self.im * z)

    __radd__, __rmul__ = __add__, __mul__

    def inverse(self) -> Box:
        """Enclose 1/z, or raise Undecided if z may be 0."""
        return Box(self.re, -self.im) * self.norm().inverse()

    def __truediv__(self, z: Enclosure) -> Box:
        return self * z.inverse()

    def __rtruediv__(self, x: Interval) -> Box:
        return self.inverse() * x


Enclosure: TypeAlias = Interval | Box
