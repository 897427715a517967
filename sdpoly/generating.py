"""The generating function itself, where it is proved to be rational."""

from dataclasses import replace
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly import engines
from sdpoly.engines.admission import Offer
from sdpoly.engines.protocol import Cost
from sdpoly.engines.rational import Rational
from sdpoly.errors import InputError, LimitError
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
            f"that series of {request.model} is not known to be rational; these are:"
            " column-convex, cheesyM and cheesy-blocksM; simplex-duplex with --duplex K; and every"
            " model but simplex-multiplex with --duplex 1"
        )
    with _offer(request, route).admitted():
        return Quotient(*route.fraction(request))


def _offer(request: Request, route: Rational) -> Offer:
    """What can be lowered is the column, or else the level. It stands in for the degree."""
    stem, level = stem_and_level(request.model)
    level = level if request.family.model.widest_gap else None  # a bound on runs costs nothing

    def by_column(smaller: Request, threads: int) -> Cost:
        return route.cost_of_fraction(replace(request, duplex=smaller.degree), threads)

    def by_level(smaller: Request, threads: int) -> Cost:
        model = f"{stem}{smaller.degree}" if level else request.model
        return route.cost_of_fraction(replace(request, model=model), threads)

    levels = Offer(replace(request, degree=level or 1), by_level, noun="level")
    if not request.duplex:
        return levels
    columns = Offer(replace(request, degree=request.duplex), by_column, noun="column")
    if not level or columns.workers() or columns.largest():
        return columns
    if request.duplex > 1 and not levels.largest():
        raise LimitError(columns.refusal(0, "lower both --duplex and the level"))
    return levels
