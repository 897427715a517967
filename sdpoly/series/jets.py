"""Keep a function of t near 1 as a jet: the first terms of f(1) + f'(1)·ε + ½f''(1)·ε² + ….

Here t = 1 + ε. The terms may be series, intervals, or jets in some other variable. A product or a
quotient of two jets needs them to have three terms, as the paper's do.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from operator import add, sub
from typing import Generic, Protocol, TypeVar

S = TypeVar("S")


class Linear(Protocol):
    """A value that can be added, and multiplied by an integer."""

    def __add__(self: S, other: S, /) -> S: ...
    def __sub__(self: S, other: S, /) -> S: ...
    def __neg__(self: S) -> S: ...
    def __mul__(self: S, factor: int, /) -> S: ...


class Field(Linear, Protocol):
    def __mul__(self: S, factor: S | int, /) -> S: ...
    def __truediv__(self: S, other: S, /) -> S: ...


T = TypeVar("T", bound=Linear)
F = TypeVar("F", bound=Field)


class Jet(Generic[T]):
    """The first terms of a function of t = 1 + ε, by the powers of ε.

    >>> Jet(1, 0, 0).times_t(3).terms
    (1, 3, 3)
    """

    __slots__ = ("terms",)

    def __init__(self, *terms: T) -> None:
        self.terms = terms

    def __iter__(self) -> Iterator[T]:
        return iter(self.terms)

    def __getitem__(self, k: int) -> T:
        return self.terms[k]

    def map(self, function: Callable[[T], T]) -> Jet[T]:
        return Jet(*map(function, self.terms))

    def scaled(self: Jet[F], factor: F) -> Jet[F]:
        """Multiply the jet by something that does not depend on t."""
        return self.map(lambda term: term * factor)

    def times_t(self, power: int = 1) -> Jet[T]:
        """Multiply the jet by t^power, by additions alone."""
        terms = list(self.terms)
        for _ in range(power):
            for k in reversed(range(1, len(terms))):
                terms[k] = terms[k] + terms[k - 1]
        for _ in range(-power):
            for k in range(1, len(terms)):
                terms[k] = terms[k] - terms[k - 1]
        return Jet(*terms)

    def pairs(self, other: Jet[T]) -> list[list[tuple[T, T]]]:
        """List, for each term of the product of two jets, the pairs whose products add up to it."""
        return [[(self[i], other[k - i]) for i in range(k + 1)] for k in range(3)]

    def __neg__(self) -> Jet[T]:
        return Jet(*(-a for a in self))

    def __add__(self, other: Jet[T]) -> Jet[T]:
        return Jet(*map(add, self.terms, other.terms))

    def __sub__(self, other: Jet[T]) -> Jet[T]:
        return Jet(*map(sub, self.terms, other.terms))

    def __mul__(self: Jet[F], other: Jet[F] | int) -> Jet[F]:
        if isinstance(other, int):
            return self.map(lambda term: term * other)
        (a, b, c), (x, y, z) = self.terms, other.terms
        return Jet(a * x, a * y + b * x, a * z + b * y + c * x)

    def __truediv__(self: Jet[F], other: Jet[F]) -> Jet[F]:
        (a, b, c), (x, y, z) = self.terms, other.terms
        first = a / x
        second = (b - first * y) / x
        return Jet(first, second, (c - first * z - second * y) / x)


class Sums(Generic[T]):
    """Several jets over one denominator: sum number h is P[h] / D."""

    def __init__(self, P: list[Jet[T]], D: Jet[T]) -> None:
        self.P, self.D = P, D
