"""The symbols q, t and w, so that a formula can be typed as it is printed.

An `Expression` is a polynomial times powers, perhaps negative, of (1-q) and (1-qt). Those are the
only divisors that it knows, and the only ones needed.
"""

from __future__ import annotations

from math import comb

Terms = dict[tuple[int, int, int], int]  # (a, b, k) ↦ the coefficient of q^a·t^b·w^k
Polynomial = dict[tuple[int, int], int]  # (a, k) ↦ the coefficient of q^a·w^k

_ONE: Terms = {(0, 0, 0): 1}


class Expression:
    """terms · (1-q)^m · (1-qt)^n."""

    def __init__(self, terms: Terms, m: int = 0, n: int = 0) -> None:
        self.terms = {powers: c for powers, c in terms.items() if c}
        self.m, self.n = m, n

    def expanded(self, m: int = 0, n: int = 0) -> Terms:
        """The polynomial that is left when (1-q)^m·(1-qt)^n is taken out."""
        if not self.terms:
            return {}
        m, n = self.m - m, self.n - n
        if m < 0 or n < 0:
            raise ArithmeticError("not a polynomial")
        binomials = {
            (i + j, j, 0): (-1) ** (i + j) * comb(m, i) * comb(n, j)
            for i in range(m + 1)
            for j in range(n + 1)
        }
        return _product(self.terms, binomials)

    def by_power_of_t(self) -> dict[int, Polynomial]:
        found: dict[int, Polynomial] = {}
        for (a, b, k), c in self.expanded().items():
            if c:
                found.setdefault(b, {})[a, k] = c
        return found

    def __add__(self, other: Expression | int) -> Expression:
        other = expression(other)
        if not (self.terms and other.terms):
            return self if self.terms else other
        m, n = min(self.m, other.m), min(self.n, other.n)
        terms = self.expanded(m, n)
        for powers, c in other.expanded(m, n).items():
            terms[powers] = terms.get(powers, 0) + c
        if terms == {(0, 0, 0): 1, (1, 0, 0): -1}:
            return Expression(_ONE, m + 1, n)
        if terms == {(0, 0, 0): 1, (1, 1, 0): -1}:
            return Expression(_ONE, m, n + 1)
        return Expression(terms, m, n)

    def __mul__(self, other: Expression | int) -> Expression:
        other = expression(other)
        return Expression(_product(self.terms, other.terms), self.m + other.m, self.n + other.n)

    def __truediv__(self, other: Expression) -> Expression:
        """The divisor is a product of powers of q, t, w, 1-q and 1-qt."""
        (((a, b, k), c),) = other.terms.items()
        if c != 1:
            raise ArithmeticError("the divisor has a coefficient")
        return self * Expression({(-a, -b, -k): 1}, -other.m, -other.n)

    def __pow__(self, exponent: int) -> Expression:
        return self * self ** (exponent - 1) if exponent else Expression(_ONE)

    def __neg__(self) -> Expression:
        return self * -1

    def __sub__(self, other: Expression | int) -> Expression:
        return self + -other

    def __rsub__(self, other: int) -> Expression:
        return -self + other

    def __rtruediv__(self, other: int) -> Expression:
        return expression(other) / self

    __radd__ = __add__
    __rmul__ = __mul__


def expression(value: Expression | int) -> Expression:
    return value if isinstance(value, Expression) else Expression({(0, 0, 0): value})


def units(count: int) -> list[list[Expression]]:
    """The unit vectors: at each, a linear form shows one of its coefficients."""
    return [[expression(int(i == k)) for i in range(count)] for k in range(count)]


def _product(left: Terms, right: Terms) -> Terms:
    terms: Terms = {}
    for (a, b, k), c in left.items():
        for (a2, b2, k2), c2 in right.items():
            powers = (a + a2, b + b2, k + k2)
            terms[powers] = terms.get(powers, 0) + c * c2
    return terms


ZERO, ONE = expression(0), expression(1)
q = Expression({(1, 0, 0): 1})
t = Expression({(0, 1, 0): 1})
w = Expression({(0, 0, 1): 1})
