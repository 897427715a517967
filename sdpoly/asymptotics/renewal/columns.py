"""Make a chain of the columns engine's table, with exact sums and a rounded result.

The chain is the step T of docs/theory/renewal.md. The kinds of last column S, J, A and U, and their
lengths a, g and b, are those of docs/theory/columns.md.
"""

from collections.abc import Iterator
from itertools import count
from operator import add, mul

from gmpy2 import isqrt, mpq, mpz

from sdpoly.asymptotics.renewal.chain import Box, Chain, State, Swept, plus
from sdpoly.engines.columns.steps import Marginals, Step
from sdpoly.engines.columns.table import Limits, Old, to_duplex, to_simplex
from sdpoly.models.rules import Family
from sdpoly.series.vectors import Vector, entry, merged, padded, row, times


class ColumnsChain(Chain):
    def __init__(self, family: Family, w: mpq, box: Box, q: mpq, bits: int) -> None:
        super().__init__(family, w, box, q, bits)
        L, G = box
        self._limits, self._has_A = Limits(L + 1, G, 2 * L + G), self.model.leans != "left"
        # A component of a cells weighs √w·qᵃ. The least of these gets `bits` bits.
        self._shift = 2 * (bits + mpz(1 / (min(w, 1) * q**L)).bit_length())
        self._Q = [isqrt(mpz(w * q ** (2 * a) * 2**self._shift)) for a in range(1, L + 1)]
        self._powers = [mpz(q**h * 2**self._shift) for h in range(L + 1)]
        self._pairs = self._with_component(self._with_component([0] + [1] * G))

    def sweep(self, v: State, source: State, everywhere: bool = False) -> Swept:
        """Take one step of the chain from v.

        In a bounded run each place follows from the one before, so v has only S.
        """
        S, J, U = plus(v, [Step()] * 3)
        source = plus(source, [Step()] * 3)
        by_h = [*map(mul, self._powers, padded(S.part, self.box.length + 1))]
        old, run = Old([0, 0, *by_h[2:]]), self.model.longest_run
        old = self._last(J, U)._replace(S=old.S) if run is None else old
        to_S, ends, spans = Step(), mpz(0), list[int]()
        for place in range(1 + (run or 0)):
            ends += sum(old.S) + sum(old.J.g)
            spans = merged(add, spans, self._spans(old))
            simplex, *duplex = self._table(old, is_last=place == run)
            to_S += simplex
            duplex = [self._rounded(step) for step in duplex]
            duplex = plus(duplex, source[1:]) if everywhere or not place else duplex
            old = self._last(*duplex) if run and place < run else old
        image = [self._rounded(to_S) + source[0], *(duplex if run is None else [])]
        unit = mpq(1, 2 ** (self.bits + self._shift))
        return Swept(image, by_h[1] * unit, ends * unit, [x * unit for x in spans])

    def first_column(self) -> State:
        one, (L, G) = 1 << self.bits, self.box
        return [Step(part=[one] * (L + 1)), Step(), Step(gap=[one] * (G + 1))]

    def after_one_cell(self) -> State:
        return self._table(Old([0, 1 << self.bits]))

    def phi(self, z: mpq) -> State:
        L, G = self.box
        f = [int(x * z**x * 2**self.bits) + 1 for x in range(L + 1)]
        falls = (z**-g for g in range(G + 1))
        J = Step(z=[[int(x * fall) + 1 for x in f] for fall in falls])
        return [Step(part=f), J, Step(part=f) + J * 2]

    def raised(self, v: State) -> State:
        """Add 8 to the number of every column, which is a sum of 8 entries.

        A is kept as U - 2·J.
        """
        L, G = self.box
        return plus(v, [Step(part=[8] * (L + 1)), *(Step(gap=[x] * (G + 1)) for x in (8, 24))])

    def is_positive(self, v: State) -> bool:
        S, J, U = plus(v, [Step()] * 3)
        duplex = [J, U - J * 2] if self._has_A else [J]
        return min(S.part[1:]) >= 0 and all(x >= 0 for step in duplex for x in self._least(step))

    def _least(self, step: Step) -> Iterator[int]:
        """Yield, for each gap g and lower component a, the least number of a column over all b."""
        height = padded(step.height, self._limits.height + 1)
        for g in range(1, self.box.gap + 1):
            f = self._own(step, g)
            for a, own in enumerate(f, 1):
                yield own + entry(step.gap, g) + min(map(add, f, height[a + g + 1 :]))

    def _table(self, old: Old, is_last: bool = False) -> State:
        if self.s:
            old = Old([0, *old.S], old.J.stretched(), old.U and old.U.stretched())
        to_S = to_simplex(old, self._limits)
        rejoins = self.model.leans != "left, then right"
        duplex = () if is_last else to_duplex(old, to_S, self._limits, rejoins)
        return [Step(part=to_S.part[: self.box.length + 1]), *duplex]

    def _rounded(self, step: Step) -> Step:
        return step.map(lambda line: [x >> self._shift for x in line])

    def _spans(self, old: Old) -> Vector:
        """Return the polynomial in z that bounds what these last columns send on, which is N(v).

        A new joined gap is shorter than h, than the H of a J, or than a component of an A, and A ≤
        U.
        """
        by_a = times(2, old.U.a) if old.U else []
        cells = map(mul, merged(add, old.S, by_a), count(self.s))
        return merged(add, [*cells], [*map(mul, old.J.H, count(2 * self.s))])

    def _last(self, J: Step, U: Step) -> Old:
        return Old([], self._marginals(J), self._marginals(U) if self._has_A else None)

    def _marginals(self, step: Step) -> Marginals:
        """Weigh each duplex column of a step by its cells, and sum them by their lengths."""
        Q, (L, G), total = self._Q, self.box, sum(self._Q)
        height = padded(step.height, 2 * L + G + 1)
        over_b = [sum(map(mul, Q, height[j + 1 :])) for j in range(L + G + 1)]
        g_a: list[Vector] = [[]]
        by_a, by_a_plus_g, f_by_a_plus_g = [0] * L, [0] * (L + G + 1), [0] * (L + G + 1)
        for g in range(1, G + 1):
            f, span = self._own(step, g), slice(g + 1, g + L + 1)
            Qf = [*map(mul, Q, f)]
            level = sum(Qf) + total * entry(step.gap, g)
            counts = [
                x * (y * total + k + level) for x, y, k in zip(Q, f, over_b[span], strict=True)
            ]
            g_a.append([0, *counts])
            by_a = [*map(add, by_a, counts)]
            by_a_plus_g[span] = map(add, by_a_plus_g[span], counts)
            f_by_a_plus_g[span] = map(add, f_by_a_plus_g[span], Qf)
        gaps = self._with_component([0, *padded(step.gap, G + 1)[1:]])
        by_H = self._with_component(merged(add, times(2, f_by_a_plus_g), gaps))
        by_H = merged(add, by_H, [*map(mul, height, self._pairs)])
        return Marginals(g_a, [*map(sum, g_a)], [0, *by_a], by_a_plus_g, by_H)

    def _own(self, step: Step, g: int) -> Vector:
        """Return f(1), f(2), …, the sums of the step's terms that see one component at gap g."""
        L = self.box.length
        f = merged(add, step.part[1 : L + 1], step.part_and_gap[g + 1 : g + L + 1])
        return padded(merged(add, f, row(step.z, g)[1 : L + 1]), L)

    def _with_component(self, v: Vector) -> Vector:
        """Convolve v with the weights of a component: entry n becomes Σ Q[a]·v[n - a]."""
        L, backwards = self.box.length, self._Q[::-1]
        v = [0] * L + v
        return [sum(map(mul, backwards, v[n : n + L])) for n in range(len(v))]
