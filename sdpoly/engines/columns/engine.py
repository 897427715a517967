"""What the columns engine answers, its guard, and its cost."""

from fractions import Fraction
from functools import partial
from math import log2

from gmpy2 import mpz

from sdpoly.engines import weights
from sdpoly.engines.columns import offsets
from sdpoly.engines.columns.ranking import Ranking
from sdpoly.engines.columns.sweep import Weights, places, sweep, within
from sdpoly.engines.protocol import Cost, Engine, Numbering
from sdpoly.errors import CheckError
from sdpoly.models import Family
from sdpoly.request import Request
from sdpoly.runtime.limits import OBJECT
from sdpoly.runtime.progress import stage
from sdpoly.series.ring import Rows

TRIED = 8  # the areas that the guard counts over every offset: enough for each term of the table


class Columns(Engine):
    def answers(self, request: Request) -> bool:
        return request.size == "area" and request.family.model.most_components in (1, 2)

    def cost(self, request: Request, threads: int) -> Cost:
        n, k = request.degree, request.duplex
        plain = (1.9 if request.lattice == "square" else 2.25) * n  # the bits in the last total
        share = 1 if request.by == "width" else _duplex_share(request)  # weights for each cell
        if request.by:
            return _in_turn(request, totals=plain, counting=plain * (1 + share * n))
        if k is not None and weights.is_empty(n, k):
            return Cost(n * OBJECT, 0, {})
        if k is not None:
            packed = (
                min(share * n + 1, 3 * (k + 1)) * plain
            )  # a modulus makes early counts long too
            return _in_turn(request, totals=plain, counting=packed, checking=60 * (k + 1))
        bits = plain + n * share * log2(abs(request.least_weight) or 1)
        if request.modulus:
            bits = 3 * (request.modulus.bit_length() + 4 * log2(n))
        return _in_turn(request, counting=bits + 3 * n * log2(request.denominator))

    def degree_bound(self, request: Request) -> int | None:
        """Where every component leans, a step sees a length only up to T, and as a linear term.

        So these many sums over last columns satisfy a linear system. Its entries, times (1-q)⁴, are
        polynomials of degree at most 2T + 4, and Cramer's rule does the rest.
        """
        _, _, _, M, leans = request.family.model
        # The components of a lone duplex column always lean, on the neighbour that joins them.
        if not M or not (leans or request.duplex == 1):
            return None
        T, kinds = M + 1, 1 if leans == "left" else 2  # J, and A
        sums = (T + 1) + kinds * (M * T + M + 1)
        return sums * (2 * T + 4) * (1 + (request.duplex or 0))  # [wᵏ] N/E is over E(q,0)^(k+1)

    def triangle(self, request: Request) -> Rows:
        at = partial(_totals, request.family, request.degree, by_width=request.by == "width")
        return [request.reduced(row) for row in weights.triangle(at)]

    def sequence(self, request: Request) -> list[mpz]:
        at = partial(_totals, request.family, request.degree)
        if request.duplex is not None:
            return request.reduced(weights.column(at, request.degree, request.duplex))
        with stage("counting"):
            return at(Fraction(request.least_weight, request.denominator), request.modulus)

    def numbering(self, request: Request) -> Numbering:
        family, area, k = request.family, request.degree, request.duplex
        if k is None:
            with stage("counting"):
                areas = list(sweep(family, area, Weights()))
            _check_start([found.total for found in areas], family, Weights())
            return Ranking(family, areas, None, lambda count, _: count)
        # A column of g + 2 cells closes any gap. So what ends in one J or A is, one to one, among
        # the polyominoes of an area up to area + 1, and its counts fit slots that hold those.
        with stage("totals"):
            width = weights.slot_width(_totals(family, area + 1, 1, None))
        with stage("counting"):
            weight, modulus = weights.up_to_column(width, k)
            areas = list(sweep(family, area, Weights(1, Fraction(weight), modulus)))
        weights.check_columns(partial(_totals, family, area), [a.total for a in areas], width, k)
        return Ranking(
            family, areas, k, lambda count, j: weights.digit(count, width, j) if j >= 0 else 0
        )


ENGINE = Columns()


def _totals(
    family: Family, degree: int, weight: int | Fraction, modulus: int | None, by_width: bool = False
) -> list[mpz]:
    """The weight is on each duplex column, or `by_width` on every column."""
    given = Weights(int(weight) if by_width else 1, Fraction(weight), modulus)
    found = [area.total for area in sweep(family, degree, given)]
    _check_start(found, family, given)
    return found


def _check_start(totals: list[mpz], family: Family, given: Weights) -> None:
    scale, degree = given.duplex.denominator ** (len(totals) - 1), min(len(totals) - 1, TRIED)
    family = family._replace(model=within(family.model, degree))
    plain = (int(x * scale) for x in offsets.totals(family, degree, given.simplex, given.duplex))
    if [x % given.modulus if given.modulus else x for x in plain] != totals[: degree + 1]:
        raise CheckError("the first counts differ from those over every offset")


def _duplex_share(request: Request) -> float:
    """About the most duplex columns for each cell."""
    run = request.family.model.longest_run
    return 0.5 if run is None else min(0.5, 0.3 * run, 0.2 + 0.1 * run)


def _in_turn(request: Request, **bits: float) -> Cost:
    """A sweep for each stage, whose last counts have so many bits."""
    costs = {name: _sweep(request, length) for name, length in bits.items()}
    stages = {name: seconds for name, (_, seconds) in costs.items()}
    return Cost(max(memory for memory, _ in costs.values()), max(bits.values()), stages)


def _sweep(request: Request, bits: float) -> tuple[float, float]:
    """The memory and the seconds."""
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
    number = 0.8 * OBJECT + bits / 16  # the bytes in a mean one
    additions = runs * filled * ((14 + 11 * kinds) * entries + 20 * n * n) + 4 * n * n
    additions *= 1.45 if model.leans == "left, then right" else 1  # which also moves Z from J to A
    return (lines + waiting) * number, 0.02 + additions * (9e-8 + bits * 2.2e-11)
