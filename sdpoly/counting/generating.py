"""Find the generating function itself, where it is proved to be rational."""

from dataclasses import replace
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly import engines
from sdpoly.counting.choosing import with_own_weight, without_own_weight
from sdpoly.engines.shared.admission import Offer
from sdpoly.engines.shared.protocol import Cost
from sdpoly.engines.shared.rational import Rational
from sdpoly.errors import InputError, Option
from sdpoly.models.rules import stem_and_level
from sdpoly.request import Subject
from sdpoly.runtime import progress


class RationalSeries(NamedTuple):
    """A fraction of two polynomials in q, in lowest terms, each as its coefficients from q⁰.

    The denominator starts with 1.
    """

    numerator: list[mpz]
    denominator: list[mpz]

    @property
    def signature(self) -> list[mpz]:
        """The recurrence as the OEIS lists it: a(n) = signature[0]·a(n-1) + … and so on."""
        return [-c for c in self.denominator[1:]]

    @property
    def valid_from(self) -> int:
        """The first area from which the recurrence always holds, with a(n) = 0 for n ≤ 0."""
        return len(self.numerator)


def function(subject: Subject) -> RationalSeries:
    """Return the subject's generating function as a proved fraction, or raise InputError."""
    asked, subject = subject, without_own_weight(subject).simplest()
    route = rational_route(subject)
    if route is None:
        raise InputError(
            f"that series of {subject.model} is not known to be rational; these are:"
            " column-convex, cheesyM and cheesy-blocksM; simplex-duplex with ",
            Option("duplex", "K"),
            "; and every model but simplex-multiplex with ",
            Option("duplex", "1"),
            "" if subject.weights.is_on_duplex_alone else "; each with no weight but on duplex",
        )
    progress.use(next(name for name, engine in engines.able(subject) if engine is route.engine))
    with offer(subject, route).admitted():
        top, bottom = route.fraction(subject)
    top = with_own_weight(top, asked)
    return RationalSeries(top, bottom) if any(top) else RationalSeries([mpz(0)], [mpz(1)])


def rational_route(subject: Subject) -> Rational | None:
    """Return the way to the subject's fraction, if an engine proves that it has one."""
    routes = (Rational(engine) for _, engine in engines.able(subject))
    return next((route for route in routes if route.answers(subject)), None)


def offer(subject: Subject, route: Rational) -> Offer:
    """Return the fraction's cost, by what a user could lower: the column, or else the level."""
    stem, level = stem_and_level(subject.model)
    if not subject.family.model.widest_gap:  # a bound on the runs costs nothing
        level = None

    def by_column(column: int, threads: int) -> Cost:
        return route.cost_of_fraction(replace(subject, duplex=column), threads)

    def by_level(lower: int, threads: int) -> Cost:
        model = f"{stem}{lower}" if level else subject.model
        return route.cost_of_fraction(replace(subject, model=model), threads)

    levels = Offer(level or 1, by_level, "level")
    if not subject.duplex:
        return levels
    columns = Offer(subject.duplex, by_column, Option("duplex"))
    if not level or columns.workers() or columns.largest():
        return columns
    if subject.duplex > 1 and not levels.largest():
        raise columns.refusal(0, ("lower both ", Option("duplex"), " and the level"))
    return levels
