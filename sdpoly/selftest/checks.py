"""Check the program against what the paper prints, and each engine against the others."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from sdpoly import counting, engines
from sdpoly.asymptotics.question import Question
from sdpoly.engines.columns.engine import ENGINE as COLUMNS
from sdpoly.engines.duplex2.engine import ENGINE as DUPLEX2
from sdpoly.engines.duplex2.equation import sides as duplex2_sides
from sdpoly.engines.formula.named import GREEK, by_exponents
from sdpoly.engines.multiplex.engine import ENGINE as MULTIPLEX
from sdpoly.engines.multiplex.equation import sides as multiplex_sides
from sdpoly.engines.shared.protocol import Engine
from sdpoly.engines.shared.streamed import Job, Streamed
from sdpoly.engines.transfer.engine import ENGINE as TRANSFER
from sdpoly.errors import SdpolyError
from sdpoly.models.rules import LATTICES, some_models
from sdpoly.models.statistics import DUPLEX
from sdpoly.models.weights import Weights
from sdpoly.request import Request
from sdpoly.results import Check
from sdpoly.selftest import equations

# From section 5.
PRINTED_TERMS = [1, 2, 6, 19, 63, 216, 758, 2693, 9608, 34269, 121946, 432701]
PRINTED_CONSTANTS = {
    1: ("3.522019812882", "0.119442870405", "0.283927988236"),
    0: ("3.205569430401", "0.180915501882", "0.311957055279"),
}
# From the OEIS, A001170 and A068091: column-duplex polyominoes of one area.
PUBLISHED = {"square": (15, 25336611), "hex": (13, 35873310)}
EQUATIONS = {
    "simplex-multiplex": ("= transfer", multiplex_sides, MULTIPLEX, TRANSFER),
    "simplex-duplex2": ("= columns", duplex2_sides, DUPLEX2, COLUMNS),
}

Test = tuple[str, Callable[[], bool]]


def run() -> Iterator[Check]:
    """Run each check in turn, and yield whether it passed."""
    for description, test in _tests():
        try:
            yield Check(test(), description)
        except (SdpolyError, ArithmeticError) as error:
            yield Check(False, f"{description}: {error}")


def _tests() -> Iterator[Test]:
    yield "the paper's printed terms, to area 12", _printed_terms
    yield "Corollary 1, to area 320", partial(_corollary_1, 320)
    for w in PRINTED_CONSTANTS:
        yield f"the paper's constants at w = {w}, certified to 12 places", partial(_constants, w)
    yield "Theorem 1's classes add up to A: the functional equation, to q^30", partial(_classes, 30)
    yield "equation (1) gives G, to q^60", partial(_equation_1, 60)
    for lattice in LATTICES:
        asking = partial(Request, lattice=lattice)
        yield f"one term = the last of all, {lattice}, at area 500", partial(_term, lattice, 500)
        yield (
            f"the OEIS's column-duplex count, {lattice}, at area {PUBLISHED[lattice][0]}",
            partial(_published, lattice),
        )
        for model, (claim, sides, proposer, judge) in EQUATIONS.items():
            yield (
                f"the functional equation of {model} {claim}, {lattice}, to area 16",
                partial(_equation, asking(16, model=model), sides, proposer, judge),
            )
        yield from _agreements(asking(40, model="simplex-multiplex"))
        area, half_perimeter = (9, 7) if lattice == "square" else (7, 11)
        yield from _agreements(asking(80))
        yield from _agreements(asking(32, by="duplex"))
        yield from _agreements(asking(half_perimeter, size="half-perimeter", by="duplex"))
        yield from _agreements(asking(24, by="width"))
        yield from _agreements(asking(24, model="column-convex", by="width"))
        yield from _agreements(asking(area, by="half-perimeter"))
        yield from _agreements(asking(area - 1, by="contacts", weights=Weights(2, 3, 5, 7)))
        yield from _agreements(asking(40, model="simplex-duplex2"))
        yield (
            f"the formula of simplex-duplex2 = its recurrence, {lattice}, to area 150",
            partial(_duplex2_formula, asking(150, model="simplex-duplex2")),
        )
        for model in some_models(levels=[2]):
            yield from _agreements(asking(area, model=model, by="duplex"))


def _printed_terms() -> bool:
    return counting.sequence(Request(12))[1:] == PRINTED_TERMS


def _published(lattice: str) -> bool:
    area, count = PUBLISHED[lattice]
    return bool(counting.term(Request(area, model="column-duplex", lattice=lattice)) == count)


def _corollary_1(degree: int) -> bool:
    """Tell whether (1 - 5q + 7q² - 4q³)·G(q,0) = q(1-q)³, up to q^degree."""
    a = [0, 0, 0, *counting.sequence(Request(degree, weights=Weights(0)))]
    left = [a[n + 3] - 5 * a[n + 2] + 7 * a[n + 1] - 4 * a[n] for n in range(degree + 1)]
    return left == [0, 1, -3, 3, -1] + [0] * (degree - 4)


def _constants(w: int) -> bool:
    found = Question("simplex-duplex", "square", Weights(w), digits=12).constants()
    return found.certified and (found.growth, found.amplitude, found.pole) == PRINTED_CONSTANTS[w]


def _classes(degree: int) -> bool:
    parts = [by_exponents(f"A-{letter}", degree) for letter in GREEK]
    total = {key: sum(part.get(key, 0) for part in parts) for key in set().union(*parts)}
    return total == by_exponents("A", degree)


def _equation_1(degree: int) -> bool:
    """Tell whether G = A1 + q²w/(1-q)²·C1 up to q^degree, where 1/(1-q)² = Σ (j+1)·qʲ."""
    G = by_exponents("A1", degree)
    for (n, k), c in by_exponents("C1", degree).items():
        for j in range(degree - n - 1):
            G[n + 2 + j, k + 1] = G.get((n + 2 + j, k + 1), 0) + (j + 1) * c
    return by_exponents("G", degree) == G


def _term(lattice: str, area: int) -> bool:
    request = Request(area, lattice=lattice)
    return bool(counting.term(request) == counting.sequence(request)[-1])


def _duplex2_formula(request: Request) -> bool:
    return DUPLEX2.by_formula(request) == DUPLEX2.by_sweep(request)


def _equation(
    request: Request, sides: equations.Sides, proposer: Streamed, judge: Engine, w: int = 3
) -> bool:
    """Tell whether a functional equation gives the counts of the independent engine `judge`."""
    s, counts = request.family.lattice.s, judge.sequence(replace(request, weights=Weights(w)))
    proposed = proposer.sweep(Job(request.degree, s, Weights(w)))
    return equations.is_solved_with(sides, proposed, counts, w, s)


def _agreements(request: Request) -> Iterator[Test]:
    """Yield a test of each engine that reaches this far against the next such engine."""
    methods = [
        name
        for name, engine in engines.able(request)
        if request.degree <= (engine.limit(request) or request.degree)
    ]
    what = f"{request.model}, {request.lattice}, {'triangle' if request.by else 'totals'}"
    what += f" by {request.by}" * (request.statistic is not DUPLEX)
    what += " at four weights" * bool(request.weights.given)
    what += f" to {request.size} {request.degree}"
    for one, other in pairwise(methods):
        yield f"{one} = {other}: {what}", partial(_agree, request, one, other)


def _agree(request: Request, one: str, other: str) -> bool:
    count = counting.triangle if request.by else counting.sequence
    return count(replace(request, method=one)) == count(replace(request, method=other))
