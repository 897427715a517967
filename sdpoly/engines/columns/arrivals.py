"""Turn the steps that earlier areas sent into the marginals of one kind of column at the area n.

The step of area m gives (a, g, b) its count at area n = m + a + b. Fix n, a and g, and sum over b.
That is a sum over the steps up to m = n - 1 - a, with b one larger at each step back. So a term
that does not see b is summed as it stands (`level`), and one that does is summed along a diagonal
(`sloping`). Both are running sums, and the array in (a, g, b) is never built.

The columns (a, g, b), their steps and their marginals are defined in docs/theory/columns.md.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, repeat, starmap
from operator import add

from sdpoly.engines.columns.heights import Heights
from sdpoly.engines.columns.steps import Marginals, Step
from sdpoly.series.slots import Integer
from sdpoly.series.vectors import Vector, entry, merged, row


class Arrivals:
    """The running sums for one kind of duplex column, with gaps up to `widest`."""

    def __init__(self, widest: int) -> None:
        self._level = self._sloping = Step()
        self._m, self._widest, self._heights = -1, widest, Heights(widest)
        # The terms of the marginal in (g, a), filed under what they depend on, in order of m.
        self._by_n: dict[int, Vector] = defaultdict(list)
        self._by_n_plus_g: dict[int, Vector] = defaultdict(list)
        self._by_g: dict[int, Vector] = {}
        self._z: dict[int, list[Iterator[Integer]]] = {}  # by g; each gives a = 1, 2, … in turn

    def send(self, step: Step, cells: int, gaps: range) -> None:
        """Add the next area's steps to columns with these gaps and at most `cells` cells.

        A gap that is left out is dropped for good.
        """
        m = self._m = self._m + 1
        self._heights.send(step)
        level = self._level = self._level + replace(step, height=[])
        sloping = self._sloping = self._sloping.map(lambda line: line[1:]) + replace(step, gap=[])

        by_a_plus_g = merged(add, level.part_and_gap, sloping.height[1:])
        _file(level.part[1:], self._by_n, range(m + 2, m + cells + 1))
        _file(by_a_plus_g[2:], self._by_n_plus_g, range(m + 3, m + cells + self._widest + 1))
        self._by_g = {g: self._by_g.get(g, []) for g in gaps}
        self._z = {g: self._z.get(g, []) for g in gaps}
        for g in gaps:
            in_b = entry(sloping.part, 1) + entry(sloping.part_and_gap, 1 + g)
            self._by_g[g].append(in_b + entry(row(sloping.z, g), 1) + entry(level.gap, g))
            self._z[g].append(_draining(row(level.z, g)[1:cells]))

    def arrive(self) -> Marginals:
        """Return the counts of this kind of last column, by the lengths of its components.

        They are for the area that is two more than the last one sent.
        """
        n, widest = self._m + 2, max(self._by_g, default=0)
        by_n = self._by_n.pop(n, [])
        self._by_n_plus_g.pop(n, None)
        by_g_and_a: list[Vector] = [[] for _ in range(widest + 1)]
        by_a: Vector = []
        by_a_plus_g, z_by_a_plus_g = [0] * (n + widest), [0] * (self._widest + 1)
        for g, own in self._by_g.items():
            counts: Iterable[Integer] = reversed(own)  # the last m has a = 1
            if self._level.part:
                counts = map(add, counts, reversed(by_n))
            if self._level.part_and_gap:
                counts = map(add, counts, reversed(self._by_n_plus_g[n + g]))
            if self._level.z:
                z = list(map(next, reversed(self._z[g])))
                counts = map(add, counts, z)
                _add_at(z_by_a_plus_g, 1 + g, z)
            by_g_and_a[g] = [0, *counts]
            by_a = merged(add, by_a, by_g_and_a[g])
            _add_at(by_a_plus_g, g, by_g_and_a[g])
        by_H = self._heights.arrive(z_by_a_plus_g)
        return Marginals(by_g_and_a, list(map(sum, by_g_and_a)), by_a, by_a_plus_g, by_H)


def _file(values: Vector, lists: dict[int, Vector], keys: range) -> None:
    """Add each value to the list under its key, with zeros once the values run out."""
    for key, value in zip(keys, chain(values, repeat(0)), strict=False):
        lists[key].append(value)


def _draining(values: Vector) -> Iterator[Integer]:
    """Yield the values and free each as it goes, to save memory. If there are none, yield zeros."""
    return starmap(values[::-1].pop, repeat(())) if values else repeat(0)


def _add_at(total: Vector, start: int, vector: Vector) -> None:
    span = slice(start, start + len(vector))
    total[span] = map(add, total[span], vector)
