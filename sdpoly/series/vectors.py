"""Work with lists of numbers that are indexed by a length. What is missing at the end is zero."""

from collections.abc import Callable
from itertools import accumulate, repeat
from operator import add, mul, neg
from typing import TypeAlias

from sdpoly.series.slots import Integer

Vector: TypeAlias = list[Integer]
Operation = Callable[[Integer, Integer], Integer]

EMPTY: Vector = []  # no vector is changed once it is made


def entry(vector: Vector, x: int) -> Integer:
    return vector[x] if x < len(vector) else 0


def row(rows: list[Vector], g: int) -> Vector:
    return rows[g] if g < len(rows) else EMPTY


def padded(vector: Vector, length: int) -> Vector:
    """Cut the vector to this length, or fill it up with zeros."""
    return vector[:length] + [0] * (length - len(vector))


def tails(vector: Vector) -> Vector:
    """Return the vector whose entry k is Σ vector[h] over h ≥ k."""
    return [*accumulate(reversed(vector))][::-1]


def merged(operation: Operation, u: Vector, v: Vector) -> Vector:
    """Return u + v or u - v, as the operation is `add` or `sub`."""
    rest = v[len(u) :] if operation is add else map(neg, v[len(u) :])
    return [*map(operation, u, v), *u[len(v) :], *rest] if v else u


def times(factor: Integer, vector: Vector) -> Vector:
    return list(map(mul, vector, repeat(factor)))


def less(u: Vector, factor: int, v: Vector) -> Vector:
    """Return u - factor·v."""
    return merged(add, u, times(-factor, v))
