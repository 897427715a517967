"""Jets: a function of t near 1, kept as f(1) + f'(1)·ε + ½f''(1)·ε² with t = 1 + ε.

The three terms may be series, intervals, or jets in some other variable.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any


class Jet:
    __slots__ = ("terms",)

    def __init__(self, *terms: Any) -> None:
        self.terms = terms

    def __iter__(self) -> Iterator[Any]:
        return iter(self.terms)

    def __getitem__(self, k: int) -> Any:
        return self.terms[k]

    def map(self, function: Callable[[Any], Any]) -> Jet:
        return Jet(*map(function, self.terms))

    def scaled(self, factor: Any) -> Jet:
        """Times something that does not depend on t."""
        return Jet(*(a * factor for a in self.terms))

    def times_t(self, power: int = 1) -> Jet:
        """t^power times the jet, by additions alone."""
        a, b, c = self.terms
        for _ in range(power):
            b, c = b + a, c + b
        for _ in range(-power):
            b = b - a
            c = c - b
        return Jet(a, b, c)

    def pairs(self, other: Jet) -> list[list[tuple[Any, Any]]]:
        """For each term of the product, the pairs whose products add up to it."""
        return [[(self[i], other[k - i]) for i in range(k + 1)] for k in range(3)]

    def __neg__(self) -> Jet:
        return Jet(*(-a for a in self))

    def __add__(self, other: Jet) -> Jet:
        (a, b, c), (x, y, z) = self.terms, other.terms
        return Jet(a + x, b + y, c + z)

    def __sub__(self, other: Jet) -> Jet:
        (a, b, c), (x, y, z) = self.terms, other.terms
        return Jet(a - x, b - y, c - z)

    def __mul__(self, other: Jet | int) -> Jet:
        if isinstance(other, int):
            return self.scaled(other)
        (a, b, c), (x, y, z) = self.terms, other.terms
        return Jet(a * x, a * y + b * x, a * z + b * y + c * x)

    def __truediv__(self, other: Jet) -> Jet:
        (a, b, c), (x, y, z) = self.terms, other.terms
        first = a / x
        second = (b - first * y) / x
        return Jet(first, second, (c - first * z - second * y) / x)
