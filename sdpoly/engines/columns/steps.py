"""What goes into the table, and what comes out: sums over old columns, and steps to new ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import repeat, zip_longest
from operator import add, mul, neg, sub
from typing import NamedTuple, TypeAlias

from sdpoly.series.slots import Integer

Vector: TypeAlias = list[Integer]  # indexed by a length, from 0; what is missing is zero
Operation = Callable[[Integer, Integer], Integer]

EMPTY: Vector = []  # no vector is changed once it is made


class Marginals(NamedTuple):
    """The counts of one kind of duplex last column at one area, by one or two of its lengths."""

    g_a: list[Vector]
    g: Vector
    a: Vector
    a_plus_g: Vector
    H: Vector

    def stretched(self) -> Marginals:
        """On hexagons a column touches as (a+1, g-1, b+1) would on squares."""
        g_a = [_raised(by_a) for by_a in self.g_a[1:]]
        return Marginals(g_a, self.g[1:], _raised(self.a), self.a_plus_g, _raised(self.H))


NONE = Marginals([], [], [], [], [])


@dataclass(frozen=True)
class Step:
    """What one area sends to a new column: a sum of terms that each see one or two lengths."""

    part: Vector = field(default_factory=list)  # h'; or a', and again b'
    part_and_gap: Vector = field(default_factory=list)  # a' + g', and again b' + g'
    height: Vector = field(default_factory=list)  # H'
    gap: Vector = field(default_factory=list)  # g'
    z: list[Vector] = field(default_factory=list)  # g' and a', and again g' and b'

    def at(self, a: int, g: int, b: int) -> Integer:
        z = row(self.z, g)
        f = (entry(self.part, x) + entry(self.part_and_gap, x + g) + entry(z, x) for x in (a, b))
        return sum(f) + entry(self.height, a + g + b) + entry(self.gap, g)

    def map(self, change: Callable[[Vector], Vector]) -> Step:
        part, part_and_gap, height, gap = map(change, self._lines())
        return Step(part, part_and_gap, height, gap, list(map(change, self.z)))

    def __add__(self, other: Step) -> Step:
        return self._merged(add, other)

    def __sub__(self, other: Step) -> Step:
        return self._merged(sub, other)

    def __mul__(self, factor: Integer) -> Step:
        return self.map(lambda line: times(factor, line))

    def _merged(self, operation: Operation, other: Step) -> Step:
        lines = map(merged, repeat(operation), self._lines(), other._lines())
        part, part_and_gap, height, gap = lines
        z = [merged(operation, u, v) for u, v in zip_longest(self.z, other.z, fillvalue=EMPTY)]
        return Step(part, part_and_gap, height, gap, z)

    def _lines(self) -> Sequence[Vector]:
        return self.part, self.part_and_gap, self.height, self.gap


def entry(vector: Vector, x: int) -> Integer:
    return vector[x] if x < len(vector) else 0


def row(rows: list[Vector], g: int) -> Vector:
    return rows[g] if g < len(rows) else EMPTY


def merged(operation: Operation, u: Vector, v: Vector) -> Vector:
    """u + v, or u - v."""
    rest = v[len(u) :] if operation is add else map(neg, v[len(u) :])
    return [*map(operation, u, v), *u[len(v) :], *rest] if v else u


def times(factor: Integer, vector: Vector) -> Vector:
    return list(map(mul, vector, repeat(factor)))


def less(u: Vector, factor: int, v: Vector) -> Vector:
    """u - factor·v."""
    return merged(add, u, times(-factor, v))


def _raised(by_x: Vector) -> Vector:
    return [0, *by_x] if by_x else by_x
