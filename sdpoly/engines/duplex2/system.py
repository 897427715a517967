"""Solve the six linear equations of the theorem in docs/theory/duplex2.md, by Cramer's rule.

Equation (17) is F(t)·C(t) = k(t) + Q(t)·C(qt). With t = 1 + ε, put

    γ = γ₀ + γ₁ε + γ₂ε²,    ρ = F·(b₀ + ηε + m₀ε²) - k - Q·γ,    Y = D·(γ - Σₕ nₕ·Sₕ).

Then the six equations say that ε⁰, ε¹ and ε² have the coefficient 0 in Y, and that ε², ε³ and ε⁴ do
in D·ρ + Q·Y. Given the first three, the fourth is just ρ₂ = 0, where ρᵢ is the coefficient of εⁱ.
It has no sum in it, so it is used first, and the determinants then have order 5 and not 6.
"""

from collections.abc import Callable
from functools import cache
from typing import Generic, TypeVar

from sdpoly.engines.duplex2.equation import Unknowns, kernel, known_and_G
from sdpoly.engines.duplex2.sums import JET_TERMS, nine_sums, powers
from sdpoly.runtime.progress import stage
from sdpoly.series.determinants import cofactors
from sdpoly.series.jets import Sums
from sdpoly.series.products import dots, product
from sdpoly.series.ring import Ring
from sdpoly.series.symbols import Expression, Polynomial, common_denominator, q, t, units, w
from sdpoly.series.truncated import Series

F = (1 - q) ** 2 * (1 - t) ** 2 * (1 - q * t) ** 4 * (1 - q**2 * t) ** 3
V = TypeVar("V", Polynomial, Series)


@cache
def Q(s: int) -> Expression:
    """Return Q(t), which is the kernel with its denominator cleared, as in equation (17)."""
    R: Expression = kernel(q, t, w, s)
    return -(q ** (1 - s)) * F * R


class Quantities(Generic[V]):
    """What one choice of the unknowns makes of each quantity. All are linear in the unknowns."""

    def __init__(self, *values: V) -> None:
        self.values: tuple[V, ...] = values
        self.one: V = values[0]
        self.G_over_q: V = values[1]
        self.rho: dict[int, V] = dict(enumerate(values[2:5], 2))
        self.gamma: tuple[V, ...] = values[5:8]
        self.n: tuple[V, ...] = values[8:]  # the coefficients of k(t), in the order of `powers`


def num_and_den(ring: Ring, s: int) -> tuple[Series, Series]:
    """Return NUM and DEN at the ring's weight, where G = NUM/DEN and DEN starts with 1."""
    one, b0, *others = (Quantities(*map(ring.of, x.values)) for x in polynomials(s))
    # Use ρ₂ = 0 to remove b₀. Then make G the unknown in the place of η.
    one, eta, *others = _without(lambda x: x.rho[2], b0, [one, *others])
    one, *others = _without(lambda x: x.G_over_q, eta, [one, *others])

    with stage("sums"):
        sums = nine_sums(ring, s)
    with stage("Cramer's rule"):
        Q_jet = [ring.of(Q(s).at_one(i).by_power_of_t()[0]) for i in range(2)]
        known, first, *rest = _equations([one, eta, *others], sums, Q_jet)
        del sums  # for these are much of the memory
        shared = cofactors(rest)
        above, below = dots([list(zip(column, shared, strict=True)) for column in (known, first)])
        NUM, DEN = -product(above, eta.G_over_q).shifted(1), product(below, one.one)
    return NUM.truncated(ring.order), DEN.truncated(ring.order)


@cache
def polynomials(s: int) -> list[Quantities[Polynomial]]:
    """Return the quantities for each of the Unknowns, times a factor that makes polynomials."""
    epsilon, columns = t - 1, []
    for values in units(len(Unknowns._fields)):
        x = Unknowns(*values)
        known, G = known_and_G(q, t, w, s, x)
        k = t ** (s - 1) * F * known
        at_1 = x.b0 + x.eta * epsilon + x.m0 * epsilon**2
        gamma = x.gamma0 + x.gamma1 * epsilon + x.gamma2 * epsilon**2
        rho = F * at_1 - k - Q(s) * gamma
        rho2, rho3, rho4 = map(rho.at_one, (2, 3, 4))
        # At q = 0 both G and ρ₂ are b₀, so q divides their difference. And ρ₂ will be 0.
        entries = [x.one, (G - rho2) / q, rho2, rho3, rho4, x.gamma0, x.gamma1, x.gamma2]

        scale = common_denominator([k, *entries])
        column = [(scale * entry).by_power_of_t().get(0, {}) for entry in entries]
        n = (scale * k).by_power_of_t()
        columns.append(Quantities(*column, *(n.get(h, {}) for h in powers(s))))
    return columns


def _without(
    entry: Callable[[Quantities[Series]], Series],
    pivot: Quantities[Series],
    columns: list[Quantities[Series]],
) -> list[Quantities[Series]]:
    """Return the columns with one entry cleared, which is a step of Gaussian elimination.

    Each column c of the linear system becomes entry(pivot)·c - entry(c)·pivot. The series
    entry(pivot) starts with 1, so NUM and DEN gain a common factor that starts with 1 too.
    """
    combined = []
    for column in columns:
        factor, pairs = -entry(column), zip(column.values, pivot.values, strict=True)
        combined.append(Quantities(*dots([[(entry(pivot), x), (factor, y)] for x, y in pairs])))
    return combined


def _equations(
    columns: list[Quantities[Series]], sums: Sums[Series], Q_jet: list[Series]
) -> list[list[Series]]:
    """Return the matrix of the five equations that have sums in them, as a list of its columns.

    The equations come in the order of the unknowns that they fix at q = 0, so the determinant
    starts with 1.
    """
    D, rows = sums.D, []
    for column in columns:
        minus_n = [-n for n in column.n]
        for i in range(JET_TERMS):
            gamma_times_D = [(column.gamma[a], D[i - a]) for a in range(min(i, 2) + 1)]
            rows.append([(n, P[i]) for n, P in zip(minus_n, sums.P, strict=True)] + gamma_times_D)
    terms = dots(rows)
    Ys = [terms[i : i + JET_TERMS] for i in range(0, len(terms), JET_TERMS)]

    rows = []
    for column, Y in zip(columns, Ys, strict=True):
        rho = column.rho
        rows.append([(rho[3], D[0]), (Q_jet[0], Y[3])])
        rows.append([(rho[4], D[0]), (rho[3], D[1]), (Q_jet[0], Y[4]), (Q_jet[1], Y[3])])
    at_1 = dots(rows)
    return [[*at_1[2 * i : 2 * i + 2], *Y[:3]] for i, Y in enumerate(Ys)]
