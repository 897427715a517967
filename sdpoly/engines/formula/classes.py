"""Compute A(q,t,w), and its twelve parts in Theorem 1, by how the last columns fit together.

The parts and the equations are the paper's, which docs/theory/paper.md maps to the code.
"""

from collections.abc import Callable, Iterator
from itertools import islice, pairwise

from gmpy2 import mpz, unpack

from sdpoly.engines.formula.equation import EQUATIONS, KERNEL, square
from sdpoly.engines.formula.rows import Solution
from sdpoly.engines.formula.sums import summands
from sdpoly.engines.formula.triangle import slot_width, totals
from sdpoly.errors import CheckError
from sdpoly.request import Request
from sdpoly.runtime import progress
from sdpoly.series.symbols import Expression, q, t, units, w

E = Expression
Terms = Callable[[], Iterator[tuple[int | mpz, ...]]]  # the non-zero ones, exponents first
Table = list[list[mpz]]  # table[n][h] is the coefficient of qⁿtʰ at w = 2^width, for h ≤ n


# fmt: off
def theorem_1(one: E, A1: E, B1: E, C1: E, Aqt: E) -> dict[str, E]:
    """Return the twelve parts of A(t) by their names, where Aqt stands for A(qt)."""
    alpha = (q*t / (1-q*t) + q**5*t**3*w / ((1-q)**2 * (1-q*t)**3)) * one
    beta = q*t / (1-q*t)**2 * A1
    gamma = q*t / (1-q*t) * B1
    delta = q**5*t**3*w / ((1-q)**3 * (1-q*t)**3) * A1
    eta = (q**5*t**3*w * A1 - q**4*t**2*w * Aqt) / ((1-q)**2 * (1-q*t)**4)  # (2) less (3)
    theta = q**5*t**3*w / ((1-q)**2 * (1-q*t)**3) * B1 - eta
    iota = q**4*t*w / ((1-q)**3 * (1-q*t)) * C1
    kappa = q**3*t*w / ((1-q)**2 * (1-q*t)**2) * C1 - theta
    return {
        "alpha": alpha, "beta": beta, "gamma": gamma, "delta": delta, "epsilon": eta, "zeta": delta,
        "eta": eta, "theta": theta, "iota": iota, "kappa": kappa, "lambda": iota, "mu": kappa,
    }
# fmt: on


def terms(name: str, degree: int) -> Terms:
    """Compute "A", or a part such as "A-beta", and return a function that yields its terms."""
    width = slot_width(totals(Request(degree)))
    with progress.stage("iterating"):
        A = _table(name, degree, width)
    # At width 0, w is 1, and no slot can overflow.
    with progress.stage("checking"):
        plain = _table(name, degree, 0)
        if [[sum(unpack(packed, width)) for packed in row] for row in A] != plain:
            raise CheckError("the series does not add up to its value at w = 1")

    # Each coefficient counts a set of polyominoes of one area, so it fits its slot.
    return lambda: (
        (n, h, k, c)
        for n, row in enumerate(A)
        for h, packed in enumerate(row)
        for k, c in enumerate(unpack(packed, width))
        if c
    )


def _table(name: str, degree: int, width: int) -> Table:
    """Return the paper's A(q,t,w), or the part of it that is named, up to q^degree.

    Entry [n][h] is the coefficient of qⁿtʰ. That is a polynomial in w, and is held as its value at
    w = 2^width.
    """
    rows = islice(Solution(EQUATIONS["square"], mpz(1), lambda row: row << width), degree + 1)
    A1, B1, C1, _ = zip(*rows, strict=True)
    one = [mpz(n == 0) for n in range(degree + 1)]
    sources = [[[c] for c in series] for series in (one, A1, B1, C1)]

    # Equation (4), iterated as often as equation (5) has summands.
    A = known = _linear(square, sources, width)
    for _ in progress.steps(summands(degree) - 1):
        A = _sum(known, _times(KERNEL, _at_qt(A), width))
    if name == "A":
        return A
    part = name.removeprefix("A-")
    return _linear(lambda *unit: theorem_1(*unit)[part], [*sources, _at_qt(A)], width)


def _linear(form: Callable[..., E], sources: list[Table], width: int) -> Table:
    """Apply a linear form, whose coefficients are expressions, to these tables."""
    total = _zeros(len(sources[0]))
    for unit, source in zip(units(len(sources)), sources, strict=True):
        total = _sum(total, _times(form(*unit), source, width))
    return total


def _times(factor: E, table: Table, width: int) -> Table:
    """Multiply a series in q, t and w by a fraction whose divisors are 1 - q and 1 - qt.

    The series is a table, whose entry [n][h] has the coefficients of qⁿtʰwᵏ in slots of `width`.
    """
    divisors = {binomial: n for binomial, n in factor.powers.items() if n < 0}
    found = _zeros(len(table))
    for (a, b, k), c in factor.expanded(divisors).items():
        for row, target in zip(table, found[a:], strict=False):
            for h, entry in enumerate(row):
                target[h + b] += c * entry << (k * width)
    # To divide by 1 - q·t^shift, add each row to the next, shifted by that power of t.
    for shift in [shift for (_, _, shift), n in divisors.items() for _ in range(-n)]:
        for earlier, row in pairwise(found):
            for h, entry in enumerate(earlier):
                row[h + shift] += entry
    return found


def _at_qt(table: Table) -> Table:
    """Put qt in the place of t."""
    found = _zeros(len(table))
    for n, row in enumerate(table):
        for h, entry in enumerate(row[: len(table) - n]):
            found[n + h][h] = entry
    return found


def _sum(left: Table, right: Table) -> Table:
    return [[a + b for a, b in zip(*rows, strict=True)] for rows in zip(left, right, strict=True)]


def _zeros(rows: int) -> Table:
    return [[mpz(0)] * (n + 1) for n in range(rows)]
