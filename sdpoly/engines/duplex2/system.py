"""Solve the six linear equations of the theorem in docs/theory/duplex2.md, by Cramer's rule.

Equation (17) is F(t)·C(t) = k(t) + g(t)·C(qt). With t = 1 + ε, put

    γ = γ₀ + γ₁ε + γ₂ε²,    ρ = F·(b₀ + bε + m₀ε²) - k - g·γ,    Y = D·(γ - Σₕ nₕ·Sₕ).

Then the six equations say that ε⁰, ε¹ and ε² have the coefficient 0 in Y, and that ε², ε³ and ε⁴ do
in D·ρ + g·Y. Given the first three, the fourth is just ρ₂ = 0, where ρᵢ is the coefficient of εⁱ.
It has no sum in it, so it is used first, and the determinants then have order 5 and not 6.
"""

from functools import cache
from typing import NamedTuple

from sdpoly.engines.duplex2.equation import Unknowns, kernel, known_and_G
from sdpoly.engines.duplex2.sums import JET_TERMS, nine_sums, powers
from sdpoly.runtime.progress import stage
from sdpoly.series.determinants import cofactors
from sdpoly.series.jets import Sums
from sdpoly.series.products import dots, product
from sdpoly.series.ring import Ring
from sdpoly.series.symbols import Polynomial, common_denominator, q, t, units, w
from sdpoly.series.truncated import Series

F = (1 - q) ** 2 * (1 - t) ** 2 * (1 - q * t) ** 4 * (1 - q**2 * t) ** 3

# Everything is linear in the unknowns. A column holds what one choice of their values makes of
# each named quantity: "one", "G/q", "rho2" to "rho4", "gamma0" to "gamma2", and "n0" and so on.
Column = dict[str, Series]


class Polynomials(NamedTuple):
    columns: list[dict[str, Polynomial]]  # for each of the Unknowns, times a factor of its own
    g: list[Polynomial]  # the coefficients of ε⁰ and ε¹ in g(t)


def num_and_den(ring: Ring, s: int) -> tuple[Series, Series]:
    """Return NUM and DEN at the ring's weight, where G = NUM/DEN and DEN starts with 1."""
    found = polynomials(s)
    one, b0, *others = ({x: ring.of(p) for x, p in column.items()} for column in found.columns)
    # Use ρ₂ = 0 to remove b₀. Then make G the unknown in the place of b.
    one, b, *others = _without("rho2", b0, [one, *others])
    one, *others = _without("G/q", b, [one, *others])

    with stage("sums"):
        sums = nine_sums(ring, s)
    with stage("Cramer's rule"):
        g = [ring.of(p) for p in found.g]
        known, first, *rest = _equations([one, b, *others], sums, g, s)
        del sums  # for these are much of the memory
        shared = cofactors(rest)
        above, below = dots([list(zip(column, shared, strict=True)) for column in (known, first)])
        NUM, DEN = -product(above, b["G/q"]).shifted(1), product(below, one["one"])
    return NUM.truncated(ring.order), DEN.truncated(ring.order)


@cache
def polynomials(s: int) -> Polynomials:
    """Return the polynomials in q and w that the six equations are made of."""
    g, epsilon, columns = -(q ** (1 - s)) * kernel(q, t, w, s) * F, t - 1, []
    for values in units(len(Unknowns._fields)):
        x = Unknowns(*values)
        known, G = known_and_G(q, t, w, s, x)
        k = t ** (s - 1) * F * known
        at_1 = x.b0 + x.b * epsilon + x.m0 * epsilon**2
        gamma = x.gamma0 + x.gamma1 * epsilon + x.gamma2 * epsilon**2
        rho = F * at_1 - k - g * gamma
        entries = {"one": x.one, "gamma0": x.gamma0, "gamma1": x.gamma1, "gamma2": x.gamma2}
        entries |= {f"rho{i}": rho.at_one(i) for i in (2, 3, 4)}
        # At q = 0 both G and ρ₂ are b₀, so q divides their difference. And ρ₂ will be 0.
        entries["G/q"] = (G - entries["rho2"]) / q

        scale = common_denominator([k, *entries.values()])
        column = {name: (scale * x).by_power_of_t().get(0, {}) for name, x in entries.items()}
        n = (scale * k).by_power_of_t()
        columns.append(column | {f"n{h}": n.get(h, {}) for h in powers(s)})
    return Polynomials(columns, [g.at_one(i).by_power_of_t()[0] for i in range(2)])


def _without(name: str, pivot: Column, columns: list[Column]) -> list[Column]:
    """Combine each column with the pivot so that its entry of this name becomes 0.

    The pivot's own entry starts with 1, so the determinants are multiplied by a unit.
    """
    combined = []
    for column in columns:
        factor = -column[name]
        pairs = [[(pivot[name], column[x]), (factor, pivot[x])] for x in column]
        combined.append(dict(zip(column, dots(pairs), strict=True)))
    return combined


def _equations(
    columns: list[Column], sums: Sums[Series], g: list[Series], s: int
) -> list[list[Series]]:
    """Return the matrix of the five equations that have sums in them, as a list of its columns.

    The equations come in the order of the unknowns that they fix at q = 0, so the determinant
    starts with 1.
    """
    D, rows = sums.D, []
    for column in columns:
        minus_n = [-column[f"n{h}"] for h in powers(s)]
        for i in range(JET_TERMS):
            gamma_times_D = [(column[f"gamma{a}"], D[i - a]) for a in range(min(i, 2) + 1)]
            rows.append([(n, P[i]) for n, P in zip(minus_n, sums.P, strict=True)] + gamma_times_D)
    terms = dots(rows)
    Ys = [terms[i : i + JET_TERMS] for i in range(0, len(terms), JET_TERMS)]

    rows = []
    for column, Y in zip(columns, Ys, strict=True):
        rho3, rho4 = column["rho3"], column["rho4"]
        rows.append([(rho3, D[0]), (g[0], Y[3])])
        rows.append([(rho4, D[0]), (rho3, D[1]), (g[0], Y[4]), (g[1], Y[3])])
    at_1 = dots(rows)
    return [[*at_1[2 * i : 2 * i + 2], *Y[:3]] for i, Y in enumerate(Ys)]
