"""Count the ways to attach a new column to an old one. Primes mark the new one, and x₊ = max(x, 0).

    touch(x, y)  = x + y - 1        places in which two components touch
    bridge(x, g) = (x - g - 1)₊     in which a component touches both sides of a gap
    P = (H'-g-1)₊ - (a'+g'-g-b)₊ - (g'+b'-a-g)₊ + (g'+1-H)₊    lower on lower, and upper on upper
    Z = min(a-g'-1, b'-g-1)₊ + min(b-g'-1, a'-g-1)₊            and one of each pair bridges too

              to S                                       to J
    from S    touch(h,h')                                bridge(h,g')
    from J    touch(a,h') + touch(b,h') - bridge(h',g)   bridge(a,g') + bridge(b,g') + P - Z
    from A    bridge(h',g)                               Z

The ways to A are (to S at a') + (to S at b') - 2·(to J), and from A also P. So it is simpler to
carry U = A + 2·J than A itself: the ways to U are (to S at a') + (to S at b'), and from A also P.

Each function here is one of these terms, summed over all the old columns of one area. A column
upside down is another of the same count, so a sum over b equals the sum over a.

The kinds of column S, J, A and U are defined in docs/theory/columns.md.
"""

from itertools import accumulate, chain, islice, repeat, zip_longest
from operator import add, mul, sub
from typing import NamedTuple

from sdpoly.engines.columns.steps import NONE, Marginals, Step
from sdpoly.series.vectors import EMPTY, Vector, less, merged, tails


class Limits(NamedTuple):
    """The largest lengths for which new columns are wanted."""

    cells: int  # for h', and a' + b'
    gap: int  # for g'
    height: int  # for H'


class Old(NamedTuple):
    """The counts of the last columns at one area, of each kind."""

    S: Vector = EMPTY
    J: Marginals = NONE
    U: Marginals | None = None  # None where nothing is apart

    @property
    def A(self) -> Marginals:
        """The marginals of A = U - 2·J, by each length alone."""
        J, U = self.J, self.U
        if U is None:
            return NONE
        g, a_plus_g, H = less(U.g, 2, J.g), less(U.a_plus_g, 2, J.a_plus_g), less(U.H, 2, J.H)
        return NONE._replace(g=g, a_plus_g=a_plus_g, H=H)

    def A_less(self, multiple: int) -> list[Vector]:
        """Return A - multiple·J, by gap and lower component, which is all that Z needs."""
        if self.U is None:
            return [less(EMPTY, multiple, J) for J in self.J.g_a]
        rows = zip_longest(self.U.g_a, self.J.g_a, fillvalue=EMPTY)
        return [less(U, multiple + 2, J) for U, J in rows]


def to_simplex(old: Old, limits: Limits) -> Step:
    """Return the step from these last columns to a simplex column."""
    S, J, A = old.S, old.J, old.A
    return _touch(S, limits) + _touch(J.a, limits) * 2 + _bridged(merged(sub, A.g, J.g), limits)


def to_duplex(old: Old, to_S: Step, limits: Limits, rejoins: bool) -> tuple[Step, Step]:
    """Return the steps to J and to U. Unless the model `rejoins`, "A to J" goes to A instead."""
    to_J = _bridging(old.S, limits) + _bridging(old.J.a, limits) * 2 + _P(old.J, limits)
    to_U = to_S + _P(old.A, limits)
    if rejoins:
        return to_J + _Z(old.A_less(1), limits), to_U
    return to_J - _Z(old.J.g_a, limits), to_U - _Z(old.A_less(0), limits)


def _touch(by_x: Vector, limits: Limits) -> Step:
    """Return the step Σ touch(x, h'), over old components counted by their length x."""
    if not by_x:
        return Step()
    count, cells = sum(by_x), sum(map(mul, by_x, range(len(by_x))))
    return Step(part=list(accumulate(repeat(count, limits.cells), initial=cells - count)))


def _bridged(by_g: Vector, limits: Limits) -> Step:
    """Return the step Σ bridge(h', g), over old columns counted by their gap g."""
    return Step(part=_ramp(by_g, -1, limits.cells))


def _bridging(by_x: Vector, limits: Limits) -> Step:
    """Return the step Σ bridge(x, g'), over old components counted by their length x."""
    return Step(gap=tails(tails(by_x))[2 : limits.gap + 3])


def _P(old: Marginals, limits: Limits) -> Step:
    """Count the ways in which a new duplex column touches lower to lower, and upper to upper.

    That is the P of the table in docs/theory/columns.md, summed over the old duplex columns.
    """
    return (
        Step(height=_ramp(old.g, -1, limits.height))
        - Step(part_and_gap=_ramp(old.a_plus_g, 0, limits.height))
        + Step(gap=_ramp(old.H, 1, limits.gap))
    )


def _Z(by_g_and_a: list[Vector], limits: Limits) -> Step:
    """Count the ways of P in which a third contact also links the lower pair to the upper.

    That is the table's Z, summed over the old columns. It is z(g', a') + z(g', b'), where
    z(g', x') = Σ min(a-g'-1, x'-g-1)₊. From x' - 1 to x', z gains the old columns with
    g ≤ x' - 2 and a + g ≥ g' + x'.
    """
    gains: list[Vector] = []
    reaching: Vector = []
    for by_a in by_g_and_a[: limits.cells]:  # x' - 2 = 0, 1, …
        reaching = merged(add, reaching[1:], tails(by_a))  # entry j: a + g ≥ (x' - 2) + j
        gains.append(reaching[2 : limits.gap + 3])
    z = []
    for g, early in enumerate(zip_longest(*gains, fillvalue=0)):
        late = reaching[g + 3 :]  # past the widest old gap, no more columns join
        sums = accumulate(chain([0, 0], early, late, repeat(0)))
        z.append(list(islice(sums, limits.cells)))
    return Step(z=z)


def _ramp(by_x: Vector, shift: int, last: int) -> Vector:
    """List Σ (y + shift - x)₊ for y = 0 to `last`, over things counted by x. Needs shift ≤ 1."""
    if not by_x:
        return []
    delayed = chain([0] * (1 - shift), by_x, repeat(0))
    return list(islice(accumulate(accumulate(delayed)), last + 1))
