"""Carry series in q and w by series in one variable x.

With w a number, q ↦ x. With w a variable, q ↦ x^stride and w ↦ x. Both are ring maps, so the
same lines of mathematics serve both. The second can be undone as long as no power of w reaches
the stride.
"""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import mpz

from sdpoly.series.jets import Jet
from sdpoly.series.slots import Integer
from sdpoly.series.symbols import Polynomial
from sdpoly.series.truncated import Series

Rows = list[list[mpz]]  # rows[n][k] is the coefficient of q^n·w^k; what is missing is zero


class Ring(NamedTuple):
    """The series in q and w up to q^degree, where w is a number or a variable.

    >>> Ring(degree=2, weight=3).of({(0, 0): 1, (2, 1): 5}).coefficients()  # 1 + 5q²w
    [mpz(1), mpz(0), mpz(15)]
    """

    degree: int  # the last power of q that is kept
    weight: Integer | None  # the value of w, or None if it stays a variable
    modulus: Integer | None = None
    stride: int = 1

    @property
    def order(self) -> int:
        return (self.degree + 1) * self.stride

    def constant(self, value: int, width: int = 0) -> Series:
        return Series.of([value], self.order, self.modulus, width)

    def monomial(self, c: Integer, a: int, k: int) -> tuple[Integer, int]:
        """Return c·q^a·w^k as a coefficient and a power of x."""
        if self.weight is None:
            return nearest_residue(c, self.modulus), a * self.stride + k
        return nearest_residue(c * pow(mpz(self.weight), k, self.modulus), self.modulus), a

    def of(self, polynomial: Polynomial) -> Series:
        """Return a polynomial in q and w as a series."""
        sparse = self._sparse(polynomial)
        dense = [sparse.get(places, 0) for places in range(max(sparse, default=0) + 1)]
        return Series.of(dense, self.order, self.modulus)

    def times(self, polynomial: Polynomial, series: Series) -> Series:
        """Multiply a series by a polynomial with few terms, by shifts and additions."""
        sparse = self._sparse(polynomial)
        first, *rest = ((series * c).shifted(places) for places, c in sparse.items())
        return sum(rest, first)

    def times_q(self, jet: Jet[Series], power: int) -> Jet[Series]:
        """Multiply a jet by q^power."""
        return jet.map(lambda term: term.shifted(power * self.stride))

    def _sparse(self, polynomial: Polynomial) -> dict[int, Integer]:
        """Write the polynomial in x alone, and return each exponent with its coefficient."""
        sparse: dict[int, Integer] = {}
        for powers, c in polynomial.items():
            c, places = self.monomial(c, *powers)
            sparse[places] = sparse.get(places, 0) + c
        return sparse

    def rows(self, coefficients: list[mpz]) -> Rows:
        """Split the coefficients of a series in x into a row for each power of q."""
        return [coefficients[i : i + self.stride] for i in range(0, len(coefficients), self.stride)]

    def series(self, rows: Rows) -> Series:
        """Undo `rows`, dropping any powers of w from the stride on."""
        padding = [mpz(0)] * self.stride
        flat = [c for row in rows for c in (row + padding)[: self.stride]]
        return Series.of(flat, self.order, self.modulus)


def nearest_residue(c: Integer, modulus: Integer | None) -> Integer:
    """Return the residue nearest to zero, with a tie going up, or c if there is no modulus."""
    return modulus // 2 - (modulus // 2 - c) % modulus if modulus else c
