"""Find the whole triangle by running the iterated equation one power of q at a time.

Put Fⱼ = A(qʲt)/(qʲt). In the notation of `sums`, the functional equation at qʲt is

    fⱼ₊₁·Fⱼ = Σ nₕ·(qʲt)ʰ - 3w·q^(2j+5)·t²·Fⱼ₊₁,

and the jet of F₀ is (A1, B1, C1). Every nₕ is a multiple of q, so each row of A1, B1 and C1 follows
from the earlier ones, by additions and shifts alone. That is slower than Theorem 2 when a row is
one number, and several times faster when it is a polynomial in w.

A row is any value that adds and scales; `times_w` multiplies it by w. For the width, `times_x`
gives the right side a factor x, for its new simplex column, as docs/theory/width.md explains.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, count, repeat
from typing import Generic, TypeVar

from sdpoly.engines.formula.equation import DUPLEX, Equation
from sdpoly.engines.formula.sums import numerator
from sdpoly.runtime import progress
from sdpoly.series.jets import Linear
from sdpoly.series.symbols import Polynomial, q, units

Value = TypeVar("Value", bound=Linear)

NAMES = ("A1", "B1", "C1", "G")


def unchanged(row: Value) -> Value:
    return row


class Solution(Generic[Value]):
    """An iterator over the rows of NAMES at q⁰, q¹, …, right up to w^most if that is given."""

    def __init__(
        self,
        equation: Equation,
        one: Value,
        times_w: Callable[[Value], Value],
        most: int | None = None,
        times_x: Callable[[Value], Value] = unchanged,
    ) -> None:
        self._equation, self._one, self._zero = equation, one, one * 0
        self._times_w, self._times_x, self._most = times_w, times_x, most
        self._n: list[list[Value]] = [[], [], [], []]

    def __iter__(self) -> Iterator[tuple[Value, Value, Value, Value]]:
        known, bridges, zero = self._equation.known, self._equation.bridges, self._zero
        # (1-q)·nₕ is a polynomial combination of 1, A1, B1 and C1, so nₕ is its running sum.
        forms = [(numerator(known(*unit)) * (1 - q)).by_power_of_t() for unit in units(4)]
        # Equation (1) is G = A1 + DUPLEX·bridges(B1, C1). Two running sums divide by (1-q)².
        ends = [
            (DUPLEX * bridges(*unit) * (1 - q) ** 2).by_power_of_t().get(0, {}) for unit in units(2)
        ]
        reach = max(a for form in forms for polynomial in form.values() for a, _ in polynomial)
        recent = deque([(zero,) * 4] * reach, maxlen=reach)  # of 1, A1, B1 and C1; the last first
        F, once, twice = self._level(0), zero, zero
        for m in count():
            for h, rows in enumerate(self._n):
                step = self._times_x(self._combination([form.get(h, {}) for form in forms], recent))
                rows.append(rows[-1] + step if m else step)
            once = once + self._combination([{}, {}, *ends], recent)
            twice = twice + once
            A1, B1, C1 = next(F)
            recent.appendleft((zero if m else self._one, A1, B1, C1))
            yield A1, B1, C1, A1 + twice

    def _level(self, j: int) -> Iterator[tuple[Value, Value, Value]]:
        """Yield the rows of Fⱼ as jets a + bε + cε². Times t, such a jet is (a, a + b, b + c)."""
        zero, times_w, times_x = self._zero, self._times_w, self._times_x
        nothing = (zero, zero, zero)
        # Fⱼ₊₁ reaches F₀ multiplied by w^(j+1). It starts only when its first row is needed.
        deeper = chain(
            repeat(nothing, 2 * j + 5), repeat(nothing) if j == self._most else self._level(j + 1)
        )
        # Divide four times by 1 - q^(j+1)·t, and twice by 1 - q.
        delays = [deque([nothing] * (j + 1)) for _ in range(4)]
        a1 = b1 = c1 = a2 = b2 = c2 = zero
        for m, row in enumerate(deeper):
            n0, n1, n2, n3 = (n[m - j * h] if m >= j * h else zero for h, n in enumerate(self._n))
            # By Horner's rule: ((n₃·t + n₂ - 3w·Fⱼ₊₁)·t + n₁)·t + n₀.
            a, b, c = (times_x(times_w(term * -3)) for term in row)
            a, b = a + n3 + n2, b + n3
            a, b, c = a + n1, a + b, b + c
            a, b, c = a + n0, a + b, b + c
            for earlier in delays:
                x, y, z = earlier.popleft()
                a, b, c = a + x, b + x + y, c + y + z
                earlier.append((a, b, c))
            a1, b1, c1 = a1 + a, b1 + b, c1 + c
            a2, b2, c2 = a2 + a1, b2 + b1, c2 + c1
            yield a2, b2, c2

    def _combination(
        self, polynomials: Sequence[Polynomial], recent: Sequence[Sequence[Value]]
    ) -> Value:
        """Return the next row of Σ polynomial·source.

        Each polynomial is a multiple of q, and has no w².
        """
        by_power = [self._zero, self._zero]
        for source, polynomial in enumerate(polynomials):
            for (a, k), c in polynomial.items():
                by_power[k] = by_power[k] + recent[a - 1][source] * c
        return by_power[0] + self._times_w(by_power[1])


def solve(
    equation: Equation,
    degree: int,
    name: str,
    one: Value,
    times_w: Callable[[Value], Value],
    most: int | None = None,
    times_x: Callable[[Value], Value] = unchanged,
) -> list[Value]:
    """Return the rows of one of NAMES, from q⁰ to q^degree."""
    solution = Solution(equation, one, times_w, most, times_x)
    place, steps = NAMES.index(name), progress.steps(degree + 1, power=1.5)
    return [rows[place] for _, rows in zip(steps, solution, strict=False)]
