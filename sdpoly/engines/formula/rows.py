"""The whole triangle: the iterated equation, run one power of q at a time.

Put Fⱼ = A(qʲt)/(qʲt). In the notation of `sums`, the functional equation at qʲt is

    fⱼ₊₁·Fⱼ = Σ nₕ·(qʲt)ʰ - 3w·q^(2j+5)·t²·Fⱼ₊₁,

and the jet of F₀ is (A1, B1, C1). Every nₕ is a multiple of q, so each row of A1, B1 and C1 follows
from the earlier ones, by additions and shifts alone. That is slower than Theorem 2 when a row is
one number, and several times faster when it is a polynomial in w.

A row is any value that adds and scales; `times_w` multiplies it by w.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, chain, count, repeat
from typing import Generic, TypeVar

from sdpoly.engines.formula.equation import DUPLEX, Equation
from sdpoly.engines.formula.sums import numerator
from sdpoly.runtime import progress
from sdpoly.series.jets import Jet, Linear
from sdpoly.series.symbols import Polynomial, q, units

Row = TypeVar("Row", bound=Linear)


class Solution(Generic[Row]):
    """The rows of A1, B1, C1 and G, from q⁰ to q^degree. Right up to w^most, if that is given."""

    def __init__(
        self,
        equation: Equation,
        degree: int,
        one: Row,
        times_w: Callable[[Row], Row],
        most: int | None = None,
    ) -> None:
        self._zero, self._times_w, self._most = one * 0, times_w, most
        self._n: list[list[Row]] = [[], [], [], []]
        self.A1: list[Row] = []
        self.B1: list[Row] = []
        self.C1: list[Row] = []

        sources = [one] + [self._zero] * degree, self.A1, self.B1, self.C1
        # (1-q)·nₕ is a polynomial combination of the sources, so nₕ is its running sum.
        forms = [(numerator(equation.known(*unit)) * (1 - q)).by_power_of_t() for unit in units(4)]
        F = self._level(0)
        with progress.stage("rows"):
            for m in progress.steps(degree + 1, power=1.5):
                for h, rows in enumerate(self._n):
                    step = self._combination([form.get(h, {}) for form in forms], sources, m)
                    rows.append(rows[-1] + step if m else step)
                for rows, term in zip(sources[1:], next(F), strict=True):
                    rows.append(term)
        del F, self._n  # which are most of the memory
        self.G = self._equation_1(equation)

    def _equation_1(self, equation: Equation) -> list[Row]:
        """G = A1 + DUPLEX·bridges(B1, C1). Two running sums divide by (1-q)²."""
        ends = (DUPLEX * equation.bridges(*unit) * (1 - q) ** 2 for unit in units(2))
        forms = [end.by_power_of_t().get(0, {}) for end in ends]
        steps = (self._combination(forms, (self.B1, self.C1), m) for m in range(len(self.A1)))
        return [a + b for a, b in zip(self.A1, accumulate(accumulate(steps)), strict=True)]

    def _level(self, j: int) -> Iterator[Jet[Row]]:
        """The rows of Fⱼ. Level j+1 starts only when its first row is needed."""
        zero = Jet(*[self._zero] * 3)
        # Fⱼ₊₁ reaches F₀ multiplied by w^(j+1).
        deeper = chain(
            repeat(zero, 2 * j + 5), repeat(zero) if j == self._most else self._level(j + 1)
        )
        delays = [deque([zero] * (j + 1)) for _ in range(4)]
        once = twice = zero
        for m in count():
            known = zero
            for h in (3, 2, 1, 0):
                a, b, c = known.times_t()
                known = Jet(a + self._n[h][m - j * h] if m >= j * h else a, b, c)
            row = known + next(deeper).times_t(2).map(lambda term: self._times_w(term * -3))
            for earlier in delays:  # divide four times by 1 - q^(j+1)·t
                row = row + earlier.popleft().times_t()
                earlier.append(row)
            once = once + row  # and twice by 1 - q
            twice = twice + once
            yield twice

    def _combination(
        self, polynomials: Sequence[Polynomial], sources: Sequence[list[Row]], m: int
    ) -> Row:
        """Row m of Σ polynomial·source, where no polynomial has w²."""
        by_power = [self._zero, self._zero]
        for polynomial, rows in zip(polynomials, sources, strict=True):
            for (a, k), c in polynomial.items():
                if a <= m:
                    by_power[k] = by_power[k] + rows[m - a] * c
        return by_power[0] + self._times_w(by_power[1])
