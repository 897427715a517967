"""Say what the transfer engine answers, and at what cost.

The method is described in `__init__`.
"""

from dataclasses import replace
from math import log2

from gmpy2 import mpz

from sdpoly.engines.shared import weights
from sdpoly.engines.shared.protocol import Cost, Numbering
from sdpoly.engines.transfer import counts
from sdpoly.engines.transfer.ranking import Ranking
from sdpoly.models.statistics import CONTACTS, DUPLEX, HALF_PERIMETER, STATISTICS
from sdpoly.models.weights import Weights
from sdpoly.request import Request, Subject
from sdpoly.runtime.limits import OBJECT_BYTES
from sdpoly.series.bivariate import trimmed
from sdpoly.series.ring import Rows

# The automaton grows fivefold with each column that a run may have, so past these it is too slow.
LONGEST_RUN, LONGEST_DRAWN_RUN = 4, 2
LARGEST_DEGREE = 1500  # which takes a night

# Fitted by `make costs`, like the numbers of states and entries below.
SEARCH_SECONDS = 2e-5  # to build the automaton, times its states to the power 1.5
EDGE_SECONDS, EDGE_SECONDS_PER_BIT = 2.5e-7, 2.4e-12  # for one entry of a list, along one edge
BOUND_SECONDS, TABLE_SECONDS_PER_BYTE = 5e-7, 3e-9  # for one entry of the table for drawings


class Transfer(weights.Weighted):
    marks = tuple(STATISTICS.values())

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
        sweeps = _sweeps(request)
        if request.task != "shapes":
            return sweeps
        table = _table(request)
        smaller, larger = sorted([table.memory, sweeps.memory])
        stages = {**sweeps.stages, **table.stages}
        return Cost(larger + smaller / 3, max(table.bits, sweeps.bits), stages)

    def totals(self, request: Request, weights: Weights, modulus: int | None) -> list[mpz]:
        return counts.totals(request, weights, modulus)

    def exact_triangle(self, request: Request) -> Rows:
        if (counted := _counted(request)) is request:
            return super().exact_triangle(request)
        # The contacts and the half-perimeter add up to 2n on squares, and to 3n on hexagons.
        directions, rows = len(request.family.lattice.steps), super().exact_triangle(counted)
        padded = (row + [mpz(0)] * (directions * n + 1 - len(row)) for n, row in enumerate(rows))
        return trimmed([row[::-1] for row in padded])

    def numbering(self, request: Request) -> Numbering:
        return Ranking(request)


ENGINE = Transfer()


def _sweeps(request: Request) -> Cost:
    """Predict the cost of `sweep.chains`. A state keeps up to n entries for each recent size."""
    family, n, k, given = request.family, request.degree, request.duplex, request.least_weights
    run, plain = family.model.longest_run or 0, counts.likely_width(request, given, None)
    totals = 2 if min(given) < 0 else 1  # the sweeps that size and check a triangle
    if request.by:
        row = plain * (1 + counts.likely_most(request, _counted(request).statistic))
        widths = [("totals", plain)] * totals + [("counting", row)]
    elif k is not None:
        most = counts.likely_most(request, DUPLEX)
        packed = min(plain * (1 + most), counts.likely_width(request, given, 1) + plain * (k + 1))
        widths = [("totals", plain)] * totals + [("counting", packed), ("checking", plain)]
    else:
        modulus_bits = request.modulus and request.modulus.bit_length()
        widths = [("counting", counts.likely_width(request, given, modulus_bits))]
    # Marks keep states apart that would be merged, and so leave more edges.
    is_marked = any(by.is_on_edges for by in request.statistics)
    states, edges = 8.3 * 4.4**run, 17 * (7.8 if is_marked else 6) ** run
    # The recent sizes that are kept. By half-perimeter, not every state has a list at each.
    depth = run + 2 if request.size == "area" else 0.7 * (run + 1 + request.first)
    span = n / 1.75 if (request.size, request.lattice) == ("half-perimeter", "hex") else n
    stages = {"searching": SEARCH_SECONDS * states**1.5}
    for name, bits in widths:
        seconds = edges * n * span * (EDGE_SECONDS + EDGE_SECONDS_PER_BIT * span * bits)
        stages[name] = stages.get(name, 0) + seconds
    width = max(bits for _, bits in widths)
    lists = (0.57 * states * depth + 2) * span * (span * width / 16 + 5 * OBJECT_BYTES)
    return Cost(lists + n * n * OBJECT_BYTES, (n + 1) * width, stages)


def _counted(request: Request) -> Request:
    """Turn a request by area and contacts into one by half-perimeter, whose rows are shorter."""
    is_mirrored = request.statistic is CONTACTS and request.size == "area"
    is_mirrored = is_mirrored and HALF_PERIMETER not in request.weights.given
    return replace(request, by=HALF_PERIMETER.name) if is_mirrored else request


def _table(request: Request) -> Cost:
    """Predict the cost of the table in `Ranking`, with a slot for each state and shape of block."""
    n, model = request.degree, request.family.model
    run = model.longest_run or 0
    bits = (3.4 + 2.3 * run) * log2(n + 1) if model.most_components else 1.25 * n
    entries = 7 * 5.7**run * n * n / 2
    memory = entries * (1.3 * OBJECT_BYTES + n * bits / 60)
    stages = {"bounding": BOUND_SECONDS * entries, "blocks": TABLE_SECONDS_PER_BYTE * memory}
    return Cost(memory, n * bits, stages)
