"""Answer a request for simplex-duplex2 polyominoes by the formula or the sweep, whichever is
quicker.
"""

from dataclasses import replace

from gmpy2 import mpz

from sdpoly.engines import quotients
from sdpoly.engines.duplex2 import costs
from sdpoly.engines.duplex2.sweep import sweep
from sdpoly.engines.duplex2.system import num_and_den
from sdpoly.engines.protocol import Cost
from sdpoly.engines.streamed import Streamed
from sdpoly.request import Request
from sdpoly.series.ring import Ring

FIRST_TERMS = 48  # that the sweep finds as a guard. They reach the fifth summand


class Sweep(Streamed):
    """The recurrence, which answers every request by area."""

    longest_run, most_components, sweep = 2, 2, staticmethod(sweep)

    def cost(self, request: Request, threads: int) -> Cost:
        return costs.sweep(request, threads)


class Duplex2(Sweep):
    """The same, but with the formula for long sequences and single terms at a whole weight."""

    def cost(self, request: Request, threads: int) -> Cost:
        return (costs.formula if _is_for_formula(request) else costs.sweep)(request, threads)

    def sequence(self, request: Request) -> list[mpz]:
        return by_formula(request) if _is_for_formula(request) else SWEEP.sequence(request)

    def term(self, request: Request) -> mpz:
        if _is_for_formula(request):
            return quotients.term(_fraction, request, _first_terms(request))
        return SWEEP.term(request)


SWEEP, ENGINE = Sweep(), Duplex2()


def by_formula(request: Request) -> list[mpz]:
    """Return the counts at the request's weight from G = NUM/DEN, however few they are."""
    return quotients.sequence(_fraction, request, _first_terms(request))


def _is_for_formula(request: Request) -> bool:
    """Tell whether the formula can answer the request, and is the quicker route."""
    if request.by or request.duplex is not None or request.denominator > 1:
        return False
    return costs.formula(request, 1).seconds < costs.sweep(request, 1).seconds


def _fraction(request: Request) -> quotients.NumAndDen:
    ring = Ring(request.degree, request.least_weight, request.modulus)
    return num_and_den(ring, s=request.family.lattice.s)


def _first_terms(request: Request) -> list[mpz]:
    return SWEEP.sequence(replace(request, degree=min(request.degree, FIRST_TERMS)))
