"""Provide the symbols q, t and w, so that a formula can be typed as it is printed.

An `Expression` is a polynomial times powers, perhaps negative, of binomials such as 1-q, 1+q and
1-qt. It can be divided by a monomial or by such binomials, and no formula needs more.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import comb

Terms = dict[tuple[int, int, int], int]  # (a, b, k) ↦ the coefficient of q^a·t^b·w^k
Polynomial = dict[tuple[int, int], int]  # (a, k) ↦ the coefficient of q^a·w^k
Binomial = tuple[int, int, int]  # (c, a, b) for 1 + c·q^a·t^b, where c is 1 or -1
Powers = Mapping[Binomial, int]


class Expression:
    """A polynomial, `terms`, times each binomial in `powers` to its power."""

    def __init__(self, terms: Terms, powers: Powers | None = None) -> None:
        self.terms = {exponents: c for exponents, c in terms.items() if c}
        self.powers = powers or {}

    def expanded(self, taken_out: Powers | None = None) -> Terms:
        """Return the polynomial that is left when these powers of binomials are taken out."""
        terms, taken_out = self.terms, taken_out or {}
        for c, a, b in {*self.powers, *taken_out} if terms else ():
            n = self.powers.get((c, a, b), 0) - taken_out.get((c, a, b), 0)
            if n < 0:
                raise ArithmeticError("not a polynomial")
            if n:
                binomial = {(i * a, i * b, 0): c**i * comb(n, i) for i in range(n + 1)}
                terms = _product(terms, binomial)
        return dict(terms)

    def by_power_of_t(self) -> dict[int, Polynomial]:
        """Return the polynomial in q and w at each power of t that has one."""
        found: dict[int, Polynomial] = {}
        for (a, b, k), c in self.expanded().items():
            if c:
                found.setdefault(b, {})[a, k] = c
        return found

    def at_one(self, order: int) -> Expression:
        """Return the coefficient of ε^order, where t = 1 + ε. No divisor may have t in it."""
        constant = {binomial: n for binomial, n in self.powers.items() if not binomial[2]}
        terms: Terms = {}
        for (a, b, k), c in self.expanded(constant).items():
            terms[a, 0, k] = terms.get((a, 0, k), 0) + c * comb(b, order)
        return Expression(terms, constant)

    def __add__(self, other: Expression | int) -> Expression:
        other = expression(other)
        if not (self.terms and other.terms):
            return self if self.terms else other
        shared = _least_powers([self, other])
        terms = self.expanded(shared)
        for exponents, c in other.expanded(shared).items():
            terms[exponents] = terms.get(exponents, 0) + c
        if len(terms) == 2:
            return _factored(terms) * Expression(ONE.terms, shared)
        return Expression(terms, shared)

    def __mul__(self, other: Expression | int) -> Expression:
        other, powers = expression(other), dict(self.powers)
        for binomial, n in other.powers.items():
            powers[binomial] = powers.get(binomial, 0) + n
        return Expression(_product(self.terms, other.terms), powers)

    def __truediv__(self, other: Expression) -> Expression:
        """Divide by a product of powers of q, t, w and binomials, perhaps with a minus sign."""
        (((a, b, k), c),) = other.terms.items()
        if abs(c) != 1:
            raise ArithmeticError("the divisor has a coefficient")
        return self * Expression({(-a, -b, -k): c}, {x: -n for x, n in other.powers.items()})

    def __pow__(self, exponent: int) -> Expression:
        if exponent < 0:
            return 1 / self**-exponent
        terms = ONE.terms
        for _ in range(exponent):
            terms = _product(terms, self.terms)
        return Expression(terms, {x: n * exponent for x, n in self.powers.items()})

    def __neg__(self) -> Expression:
        return Expression({exponents: -c for exponents, c in self.terms.items()}, self.powers)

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
    """Return the unit vectors of this length. At each, a linear form shows one coefficient."""
    return [[expression(int(i == k)) for i in range(count)] for k in range(count)]


def common_denominator(expressions: Iterable[Expression]) -> Expression:
    """Return a product of binomials by which every expression becomes a polynomial."""
    least = _least_powers([x for x in expressions if x.terms])
    return Expression(ONE.terms, {binomial: -n for binomial, n in least.items() if n < 0})


def _least_powers(expressions: list[Expression]) -> Powers:
    binomials = {binomial for x in expressions for binomial in x.powers}
    return {binomial: min(x.powers.get(binomial, 0) for x in expressions) for binomial in binomials}


def _factored(terms: Terms) -> Expression:
    """Write two terms as a monomial times binomials if they allow it, so that they can divide."""
    (low, first), (high, second) = sorted(terms.items())
    a, b, k = (y - x for x, y in zip(low, high, strict=True))
    if b < 0 or k or abs(first) != 1 or abs(second) != 1:
        return Expression(terms)
    c = first * second
    if (c, a, b) == (-1, 2, 0):  # 1 - q²
        return Expression({low: first}, {(-1, 1, 0): 1, (1, 1, 0): 1})
    return Expression({low: first}, {(c, a, b): 1})


def _product(left: Terms, right: Terms) -> Terms:
    terms: Terms = {}
    for (a, b, k), c in left.items():
        for (a2, b2, k2), c2 in right.items():
            exponents = (a + a2, b + b2, k + k2)
            terms[exponents] = terms.get(exponents, 0) + c * c2
    return terms


ZERO, ONE = expression(0), expression(1)
q = Expression({(1, 0, 0): 1})
t = Expression({(0, 1, 0): 1})
w = Expression({(0, 0, 1): 1})
