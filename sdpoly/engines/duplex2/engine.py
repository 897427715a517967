"""Count simplex-duplex2 polyominoes by the formula or by the sweep, whichever is quicker.

Both are derived in docs/theory/duplex2.md, where the sweep is the recurrence.
"""

from dataclasses import replace

from gmpy2 import mpz

from sdpoly.engines.duplex2 import costs
from sdpoly.engines.duplex2.sweep import sweep
from sdpoly.engines.duplex2.system import num_and_den
from sdpoly.engines.shared.protocol import Cost
from sdpoly.engines.shared.quotients import expansion
from sdpoly.engines.shared.streamed import Streamed
from sdpoly.request import Request
from sdpoly.series.ring import Ring

FIRST_TERMS = 48  # that the sweep finds as a guard. They reach the fifth summand


class Duplex2(Streamed):
    """The sweep answers every request by area, and the formula long ones at a whole w."""

    longest_run, most_components, sweep = 2, 2, staticmethod(sweep)

    def cost(self, request: Request, threads: int) -> Cost:
        return (costs.formula if _is_for_formula(request) else costs.sweep)(request, threads)

    def sequence(self, request: Request) -> list[mpz]:
        return self.by_formula(request) if _is_for_formula(request) else self.by_sweep(request)

    def term(self, request: Request) -> mpz:
        if _is_for_formula(request):
            return expansion.term(_fraction, request, self._first_terms(request))
        return self.by_sweep(request)[-1]

    def by_sweep(self, request: Request) -> list[mpz]:
        """Return the sequence from the recurrence, however long it is."""
        return super().sequence(request)

    def by_formula(self, request: Request) -> list[mpz]:
        """Return the counts at the request's weight from G = NUM/DEN, however few they are."""
        return expansion.sequence(_fraction, request, self._first_terms(request))

    def _first_terms(self, request: Request) -> list[mpz]:
        return self.by_sweep(replace(request, degree=min(request.degree, FIRST_TERMS)))


ENGINE = Duplex2()


def _is_for_formula(request: Request) -> bool:
    """Tell whether the formula can answer the request, and is the quicker route."""
    is_papers = request.weights.is_whole and request.weights.is_on_duplex_alone
    if request.by or request.duplex is not None or not is_papers:
        return False
    return costs.formula(request, 1).seconds < costs.sweep(request, 1).seconds


def _fraction(request: Request) -> expansion.NumAndDen:
    ring = Ring(request.degree, request.w, request.modulus)
    return num_and_den(ring, s=request.family.lattice.s)
