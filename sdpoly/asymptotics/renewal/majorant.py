"""Find a vector M with M ≥ M·T + (1-λ)/2·m at q = r, in every last column.

It is m + N·u, where u ≥ φ + u·T in the box and is 0 outside. So a source of at most ε·m gives a
solution of at most 2ε/(1-λ)·M, at every q up to r. That bounds each error in the proof.

This is sections 3 and 4 of docs/theory/renewal.md, whose section 2 defines r, m, φ, λ and N.
"""

from typing import NamedTuple

from gmpy2 import mpq

from sdpoly.asymptotics.renewal.chain import Box, Chain, State, Unproved, minus, plus
from sdpoly.asymptotics.renewal.profile import LAMBDA, Profile
from sdpoly.asymptotics.renewal.solving import SLOW, propose_solution
from sdpoly.engines.columns.steps import Step

MOST_SWEEPS = 1000  # for u. Past that, the solutions would take hours too
ENTRIES = 24  # in the number of a column: 8 for J or U, and A is U - 2·J


class Majorant(NamedTuple):
    """The vector M = m + N·u, with the sums of u that the bounds need."""

    profile: Profile
    box: Box
    u: State
    sent: mpq  # N(u)
    gain: mpq  # a source of at most m adds at most this to any of H, L, P and R
    sweeps: int = 0  # that it took, for the forecast

    def holds_outside(self) -> bool:
        """Tell whether M is a majorant outside the box too.

        There M·T is at most λ·m + N·φ + N·u·T.
        """
        m, box = self.profile, self.box
        return bool(m.N * (m.beyond(box, m.z) + self.sent * m.beyond(box, m.t)) <= (1 - LAMBDA) / 2)

    def left_out(self) -> mpq:
        """Bound what the box leaves out of H, L, P or R.

        Inside the box, a solution is at most source·u.
        """
        m = self.profile
        return self.gain * m.source * (1 + self.sent) * m.beyond(self.box, m.t)

    def error(self, residual: mpq) -> mpq:
        """Bound the error in the sums of a proposed solution that has this residual.

        It uses m ≥ yᵍ. The 1 is for `MultiplexChain`, which rounds `ends` up.
        """
        return (self.gain * ENTRIES / self.profile.y**self.box.gap + 1) * residual


def majorant(chain: Chain, m: Profile) -> Majorant:
    """Find the majorant for this profile, or raise Unproved.

    It iterates with the source 2φ, which keeps u positive, until no column gains more than φ.
    """
    phi, u = chain.raised(chain.phi(m.z)), [Step()]
    source = plus(phi, phi)
    for sweeps in range(1, MOST_SWEEPS):
        swept = chain.sweep(u, source, everywhere=True)
        gained = minus(swept.image, u)
        if chain.is_positive(minus(phi[: len(gained)], gained)):
            sent = sum(x * m.z**n for n, x in enumerate(swept.spans))
            gain = 2 / (1 - LAMBDA) * m.N * (1 + swept.back + swept.ends)
            return Majorant(m, chain.box, u, sent, gain, sweeps)
        u = swept.image
    raise Unproved(SLOW)


def long_runs(chain: Chain, M: Majorant, level: int, enough: mpq) -> mpq:
    """Bound what the box adds to H, L, P or R by runs of more than `level` duplex columns.

    Such a run ends in u·Dᵏ for any k ≤ level, where D is the step from duplex to duplex.
    """
    runs = [Step(), *M.u[1:]]
    for _ in range(min(level, MOST_SWEEPS * chain.bits)):
        swept = chain.sweep(runs, [])
        runs = [Step(), *chain.raised(swept.image)[1:]]
        if swept.ends < enough / 10_000:
            break
    found = chain.measured(propose_solution(chain, runs, [], enough / 10 / M.error(mpq(1))).v, runs)
    return M.profile.source * (found.back + found.ends + 2 * M.error(found.residual))
