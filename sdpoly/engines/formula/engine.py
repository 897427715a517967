"""The formula's route to each kind of request, and the guard at its end."""

from dataclasses import replace

from gmpy2 import mpz

from sdpoly.engines.formula import costs, counts, guard, system, triangle
from sdpoly.engines.formula.equation import EQUATIONS, Equation
from sdpoly.engines.protocol import Cost, Engine, from_rows
from sdpoly.request import Request, Subject
from sdpoly.runtime import processes
from sdpoly.runtime.progress import stage
from sdpoly.series.division import coefficient, quotient
from sdpoly.series.ring import Rows
from sdpoly.series.truncated import Series


class Formula(Engine):
    def answers(self, subject: Subject) -> bool:
        return subject.by != "width" and equation_of(subject) is not None

    def cost(self, request: Request, threads: int) -> Cost:
        if _needs_triangle(request):
            return costs.triangle(request, threads)
        request = _simplest(request)
        if _by_rows(request):
            return costs.column_from_rows(request, threads)
        return (
            costs.term(request, threads)
            if request.task == "term"
            else costs.sequence(request, threads)
        )

    def degree_bound(self, subject: Subject) -> int | None:
        """Bound the degrees of the series for k duplex columns, as docs/theory/rational.md does."""
        if is_convex(subject) or subject.weight == 0:
            k = 0
        elif subject.duplex is not None:
            k = subject.duplex
        else:
            return None
        entries = system.columns(EQUATIONS[subject.lattice])
        c = max(a for entry in entries for side in entry for f in side.values() for a, _ in f)
        return (k + 1) * (6 * (8 + c) + 1) + 6 * k + 6 * k * k

    def triangle(self, request: Request) -> Rows:
        if is_convex(request):
            return [[count] for count in self.sequence(request)]
        if request.modulus:
            return triangle.residues(EQUATIONS[request.lattice], request.degree, request.modulus)
        return triangle.exact(EQUATIONS[request.lattice], request.degree)

    def sequence(self, request: Request) -> list[mpz]:
        if _needs_triangle(request):
            return from_rows(self.triangle(request), request)
        if _is_empty(request):
            return [mpz(0)] * (request.degree + 1)
        request = _simplest(request)
        if request.duplex and _by_rows(request):
            G = triangle.column(EQUATIONS[request.lattice], request.degree, request.duplex)
            with stage("checking"):
                guard.multiply_back(G, *_fraction(replace(request, modulus=guard.PRIME)))
            return G
        fraction, again = _fraction_twice(request)
        with stage("division"):
            G = quotient(*fraction)
        with stage("checking"):
            guard.multiply_back(G, *again)
        return G

    def term(self, request: Request) -> mpz:
        if _is_empty(request):
            return mpz(0)
        request, n = _simplest(request), request.degree
        if _by_rows(request):
            return self.sequence(request)[n]
        fraction, again = _fraction_twice(request)
        with stage("halving"):
            count = coefficient(*fraction, n)
        with stage("checking"):
            guard.same_term(count, n, *(guard.enlarged(*again) if request.modulus else again))
        return count


ENGINE = Formula()


def equation_of(subject: Subject) -> Equation | None:
    """Return the functional equation that counts the subject, or None if the paper has none."""
    _, run, most_components, widest_gap, _ = subject.family.model
    run = 1 if subject.duplex in (0, 1) else run  # no longer run can be made of so few
    applies = is_convex(subject) or (run, most_components, widest_gap) == (1, 2, None)
    return EQUATIONS.get(subject.lattice) if applies and subject.size == "area" else None


def is_convex(subject: Subject) -> bool:
    """Tell whether the model has no duplex column, so that it is the paper's case w = 0."""
    return subject.family.model.longest_run == 0


def _needs_triangle(request: Request) -> bool:
    return (request.by is not None or request.denominator > 1) and not is_convex(request)


def _is_empty(request: Request) -> bool:
    """No polyomino in range has that many duplex columns."""
    most = 0 if is_convex(request) else EQUATIONS[request.lattice].most_duplex(request.degree)
    return (request.duplex or 0) > most


def _simplest(request: Request) -> Request:
    """Column 0 is the weight 0. An empty column costs no more than that."""
    if is_convex(request) or request.duplex == 0 or _is_empty(request):
        return replace(request, weight=0, duplex=None, by=None)
    return request


def _by_rows(request: Request) -> bool:
    """For each area, the rows cost about k²·area, and halving in w a few hundred times k³."""
    return request.degree <= 300 * (request.duplex or 0) and not request.modulus


def _fraction_twice(request: Request) -> list[tuple[Series, Series]]:
    """NUM and DEN, and the pair that guards what comes of them: modulo a prime, or the same."""
    if request.modulus:
        fraction = _fraction(request)
        with stage("first terms"):
            guard.same_start(_first_terms(request), *fraction)
        return [fraction, fraction]
    twins = request, replace(request, modulus=guard.PRIME)
    return list(
        processes.share(_fraction, twins, most=2 if request.degree > 1000 and request.weight else 1)
    )


def _fraction(request: Request) -> tuple[Series, Series]:
    equation, degree, modulus = EQUATIONS[request.lattice], request.degree, request.modulus
    if request.duplex:
        return counts.at_column(equation, degree, request.duplex, modulus)
    return counts.at_weight(equation, degree, request.least_weight, modulus)


def _first_terms(request: Request) -> list[mpz]:
    """By the iterated equation. Column k is zero until about area 4k."""
    equation, k = EQUATIONS[request.lattice], request.duplex or 0
    degree = min(request.degree, guard.FIRST_TERMS + 4 * k)
    if k:
        return triangle.column(equation, degree, k)
    return triangle.at_one_weight(equation, degree, "G", request.least_weight, request.modulus)
