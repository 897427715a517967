"""Theorem 2 as it is printed, on dictionaries. It shares no code with the package."""

from collections import Counter
from functools import cache


def series_type(degree):
    class Series:
        """terms[n, k] is the coefficient of q^n w^k."""

        def __init__(self, terms):
            terms = {(0, 0): terms} if isinstance(terms, int) else terms
            self.terms = {key: c for key, c in sorted(terms.items()) if c and key[0] <= degree}

        def __add__(self, other):
            total = Counter(self.terms)
            total.update(lift(other).terms)
            return Series(total)

        def __mul__(self, other):
            total, others = Counter(), lift(other).terms.items()
            for (n, k), c in self.terms.items():
                for (m, j), d in others:
                    if n + m > degree:
                        break
                    total[n + m, k + j] += c * d
            return Series(total)

        def __truediv__(self, other):
            if isinstance(other, int):
                assert all(c % other == 0 for c in self.terms.values())
                return Series({key: c // other for key, c in self.terms.items()})
            one, *rest = other.terms.items()
            assert one == ((0, 0), 1)
            rows = [Counter() for _ in range(2 * degree + 1)]
            for (n, k), c in self.terms.items():
                rows[n][k] = c
            for n in range(degree + 1):
                for k, c in rows[n].items():
                    for (m, j), d in rest:
                        rows[n + m][k + j] -= c * d
            return Series({(n, k): c for n, row in enumerate(rows) for k, c in row.items()})

        def __pow__(self, exponent):
            return self * self ** (exponent - 1) if exponent else Series(1)

        def __sub__(self, other):
            return self + other * -1

        def __rsub__(self, other):
            return self * -1 + other

        __radd__, __rmul__ = __add__, __mul__

    def lift(x):
        return Series(x) if isinstance(x, int) else x

    return Series


@cache
def theorem2(degree, weight=None):
    """Every series of the theorem, by name. With no weight, w stays a variable."""
    Series = series_type(degree)
    q = Series({(1, 0): 1})
    w = Series({(0, 1): 1} if weight is None else weight)

    def q_to(n):
        return Series({(n, 0): 1})

    def three_sums(bar):
        """`bar` is the overlined number: 1 gives alpha, epsilon and iota, and so on."""
        sums = [Series(0)] * 3
        for i in range(1, int(degree**0.5) + 2):
            if bar <= 2:
                term, p = (-3) ** (i - 1) * q_to(i * i + 2 * i - 2) * w ** (i - 1), 2 * i - 2
            else:
                term, p = (-3) ** (i - 1 if bar == 3 else i) * q_to(i * i + 4 * i) * w**i, 2 * i
            term = term / (1 - q) ** p / (1 - q_to(i)) ** bar
            for k in range(1, i):
                term = term / (1 - q_to(k)) ** 4
            x = [q_to(k) / (1 - q_to(k)) for k in range(1, i + 1)]
            x2 = [q_to(2 * k) / (1 - q_to(k)) ** 2 for k in range(1, i + 1)]
            first = p + 4 * sum(x[:-1]) + bar * x[-1]
            second = first**2 - p + 4 * sum(x2[:-1]) + bar * x2[-1]
            sums = [sums[0] + term, sums[1] + term * first, sums[2] + term * second / 2]
        return sums

    (α, ε, ι), (β, ζ, κ), (γ, η, λ), (δ, θ, μ) = map(three_sums, (1, 2, 3, 4))
    # fmt: off
    NUM = (
        (1-q)**4 * (α + γ + 2*α*η - 2*γ*ε)
        + q**2*w*(1-q)**2 * (
            ι + λ - α*κ - α*μ + β*ι + β*λ - γ*κ - γ*μ + δ*ι + δ*λ - 2*ε*λ + 2*η*ι + 2*α*ζ*λ
            - 2*α*η*κ - 2*α*η*μ + 2*α*θ*λ - 2*β*ε*λ + 2*β*η*ι + 2*γ*ε*κ + 2*γ*ε*μ - 2*γ*ζ*ι
            - 2*γ*θ*ι - 2*δ*ε*λ + 2*δ*η*ι)
        + 2*q**2*w*(1-q**2) * (α*λ - γ*ι)
    )
    DEN = (
        (1-q)**4 * (1 - β + δ - ε + η - α*ζ + α*θ + β*ε - β*η + γ*ζ - γ*θ - δ*ε + δ*η)
        - 2*(1-q)**3 * (γ + α*η - γ*ε)
        - 2*q**2*w*(1-q)**2 * (
            κ - β*μ + δ*κ - ε*κ + ζ*ι - ζ*λ + η*κ - α*ζ*μ + α*θ*κ + β*ε*μ - β*η*μ - β*θ*ι + β*θ*λ
            + γ*ζ*μ - γ*θ*κ - δ*ε*κ + δ*ζ*ι - δ*ζ*λ + δ*η*κ)
        - 4*q**2*w*(1-q) * (β*λ - γ*κ + α*ζ*λ - α*η*κ - β*ε*λ + β*η*ι + γ*ε*κ - γ*ζ*ι)
        - 2*q**3*w*(1-q) * (
            ι + α*κ - α*μ - β*ι + δ*ι - ε*λ + η*ι - α*ζ*λ + α*η*κ - α*η*μ + α*θ*λ + β*ε*λ - β*η*ι
            - γ*ε*κ + γ*ε*μ + γ*ζ*ι - γ*θ*ι - δ*ε*λ + δ*η*ι)
        - 4*q**3*w * (α*λ - γ*ι)
    )
    found = {
        "alpha": α, "beta": β, "gamma": γ, "delta": δ, "epsilon": ε, "zeta": ζ, "eta": η,
        "theta": θ, "iota": ι, "kappa": κ, "lambda": λ, "mu": μ,
        "NUM": NUM, "DEN": DEN, "G": NUM / DEN,
    }
    # fmt: on
    return {name: series.terms for name, series in found.items()}


def totals(degree, weight=1):
    G = theorem2(degree, weight)["G"]
    return [G.get((n, 0), 0) for n in range(degree + 1)]


def triangle(degree):
    rows = [[0]] + [[] for _ in range(degree)]
    for (n, k), c in theorem2(degree)["G"].items():
        assert k == len(rows[n])
        rows[n].append(c)
    return rows
