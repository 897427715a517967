"""State the paper's functional equation (4), and its counterpart for hexagonal cells.

A(t) counts the simplex-duplex polyominoes whose last column is simplex: q marks cells, w duplex
columns, and t the height of the last column. A1, B1 and C1 are the first three Taylor coefficients
of A(t)/t at t = 1. On both lattices

    A(t) = known(1, A1, B1, C1) + KERNEL·A(qt).
"""

from collections.abc import Callable
from typing import NamedTuple

from sdpoly.request import Subject
from sdpoly.series.symbols import Expression, q, t, w

E = Expression

KERNEL = -3 * q**4 * t**2 * w / ((1 - q) ** 2 * (1 - q * t) ** 4)
DUPLEX = q**2 * w / (1 - q) ** 2  # the two components of a duplex column, of any heights


class Equation(NamedTuple):
    """All that differs between the two lattices."""

    known: Callable[[E, E, E, E], E]
    # The ways to put the gap of a duplex column beside the last column, so that this touches
    # both components. Equation (1) is G = A1 + DUPLEX·bridges(B1, C1).
    bridges: Callable[[E, E], E]
    bridge_height: int  # the shortest column that can do so

    def most_duplex(self, area: int) -> int:
        """Return the most duplex columns that a polyomino of this area has."""
        # k > 1 duplex columns have 2k cells or more, and k-1 simplex columns between them. Each
        # has a bridge beside it, and a bridge serves two. That is enough, so the least area is
        # 3k - 1 + (bridge_height - 1)·⌈k/2⌉. For k = 1 the bridge is not between: one cell more.
        if area < 2 + self.bridge_height:
            return 0
        pairs, rest = divmod(area + 1, 5 + self.bridge_height)
        return 2 * pairs + (rest >= 2 + self.bridge_height)


# fmt: off
def square(one: E, A1: E, B1: E, C1: E) -> E:
    """Return the right side of equation (4), without its last term."""
    return (
        q*t / (1-q*t)                              * (one + B1 + 2*q**3*w / (1-q)**3 * C1)
        + q*t / (1-q*t)**2                         * (A1 + 2*q**2*w / (1-q)**2 * C1)
        + q**5*t**3*w / ((1-q)**2 * (1-q*t)**3)    * (one + 2 / (1-q) * A1 - B1)
        + 3*q**5*t**3*w / ((1-q)**2 * (1-q*t)**4)  * A1
    )


def hexagonal(one: E, A1: E, B1: E, C1: E) -> E:
    """Return the known part of the equation on hexagons, as docs/theory/hexagonal.md derives it."""
    return (
        q*t / (1-q*t)                              * (one + A1 + B1 + 2*q**2*w / (1-q)**3 * (B1+C1))
        + q*t / (1-q*t)**2                         * (A1 + 2*q**2*w / (1-q)**2 * (B1+C1))
        + q**4*t**2*w / ((1-q)**2 * (1-q*t)**3)    * (one + 2*A1 + 2 / (1-q) * A1 - B1)
        + 3*q**5*t**3*w / ((1-q)**2 * (1-q*t)**4)  * A1
    )
# fmt: on


EQUATIONS = {
    "square": Equation(square, lambda B1, C1: C1, bridge_height=3),
    "hex": Equation(hexagonal, lambda B1, C1: B1 + C1, bridge_height=2),
}


def equation_of(subject: Subject) -> Equation | None:
    """Return the functional equation that counts the subject, or None if the paper has none."""
    _, run, most_components, widest_gap, _ = subject.family.model
    applies = is_convex(subject) or (run, most_components, widest_gap) == (1, 2, None)
    return EQUATIONS.get(subject.lattice) if applies and subject.size == "area" else None


def is_convex(subject: Subject) -> bool:
    """Tell whether the model has no duplex column, so that it is the paper's case w = 0."""
    return subject.family.model.longest_run == 0
