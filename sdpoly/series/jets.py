"""Jets: a function of t near 1, kept as f(1) + f'(1)·ε + ½f''(1)·ε² with t = 1 + ε.

The three terms may be series, intervals, or jets in some other variable.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Generic, Protocol, TypeVar

S = TypeVar("S")


class Linear(Protocol):
    """What adds, and scales by an integer."""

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
        """Times something that does not depend on t."""
        return self.map(lambda term: term * factor)

    def times_t(self, power: int = 1) -> Jet[T]:
        """t^power times the jet, by additions alone."""
        a, b, c = self.terms
        for _ in range(power):
            b, c = b + a, c + b
        for _ in range(-power):
            b = b - a
            c = c - b
        return Jet(a, b, c)

    def pairs(self, other: Jet[T]) -> list[list[tuple[T, T]]]:
        """For each term of the product, the pairs whose products add up to it."""
        return [[(self[i], other[k - i]) for i in range(k + 1)] for k in range(3)]

    def __neg__(self) -> Jet[T]:
        return Jet(*(-a for a in self))

    def __add__(self, other: Jet[T]) -> Jet[T]:
        (a, b, c), (x, y, z) = self.terms, other.terms
        return Jet(a + x, b + y, c + z)

    def __sub__(self, other: Jet[T]) -> Jet[T]:
        (a, b, c), (x, y, z) = self.terms, other.terms
        return Jet(a - x, b - y, c - z)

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
