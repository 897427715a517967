"""Solve the three linear equations that close the paper's section 3, which gives its Theorem 2.

Its equation (5) says that two jets are equal, A1 + B1·ε + C1·ε² = n₀S₀ + … + n₃S₃, and the nₕ are
linear in 1, A1, B1 and C1. That is three equations, one for each power of ε. The unknowns here are

    g = G/(1-q),    b = B1,    c = bridges(B1, C1)/(1-q)³.

Then no entry has a denominator, G is one quotient of determinants, and the lower determinant is
exactly the paper's DEN (times D(1)³, when the sums are kept over D).

The entries may be series or intervals: the caller says how to multiply them.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial, reduce
from operator import add
from typing import NamedTuple

from sdpoly.engines.formula.equation import DUPLEX, Equation
from sdpoly.engines.formula.sums import numerator
from sdpoly.series.jets import Jet, Sums, T
from sdpoly.series.symbols import ONE, ZERO, Expression, Polynomial, q, t

Times = Callable[[Polynomial, T], T]  # a polynomial in q and w, times an entry
Dots = Callable[[Sequence[Sequence[tuple[T, T]]]], list[T]]  # for each row of pairs, Σ a·b
InT = dict[int, Polynomial]  # a polynomial in t, whose coefficients are polynomials in q and w


class Unknown(NamedTuple):
    """What one unit of g, b or c adds to A1, B1 and C1."""

    A1: Expression
    B1: Expression
    C1: Expression


class Combination(NamedTuple):
    """The jet Σ left[h]·tʰ + Σ right[h]·Sₕ."""

    left: InT
    right: InT


def unknowns(equation: Equation) -> tuple[Unknown, Unknown, Unknown]:
    """Return the paper's A1, B1 and C1 in terms of the three unknowns that are solved for.

    Those are g = G/(1-q), b = B1 and c = bridges(B1, C1)/(1-q)³. Each `Unknown` has the
    coefficients of one of them in A1, B1 and C1.
    """
    g = Unknown(1 - q, ZERO, ZERO)
    b = Unknown(ZERO, ONE, -equation.bridges(ONE, ZERO))
    c = Unknown(-DUPLEX * (1 - q) ** 3, ZERO, (1 - q) ** 3)  # by equation (1)
    return g, b, c


@cache
def columns(equation: Equation) -> tuple[Combination, ...]:
    """Return the linear system's columns for g, b and c, and then its right-hand side."""
    epsilon = t - 1
    matrix = [
        Combination(
            (A1 + B1 * epsilon + C1 * epsilon**2).by_power_of_t(),
            numerator(-equation.known(ZERO, A1, B1, C1)).by_power_of_t(),
        )
        for A1, B1, C1 in unknowns(equation)
    ]
    return (
        *matrix,
        Combination({}, numerator(equation.known(ONE, ZERO, ZERO, ZERO)).by_power_of_t()),
    )


def evaluate(column: Combination, sums: Sums[T], times: Times[T]) -> Jet[T]:
    """Return the column as a jet, multiplied by the sums' denominator D."""
    parts = [(p, sums.D.times_t(h)) for h, p in column.left.items()]
    parts += [(p, sums.P[h]) for h, p in column.right.items()]
    return reduce(add, (jet.map(partial(times, p)) for p, jet in parts))


def num_and_den(equation: Equation, sums: Sums[T], times: Times[T], dots: Dots[T]) -> tuple[T, T]:
    """Return the NUM and DEN of equation (6), each multiplied by D(1)³."""
    g, b, c, known = map(partial(evaluate, sums=sums, times=times), columns(equation))
    del sums  # each is dropped once it is used, for these are most of the memory
    # det(known, b, c) and det(g, b, c) share their cofactors.
    cofactors = dots([[(b[i], c[j]), (-b[j], c[i])] for i, j in ((1, 2), (2, 0), (0, 1))])
    del b, c
    above, DEN = dots([list(zip(first, cofactors, strict=True)) for first in (known, g)])
    return times((1 - q).by_power_of_t()[0], above), DEN
