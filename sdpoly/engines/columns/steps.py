"""Define the sums over old columns that the table takes, and the steps that it gives.

A duplex column (a, g, b) has components of a and b cells, a gap of g, and the height H = a + g + b.
Primes mark the new column. The table is in docs/theory/columns.md.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import repeat, zip_longest
from operator import add, sub
from typing import NamedTuple

from sdpoly.series.slots import Integer
from sdpoly.series.vectors import EMPTY, Operation, Vector, entry, merged, row, times


class Marginals(NamedTuple):
    """The counts of one kind of duplex last column at one area, by one or two of its lengths."""

    g_a: list[Vector]
    g: Vector
    a: Vector
    a_plus_g: Vector
    H: Vector

    def stretched(self) -> Marginals:
        """Return the marginals for hexagons, where (a, g, b) touches like (a+1, g-1, b+1)."""
        g_a = [_raised(by_a) for by_a in self.g_a[1:]]
        return Marginals(g_a, self.g[1:], _raised(self.a), self.a_plus_g, _raised(self.H))


NONE = Marginals([], [], [], [], [])


@dataclass(frozen=True)
class Step:
    """The ways to attach each new column to the polyominoes of one area.

    For a duplex column (a', g', b') that number is a sum of terms, each of which depends on only
    one or two of its lengths. A field lists one term, by the lengths that are named beside it.
    """

    part: Vector = field(default_factory=list)  # h'; or a', and again b'
    part_and_gap: Vector = field(default_factory=list)  # a' + g', and again b' + g'
    height: Vector = field(default_factory=list)  # H'
    gap: Vector = field(default_factory=list)  # g'
    z: list[Vector] = field(default_factory=list)  # g' and a', and again g' and b'

    def at(self, a: int, g: int, b: int) -> Integer:
        """Return the ways to the new column (a, g, b)."""
        z = row(self.z, g)
        f = (entry(self.part, x) + entry(self.part_and_gap, x + g) + entry(z, x) for x in (a, b))
        return sum(f) + entry(self.height, a + g + b) + entry(self.gap, g)

    def map(self, change: Callable[[Vector], Vector]) -> Step:
        part, part_and_gap, height, gap = map(change, self._lines())
        return Step(part, part_and_gap, height, gap, list(map(change, self.z)))

    def lines(self) -> list[Vector]:
        return [*self._lines(), *self.z]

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


def _raised(by_x: Vector) -> Vector:
    return [0, *by_x] if by_x else by_x
