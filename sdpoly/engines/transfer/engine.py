"""Say what the transfer engine answers, and at what cost."""

from fractions import Fraction
from math import log2

from gmpy2 import mpz

from sdpoly.engines.shared import weights
from sdpoly.engines.shared.protocol import Cost, Numbering
from sdpoly.engines.transfer import counts
from sdpoly.engines.transfer.ranking import Ranking
from sdpoly.models.statistics import DUPLEX, HALF_PERIMETER, WIDTH
from sdpoly.request import Request, Subject
from sdpoly.runtime.limits import OBJECT_BYTES

# The automaton grows fivefold with each column that a run may have, so past these it is too slow.
LONGEST_RUN, LONGEST_DRAWN_RUN = 4, 2
LARGEST_DEGREE = 1500  # which takes a night

# Fitted by `make costs`, like the numbers of states and entries below.
SEARCH_SECONDS = 2e-5  # to build the automaton, times its states to the power 1.5
ENTRY_SECONDS, ENTRY_SECONDS_PER_BIT = 6e-7, 4e-12  # for one entry of a state's list, at one size
EDGE_SECONDS, EDGE_SECONDS_PER_BIT = 2.5e-7, 2.4e-12  # the same for each edge, where it has a mark
BOUND_SECONDS, TABLE_SECONDS_PER_BYTE = 5e-7, 3e-9  # for one entry of the table for drawings


class Transfer(weights.Weighted):
    marks = (DUPLEX, WIDTH, HALF_PERIMETER)

    def answers(self, subject: Subject) -> bool:
        model = subject.family.model
        is_plain = model.widest_gap is None and model.leans is None  # the automaton has no gaps
        return is_plain and model.longest_run in range(LONGEST_RUN + 1)

    def draws(self, subject: Subject) -> bool:
        return subject.family.model.longest_run in range(LONGEST_DRAWN_RUN + 1)

    def limit(self, request: Request) -> int:
        return LARGEST_DEGREE

    def cost(self, request: Request, threads: int) -> Cost:
        if request.task != "shapes" and weights.is_empty(request.degree, request.duplex):
            return Cost(request.degree * OBJECT_BYTES, 0, {})
        sweeps = _marked_sweep(request) if request.statistic.boundary else _sweeps(request)
        if request.task != "shapes":
            return sweeps
        table = _table(request)
        smaller, larger = sorted([table.memory, sweeps.memory])
        stages = {**sweeps.stages, **table.stages}
        return Cost(larger + smaller / 3, max(table.bits, sweeps.bits), stages)

    def totals(self, request: Request, weight: int | Fraction, modulus: int | None) -> list[mpz]:
        return counts.totals(request, weight, modulus)

    def numbering(self, request: Request) -> Numbering:
        return Ranking(request)


ENGINE = Transfer()


def _likely_states(run: int) -> float:
    """Estimate the states of the counting automaton, for runs of up to so many split columns."""
    return 8 * 4.6**run


def _sweeps(request: Request) -> Cost:
    """Predict the cost of `sweep.chains`. A state keeps up to n entries for each recent size."""
    family, n, k = request.family, request.degree, request.duplex
    run, plain = family.model.longest_run or 0, counts.likely_width(request, 0, None)
    if request.by or (k is not None and not weights.is_empty(n, k)):
        width = counts.likely_width(request, plain, None if k is None else plain * (k + 1))
        widths = {"totals": plain, "counting": width, "checking": 0 if k is None else plain}
    else:
        weight = log2(max(abs(request.least_weight), request.denominator) * request.denominator**4)
        width = counts.likely_width(
            request, weight, request.modulus and request.modulus.bit_length()
        )
        widths = {"counting": width}
    states = _likely_states(run)
    depth = run + 2 if request.size == "area" else run + 1 + request.first  # the recent sizes
    span = n / 1.75 if (request.size, request.lattice) == ("half-perimeter", "hex") else n
    lists = (0.57 * states * depth + 2) * span * (span * width / 16 + 5 * OBJECT_BYTES)
    stages = {"searching": SEARCH_SECONDS * states**1.5}
    each_bit = ENTRY_SECONDS_PER_BIT * (1 + min(2, 2 * run))
    for name, bits in widths.items():
        if bits:
            stages[name] = states * n * span * (ENTRY_SECONDS + each_bit * span * bits)
    return Cost(lists + n * n * OBJECT_BYTES, (n + 1) * width, stages)


def _marked_sweep(request: Request) -> Cost:
    """Predict the cost of a triangle by half-perimeter, where each slot holds a whole row of it."""
    (model, lattice, _), n = request.family, request.degree
    run = model.longest_run or 0
    bits = ((1.85 if run else 1.7) + 0.3 * lattice.s) * n  # in the last total
    width = bits * (request.statistic.most(n, lattice) + 1)
    states, edges = _likely_states(run), 17 * 7.8**run
    lists = 0.62 * states * (run + 2)  # a state keeps one for each of up to run + 2 areas
    stages = {
        "searching": SEARCH_SECONDS * states**1.5,
        "counting": edges * n * n * (EDGE_SECONDS + EDGE_SECONDS_PER_BIT * n * width),
    }
    return Cost(lists * n * (n * width / 16 + OBJECT_BYTES), (n + 1) * width, stages)


def _table(request: Request) -> Cost:
    """Predict the cost of the table in `Ranking`, with a slot for each state and shape of block."""
    n, model = request.degree, request.family.model
    run = model.longest_run or 0
    bits = (3.4 + 2.3 * run) * log2(n + 1) if model.most_components else 1.25 * n
    entries = 7 * 5.7**run * n * n / 2
    memory = entries * (1.3 * OBJECT_BYTES + n * bits / 60)
    stages = {"bounding": BOUND_SECONDS * entries, "blocks": TABLE_SECONDS_PER_BYTE * memory}
    return Cost(memory, n * bits, stages)
