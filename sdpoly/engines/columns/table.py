"""The ways to attach a new column to an old one. Primes mark the new one, and x₊ = max(x, 0).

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
"""

from itertools import accumulate, chain, islice, repeat, zip_longest
from operator import add, mul, sub
from typing import NamedTuple

from sdpoly.engines.columns.steps import NONE, Marginals, Step
from sdpoly.series.vectors import EMPTY, Vector, less, merged, tails


class Room(NamedTuple):
    """How far the new columns are wanted."""

    cells: int  # for h', and a' + b'
    gap: int  # for g'
    height: int  # for H'


class Old(NamedTuple):
    """The last columns at one area. A is by each length alone: Z needs only A - J in (g, a)."""

    S: Vector = EMPTY
    J: Marginals = NONE
    U: Marginals | None = None  # None where nothing is apart

    @property
    def A(self) -> Marginals:
        J, U = self.J, self.U
        if U is None:
            return NONE
        g, a_plus_g, H = less(U.g, 2, J.g), less(U.a_plus_g, 2, J.a_plus_g), less(U.H, 2, J.H)
        return NONE._replace(g=g, a_plus_g=a_plus_g, H=H)

    def A_less(self, multiple: int) -> list[Vector]:
        """A - multiple·J, in (g, a)."""
        if self.U is None:
            return [less(EMPTY, multiple, J) for J in self.J.g_a]
        rows = zip_longest(self.U.g_a, self.J.g_a, fillvalue=EMPTY)
        return [less(U, multiple + 2, J) for U, J in rows]


def to_simplex(old: Old, room: Room) -> Step:
    S, J, A = old.S, old.J, old.A
    return _touch(S, room) + _touch(J.a, room) * 2 + _bridged(merged(sub, A.g, J.g), room)


def to_duplex(old: Old, to_S: Step, room: Room, rejoins: bool) -> tuple[Step, Step]:
    """To J, and to U. In cheesy blocks nothing `rejoins`: "A to J" goes to A instead."""
    to_J = _bridging(old.S, room) + _bridging(old.J.a, room) * 2 + _P(old.J, room)
    to_U = to_S + _P(old.A, room)
    if rejoins:
        return to_J + _Z(old.A_less(1), room), to_U
    return to_J - _Z(old.J.g_a, room), to_U - _Z(old.A_less(0), room)


def _touch(by_x: Vector, room: Room) -> Step:
    """Σ touch(x, h')."""
    if not by_x:
        return Step()
    count, cells = sum(by_x), sum(map(mul, by_x, range(len(by_x))))
    return Step(part=list(accumulate(repeat(count, room.cells), initial=cells - count)))


def _bridged(by_g: Vector, room: Room) -> Step:
    """Σ bridge(h', g)."""
    return Step(part=_ramp(by_g, -1, room.cells))


def _bridging(by_x: Vector, room: Room) -> Step:
    """Σ bridge(x, g')."""
    return Step(gap=tails(tails(by_x))[2 : room.gap + 3])


def _P(old: Marginals, room: Room) -> Step:
    return (
        Step(height=_ramp(old.g, -1, room.height))
        - Step(part_and_gap=_ramp(old.a_plus_g, 0, room.height))
        + Step(gap=_ramp(old.H, 1, room.gap))
    )


def _Z(by_g_and_a: list[Vector], room: Room) -> Step:
    """z(g', x') = Σ min(a-g'-1, x'-g-1)₊, for x' = a' and x' = b'.

    From x' - 1 to x' it gains the old columns with g ≤ x' - 2 and a + g ≥ g' + x'.
    """
    gains: list[Vector] = []
    reaching: Vector = []
    for by_a in by_g_and_a[: room.cells]:  # x' - 2 = 0, 1, …
        reaching = merged(add, reaching[1:], tails(by_a))  # entry j: a + g ≥ (x' - 2) + j
        gains.append(reaching[2 : room.gap + 3])
    z = []
    for g, early in enumerate(zip_longest(*gains, fillvalue=0)):
        late = reaching[g + 3 :]  # past the widest old gap, no more columns join
        sums = accumulate(chain([0, 0], early, late, repeat(0)))
        z.append(list(islice(sums, room.cells)))
    return Step(z=z)


def _ramp(by_x: Vector, shift: int, last: int) -> Vector:
    """Σ (y + shift - x)₊ for y = 0 to last, by two running sums. Needs shift ≤ 1."""
    if not by_x:
        return []
    delayed = chain([0] * (1 - shift), by_x, repeat(0))
    return list(islice(accumulate(accumulate(delayed)), last + 1))
