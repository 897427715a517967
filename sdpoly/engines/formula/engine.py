"""Choose the formula's route for each kind of request.

The formula is the paper's Theorem 2, as docs/theory/paper.md maps it to the code.
"""

from dataclasses import replace

from gmpy2 import mpz

from sdpoly.engines.formula import costs, counts, system, triangle
from sdpoly.engines.formula.equation import EQUATIONS, equation_of, is_convex
from sdpoly.engines.shared.protocol import Cost, Engine, from_rows
from sdpoly.engines.shared.quotients import expansion, guard
from sdpoly.models.statistics import DUPLEX, WIDTH
from sdpoly.models.weights import Weights
from sdpoly.request import Request, Subject
from sdpoly.runtime.limits import OBJECT_BYTES
from sdpoly.runtime.progress import stage
from sdpoly.series.ring import Rows

FIRST_TERMS = 32  # that the iterated equation finds as a guard. They reach the fourth summand
# Up to so many times k, column k is quicker by rows than by halving in w. The two routes were timed
# at degrees from 600 to 3,000, and are level from 90 to 110.
AREA_PER_COLUMN = 100


class Formula(Engine):
    """The engine for simplex-duplex and column-convex polyominoes by area."""

    def answers(self, subject: Subject) -> bool:
        """Tell whether the paper counts the subject, by or at a weight on one statistic at most."""
        is_split = subject.by is not None or subject.duplex is not None
        return equation_of(subject) is not None and is_split + len(subject.weights.given) < 2

    def cost(self, request: Request, threads: int) -> Cost:
        if _needs_triangle(request):
            return costs.from_triangle(request, _triangle_for(request), threads)
        if _is_empty(request):
            return Cost(0 if request.task == "term" else request.degree * OBJECT_BYTES, 0, {})
        request = _with_weight_0_if_convex(request)
        if _by_rows(request):
            return costs.column_from_rows(request, threads)
        return costs.quotient(request, threads)

    def degree_bound(self, subject: Subject) -> int | None:
        """Bound the degrees of the series for k duplex columns, as docs/theory/rational.md does."""
        if is_convex(subject) or subject.weights.duplex == 0:
            k = 0
        elif subject.duplex is not None:
            k = subject.duplex
        else:
            return None
        entries = system.columns(EQUATIONS[subject.lattice])
        c = max(a for entry in entries for side in entry for f in side.values() for a, _ in f)
        return (k + 1) * (6 * (8 + c) + 1) + 6 * k + 6 * k * k

    def triangle(self, request: Request) -> Rows:
        if not _needs_triangle(request):
            return [[count] for count in self.sequence(request)]
        if request.modulus:
            return triangle.residues(request, request.modulus)
        return triangle.exact(request)

    def sequence(self, request: Request) -> list[mpz]:
        if _needs_triangle(request):
            plain = _triangle_for(request)
            return from_rows(self.triangle(plain), plain.statistic, request)
        if _is_empty(request):
            return [mpz(0)] * (request.degree + 1)
        request = _with_weight_0_if_convex(request)
        if request.duplex and _by_rows(request):
            G = triangle.column(request, request.duplex)
            with stage("checking"):
                guard.multiply_back(G, *_fraction(replace(request, modulus=guard.PRIME)))
            return G
        return expansion.sequence(_fraction, request, _first_terms(request))

    def term(self, request: Request) -> mpz:
        if _needs_triangle(request):
            return self.sequence(request)[-1]
        if _is_empty(request):
            return mpz(0)
        request = _with_weight_0_if_convex(request)
        if _by_rows(request):
            return self.sequence(request)[-1]
        return expansion.term(_fraction, request, _first_terms(request))


ENGINE = Formula()


def _needs_triangle(request: Request) -> bool:
    if is_convex(request):  # then a row by duplex columns is its total
        return WIDTH in request.statistics
    return request.by is not None or WIDTH in request.statistics or not request.weights.is_whole


def _triangle_for(request: Request) -> Request:
    """Return the request for the unweighted triangle from which this one's answer follows."""
    by = WIDTH if WIDTH in request.statistics else DUPLEX
    return replace(request, by=by.name, weights=Weights())


def _is_empty(request: Request) -> bool:
    """Tell whether no polyomino up to the request's degree has so many duplex columns."""
    most = 0 if is_convex(request) else EQUATIONS[request.lattice].most_duplex(request.degree)
    return (request.duplex or 0) > most


def _with_weight_0_if_convex(request: Request) -> Request:
    """Return the request at the weight 0, if it is for column-convex polyominoes."""
    if is_convex(request) or request.duplex == 0:
        return replace(request, weights=Weights(0), duplex=None, by=None)
    return request


def _by_rows(request: Request) -> bool:
    """Tell whether one column of the triangle is quicker to find by rows than from a fraction."""
    return request.degree <= AREA_PER_COLUMN * (request.duplex or 0) and not request.modulus


def _fraction(request: Request) -> expansion.NumAndDen:
    equation, degree, modulus = EQUATIONS[request.lattice], request.degree, request.modulus
    if request.duplex:
        return counts.at_column(equation, degree, request.duplex, modulus)
    return counts.at_weight(equation, degree, request.w, modulus)


def _first_terms(request: Request) -> list[mpz]:
    """Return the first residues by the iterated equation, or none if the counts are exact."""
    if not request.modulus:
        return []
    equation, k = EQUATIONS[request.lattice], request.duplex or 0
    degree = min(request.degree, FIRST_TERMS + 4 * k)  # column k is zero until about area 4k
    if k:
        return triangle.column(replace(request, degree=degree), k)
    return triangle.at_one_weight(equation, degree, "G", request.w, request.modulus)
