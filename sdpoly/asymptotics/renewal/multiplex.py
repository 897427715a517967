"""Make a chain of the multiplex kernel. It runs on intervals, and only the result is rounded.

The chain is the step T of docs/theory/renewal.md, and the kernel is the K(h,k) of
docs/theory/multiplex.md.
"""

from itertools import accumulate

from gmpy2 import mpq

from sdpoly.asymptotics.intervals import Interval, Precision
from sdpoly.asymptotics.renewal.chain import Box, Chain, State, Swept, plus
from sdpoly.engines.columns.steps import Step
from sdpoly.engines.multiplex import kernel
from sdpoly.errors import CheckError
from sdpoly.models.rules import Family
from sdpoly.series.vectors import Vector, padded


def most_ways(q: mpq, w: mpq, s: int) -> mpq:
    """Return a C for which C·h·xʰ·k·xᵏ·qᵏ bounds the step from h to k, with x = 1 + q ≤ 3/2."""
    return (1 + w / (1 - q) ** 2) * (2 + 2 * s) * (1 + q) ** (2 * s)


class Number:
    """The kernel's algebra, where q is a number."""

    def __init__(self, q: Interval) -> None:
        self._q, self._x, self._e = q, 1 + q, (1 - q).inverse()

    def q(self, v: Vector) -> Vector:
        return [self._q * value for value in v]

    def e(self, v: Vector) -> Vector:
        return [self._e * value for value in v]

    def down(self, v: Vector) -> Vector:
        return self.up(v[::-1])[::-1]

    def up(self, v: Vector) -> Vector:
        return [*accumulate(v, lambda total, value: self._x * total + value)]


class MultiplexChain(Chain):
    def __init__(self, family: Family, w: mpq, box: Box, q: mpq, bits: int) -> None:
        super().__init__(family, w, box, q, bits)
        precision = Precision(bits + box.length + 256 + int(w).bit_length())
        self._q, self._w = precision.enclose(q), precision.enclose(w)
        self._powers = [self._q**h for h in range(box.length + 1)]
        self._x_to = {k: (1 + self._q) ** k for k in range(-1, box.length + self.s)}

    def sweep(self, v: State, source: State, everywhere: bool = False) -> Swept:
        S = padded(v[0].part if v else [], self.box.length + 1)
        A = [power * int(x) for power, x in zip(self._powers[2:], S[2:], strict=True)]
        image, last = self._step([0, *A], 0)
        unit, C = mpq(1, 2**self.bits), most_ways(self.q, self.w, self.s)
        spans = [C * h * x.high * unit for h, x in enumerate(A, 2)]
        total = self._floor(sum(A) + self._w * last) + 2
        return Swept(plus(image, source), self.q * S[1] * unit, total * unit, [0, 0, *spans])

    def first_column(self) -> State:
        return self._step([], 1 << self.bits)[0]

    def after_one_cell(self) -> State:
        return self._step([1 << self.bits], 0)[0]

    def phi(self, z: mpq) -> State:
        return [Step(part=[int(k * z**k * 2**self.bits) + 1 for k in range(self.box.length + 1)])]

    def raised(self, v: State) -> State:
        return plus(v, [Step(part=[2] * (self.box.length + 1))])

    def is_positive(self, v: State) -> bool:
        return bool(min(v[0].part[1:]) >= 0)

    def _step(self, A: Vector, one: int) -> tuple[State, Interval | int]:
        s, x_to = self.s, self._x_to
        step = kernel.step([0] * s + A, one, s, self.box.length + s, Number(self._q))
        heights = [*enumerate(zip(step.direct, step.near, step.far, strict=True), 1)][s:]
        ways = (direct + self._w * (near + x_to[k - 2] * far) for k, (direct, near, far) in heights)
        return [Step(part=[0, *map(self._floor, ways)])], step.last

    def _floor(self, x: Interval) -> int:
        """Return an integer that is below every point of the interval, by less than 2."""
        low, high = x.low, x.high
        if high - low >= 1:
            raise CheckError("an interval in the kernel is too wide to round")
        return int(low // 1)
