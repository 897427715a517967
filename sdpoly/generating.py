"""The generating function itself, where it is proved to be rational."""

from dataclasses import replace
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly import engines
from sdpoly.engines.admission import Offer
from sdpoly.engines.protocol import Cost
from sdpoly.engines.rational import Rational
from sdpoly.errors import InputError
from sdpoly.models import stem_and_level
from sdpoly.request import Request


class Quotient(NamedTuple):
    """In lowest terms, from q⁰. The denominator starts with 1."""

    numerator: list[mpz]
    denominator: list[mpz]

    @property
    def signature(self) -> list[mpz]:
        """The OEIS's: a(n) = signature[0]·a(n-1) + signature[1]·a(n-2) + …"""
        return [-c for c in self.denominator[1:]]

    @property
    def valid_from(self) -> int:
        """The first area from which that holds, with a(n) = 0 for n ≤ 0."""
        return len(self.numerator)


def function(request: Request) -> Quotient:
    if request.weight == 0 or request.duplex == 0:  # which leaves the same of every model
        request = Request(1, "column-convex", request.lattice)
    routes = (Rational(engine) for _, engine in engines.able(request))
    route = next((route for route in routes if route.answers(request)), None)
    if route is None:
        raise InputError(
            f"that series of {request.model} is not known to be rational; these are: --model"
            " column-convex, cheesyM and cheesy-blocksM, and simplex-duplex with --duplex K"
        )
    stem, level = stem_and_level(request.model)

    # What can be lowered is the column, or else the level. It stands in for the degree.
    def cost(smaller: Request, threads: int) -> Cost:
        if request.duplex:
            return route.cost_of_fraction(replace(request, duplex=smaller.degree), threads)
        model = f"{stem}{smaller.degree if level else ''}"
        return route.cost_of_fraction(replace(request, model=model), threads)

    size, noun = (request.duplex, "column") if request.duplex else (level or 1, "level")
    with Offer(replace(request, degree=size), cost, noun=noun).admitted():
        return Quotient(*route.fraction(request))
