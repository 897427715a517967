"""List the poles of G(q,w) that are nearest to 0, with a proof that none among them is missing.

The statement that is proved stands at the top of docs/theory/proof.md.
"""

from fractions import Fraction

from sdpoly.asymptotics.decimals import settled
from sdpoly.asymptotics.intervals import Box, Enclosure, Interval
from sdpoly.asymptotics.proof import discs
from sdpoly.asymptotics.proof.existence import Zero
from sdpoly.engines.formula.equation import Equation
from sdpoly.results import Pole
from sdpoly.runtime import progress


class OutOfReach(Exception):
    """Fewer poles could be proved than were asked for. `most` says how many could."""

    def __init__(self, most: int) -> None:
        self.most = most


def poles(equation: Equation, weight: Fraction, count: int, digits: int) -> tuple[list[Pole], str]:
    """Return the nearest poles, and an R such that they account for a(n) to within O(R⁻ⁿ)."""
    with progress.stage("isolating"):
        disc = discs.search(equation, weight, discs.in_gaps(equation, weight, count))
    if disc is None or disc.poles < count:
        raise OutOfReach(disc.poles if disc else 0)

    def written(zeros: list[Zero], R: str) -> tuple[list[Pole], str]:
        return [row for zero in zeros for row in _rows(zero, digits)], R

    return discs.at_poles(equation, weight, disc, count, digits, written)


def _rows(zero: Zero, digits: int) -> list[Pole]:
    """Return the printed row of a real pole, or the two rows of a pole and its conjugate."""
    (x, y), (u, v), rows = _parts(zero.q), _parts(zero.amplitude), []
    for sign in (1, -1) if isinstance(zero.q, Box) else (1,):
        parts = x, sign * y, abs(zero.q), u, sign * v
        rows.append(Pole(*(settled(part, digits) for part in parts)))
    return rows


def _parts(z: Enclosure) -> tuple[Interval, Interval]:
    return (z.re, z.im) if isinstance(z, Box) else (z, z * 0)
