"""Say what the columns engine answers and at what cost, and guard its counts.

Its method is in docs/theory/columns.md.
"""

from dataclasses import replace
from math import log2

from gmpy2 import mpz

from sdpoly.engines.columns import offsets
from sdpoly.engines.columns.ranking import Ranking
from sdpoly.engines.columns.sweep import places, sweep, within
from sdpoly.engines.shared import weights
from sdpoly.engines.shared.protocol import Cost, Numbering
from sdpoly.errors import CheckError
from sdpoly.models.rules import Family
from sdpoly.models.weights import Weights
from sdpoly.request import Request, Subject
from sdpoly.runtime.limits import OBJECT_BYTES
from sdpoly.runtime.progress import stage

GUARDED_AREAS = 8  # that are counted over every offset too: enough for each term of the table
# Fitted by `make costs`, like the numbers of entries and additions in `_sweep`.
SETUP_SECONDS, ADDITION_SECONDS, ADDITION_SECONDS_PER_BIT = 0.02, 9e-8, 2.2e-11


class Columns(weights.Weighted):
    def answers(self, subject: Subject) -> bool:
        return subject.size == "area" and subject.family.model.most_components in (1, 2)

    def draws(self, subject: Subject) -> bool:
        return True

    def cost(self, request: Request, threads: int) -> Cost:
        n = request.degree
        plain = (1.9 if request.lattice == "square" else 2.25) * n  # the bits in the last total
        if not (bits := weights.stage_bits(request, plain, _duplex_share(request), 4 * log2(n))):
            return Cost(n * OBJECT_BYTES, 0, {})
        costs = {name: _sweep(request, length) for name, length in bits.items()}
        stages = {name: seconds for name, (_, seconds) in costs.items()}
        return Cost(max(memory for memory, _ in costs.values()), max(bits.values()), stages)

    def degree_bound(self, subject: Subject) -> int | None:
        """Bound the degrees of the series if every component leans on a neighbour, or return None.

        A step then sees a length only up to T, and as a linear term. So a fixed number of sums over
        last columns satisfy a linear system. Its entries, times (1-q)⁴, are polynomials of degree
        at most 2T + 4, and Cramer's rule does the rest.
        """
        M, leans = subject.family.model.widest_gap, subject.family.model.leans
        # The components of a lone duplex column always lean, on the neighbour that joins them.
        if not M or not (leans or subject.duplex == 1):
            return None
        T, kinds = M + 1, 1 if leans == "left" else 2  # J, and A
        sums = (T + 1) + kinds * (M * T + M + 1)
        return sums * (2 * T + 4) * (1 + (subject.duplex or 0))  # [wᵏ] N/E is over E(q,0)^(k+1)

    def totals(self, request: Request, weights: Weights, modulus: int | None) -> list[mpz]:
        found = [area.total for area in sweep(request.family, request.degree, weights, modulus)]
        _check_start(found, request.family, weights, modulus)
        return found

    def numbering(self, request: Request) -> Numbering:
        family, area, k = request.family, request.degree, request.duplex
        if k is None:
            with stage("counting"):
                areas = list(sweep(family, area, Weights()))
            _check_start([found.total for found in areas], family, Weights(), None)
            return Ranking(family, areas, None, lambda count, _: count)
        # A column of g + 2 cells closes any gap. So what ends in one J or A is, one to one, among
        # the polyominoes of an area up to area + 1, and its counts fit slots that hold those.
        with stage("totals"):
            width = weights.slot_width(
                self.totals(replace(request, degree=area + 1), Weights(), None)
            )
        with stage("counting"):
            weight, modulus = weights.up_to_column(width, k)
            areas = list(sweep(family, area, Weights(weight), modulus))
        weights.check_columns(self.at_weight(request), [a.total for a in areas], width, k)
        return Ranking(
            family, areas, k, lambda count, j: weights.digit(count, width, j) if j >= 0 else 0
        )


ENGINE = Columns()


def _check_start(totals: list[mpz], family: Family, given: Weights, modulus: int | None) -> None:
    """Raise CheckError unless the first totals are those that trying every offset gives."""
    scale, degree = given.scale(len(totals) - 1), min(len(totals) - 1, GUARDED_AREAS)
    family = family._replace(model=within(family.model, degree))
    plain = (int(x * scale) for x in offsets.totals(family, degree, given.simplex, given.split))
    if [x % modulus if modulus else x for x in plain] != totals[: degree + 1]:
        raise CheckError("the first counts differ from those over every offset")


def _duplex_share(request: Request) -> float:
    """Estimate the most duplex columns that a polyomino has for each of its cells."""
    run = request.family.model.longest_run
    return 0.5 if run is None else min(0.5, 0.3 * run, 0.2 + 0.1 * run)


def _sweep(request: Request, bits: float) -> tuple[float, float]:
    """Predict the bytes and the seconds of one sweep whose last count has so many bits."""
    n, model = request.degree, within(request.family.model, request.degree)
    kinds = 1 if model.leans == "left" else 2  # J and U
    # The first place in a bounded run follows S alone, and has no z.
    with_z = 1 if model.longest_run is None else max(0, model.longest_run - 1)
    runs = with_z + (0.25 if model.longest_run else 0)
    filled = 1 - places(model) / (n + 1)  # place r is empty until area 2r
    narrow = min(model.widest_gap or n, n) / n
    entries = n**3 / 6 * (1 - (1 - narrow) ** 3)  # of z, over all areas
    lines = n * n * (0.48 + runs * kinds * (0.5 + 2.2 * narrow))  # entries of one variable
    share_held = 1.2 if request.task == "shapes" else 0.65
    waiting = with_z * entries * share_held * (1.7 if model.leans == "left, then right" else 1)
    if request.task == "shapes":
        lines += 2.2 * runs * n * n
    number = 0.8 * OBJECT_BYTES + bits / 16  # the bytes in a mean one
    additions = runs * filled * ((14 + 11 * kinds) * entries + 20 * n * n) + 4 * n * n
    additions *= 1.45 if model.leans == "left, then right" else 1  # which also moves Z from J to A
    seconds = SETUP_SECONDS + additions * (ADDITION_SECONDS + bits * ADDITION_SECONDS_PER_BIT)
    return (lines + waiting) * number, seconds
