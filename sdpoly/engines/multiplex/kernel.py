"""Take the step from one simplex column to the next, with x = 1 + q and e = 1/(1 - q).

A vector is indexed by height, from 1. On hexagons each height is first stretched by s = 1.

The middle column has a lower and an upper end, and each hangs on one of its two neighbours. So each
part of K is a product of two geometric sums over heights, which `_both_ends` applies.

That step is the kernel K(h,k) of docs/theory/multiplex.md.
"""

from collections.abc import Callable
from itertools import accumulate, count, islice, repeat
from operator import add, mul, sub
from typing import NamedTuple, Protocol

from sdpoly.series.slots import Integer
from sdpoly.series.vectors import Vector, entry, merged, padded

Operator = Callable[[Vector], Vector]


class Algebra(Protocol):
    """The operations on vectors, where q is a variable or a number. None changes a length."""

    def q(self, v: Vector) -> Vector:
        """Return q·v."""

    def e(self, v: Vector) -> Vector:
        """Return v/(1 - q)."""

    def down(self, v: Vector) -> Vector:
        """Return the vector whose entry k is Σ x^(h-k)·v[h] over h ≥ k."""

    def up(self, v: Vector) -> Vector:
        """Return the vector whose entry k is Σ x^(k-h)·v[h] over h ≤ k."""


class KernelStep(NamedTuple):
    """The ways to a new simplex column: height k gets q^(k-s)·(direct + w·(near + x^(k-2)·far))."""

    direct: Vector
    near: Vector
    far: Vector
    last: Integer  # for a split column that ends the polyomino, less its w


def step(A: Vector, one: Integer, s: int, top: int, by: Algebra) -> KernelStep:
    """Count the ways to a next simplex column of each height up to `top`.

    A has the counts by the height of the last simplex column, and `one` is the weight of having
    none yet.
    """

    def q(value: Integer) -> Integer:
        return by.q([value])[0]

    def e(value: Integer) -> Integer:
        return by.e([value])[0]

    def cut(v: Vector) -> Vector:
        return padded(v, top)

    # Every middle column that lies along both neighbours, or reaches each where they are apart.
    once = by.down(A)
    twice = by.down(once)
    A1, from_2 = entry(A, 0), entry(once, 1)  # from_2 = Σ x^(h-2)·A[h] over h ≥ 2
    apart = 2 * q(q(e(A1 + from_2)))
    along = _both_ends(cut(A), cut(once), cut(twice), lambda v: [0, *accumulate(v[:-1])])
    far = by.e(by.e([value + apart + one for value in along]))

    # Less those with no cell in the rows that the neighbours share.
    lower = merged(add, A, by.e(once[1:]))
    lowest = merged(add, lower, by.e(by.down(lower[1:])))
    missing = _both_ends(cut(A), cut(lower), cut(lowest), lambda v: [0, *by.e(by.up(v[:-1]))])

    # Less the simplex ones: Σ (h+c-1)(k+c-1)·q^c over their heights c is k·slope + level.
    total, moment = sum(A), sum(map(mul, A, count(1)))
    ending = q(e(moment + q(e(total))))
    slope = ending + q(e(one))
    level = one + q(e(q(e(one + moment + e(total + q(total))))))
    near = [*map(sub, _progression(-level - slope, -slope, top), missing)]

    # A column of one cell is open at both ends at once, so x^(k-2) does not serve for it.
    if not s:
        near[0] += one + A1 + e(e(q(one + A1) + entry(twice, 1) + from_2 + apart))
    direct = _progression(one + moment - s * total, total, top)  # h + k - 1 - s offsets
    return KernelStep(direct, near, [0, *far[1:]], A1 + e(e(q(A1) + from_2)) - total - ending)


def _both_ends(A: Vector, once: Vector, twice: Vector, rise: Operator) -> Vector:
    """Add the three cases: both ends fall from the old height, one does, or neither does."""
    return [*map(add, twice, rise([*map(add, map(add, once, once), rise(A))]))]


def _progression(first: Integer, difference: Integer, length: int) -> Vector:
    """List an arithmetic progression. `itertools.count` would refuse the proof's intervals."""
    return [*islice(accumulate(repeat(difference), initial=first), length)]
