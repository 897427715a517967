"""Run the table over every area in turn.

The table, and the kinds of column S, J, A and U, are those of docs/theory/columns.md.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly.engines.columns.arrivals import Arrivals
from sdpoly.engines.columns.steps import Marginals, Step
from sdpoly.engines.columns.table import Limits, Old, to_duplex, to_simplex
from sdpoly.errors import CheckError
from sdpoly.models.rules import Family, Model
from sdpoly.models.weights import Weight, Weights, ratio
from sdpoly.runtime import progress
from sdpoly.series.slots import Integer
from sdpoly.series.vectors import Vector


class Area(NamedTuple):
    """The count of one area, and its steps to new columns."""

    total: mpz
    to_S: Step
    to_duplex: list[tuple[Step, Step]]  # to J and to U, by the new column's place in its run


def within(model: Model, degree: int) -> Model:
    """Return the model with its bound on runs dropped, if this area is too small to break it."""
    is_idle = model.longest_run is not None and 2 * (model.longest_run + 1) > degree
    return model._replace(longest_run=None) if is_idle and model.longest_run else model


def places(model: Model) -> int:
    """Count the places in a run that the model must tell apart."""
    return 1 if model.longest_run is None else model.longest_run


def sweep(
    family: Family, degree: int, weights: Weights, modulus: int | None = None
) -> Iterator[Area]:
    """Yield the total and the steps for each area from 0, all times the weights' scale."""
    model, is_hex = within(family.model, degree), bool(family.lattice.s)
    has_A = model.leans != "left"
    widest = min(model.widest_gap or degree, degree)
    weigh_simplex = _scaling(weights.simplex, modulus)
    weigh_duplex = _scaling(weights.split, modulus)
    simplex: list[Iterator[Integer]] = []  # what each earlier area sends to S(1), S(2), …
    runs = [(Arrivals(widest), Arrivals(widest)) for _ in range(places(model))]
    duplex = [Old()] * len(runs)

    for n in progress.steps(degree + 1, power=0.3):
        S = [0, *map(next, reversed(simplex))]
        total = mpz(sum(S) + sum(sum(old.J.g) for old in duplex))
        limits = Limits(degree - n, widest, degree - n + widest)
        if n == 0:
            to_S, steps = _first_column(weights.scale(degree), len(runs), limits)
        elif is_hex:
            stretched = [Old([], old.J.stretched(), old.U and old.U.stretched()) for old in duplex]
            to_S, steps = _next_column(model, [0, *S], stretched, limits)
        else:
            to_S, steps = _next_column(model, S, duplex, limits)
        to_S = weigh_simplex(to_S)
        steps = [(weigh_duplex(to_J), weigh_duplex(to_U)) for to_J, to_U in steps]
        yield Area(total % modulus if modulus else total, to_S, steps)

        # A duplex column has two cells, so the next area's are on their way already.
        if 0 < n < degree:
            duplex = [
                Old([], _checked(J.arrive(), modulus), U.arrive() if has_A else None)
                for J, U in runs
            ]
        simplex.append(iter(to_S.part[1:]))
        for (J, U), (to_J, to_U) in zip(runs, steps, strict=True):
            # A joined gap lies beside what there is so far, which is at most n cells high.
            J.send(to_J, limits.cells, range(1, min(widest, n) + 1))
            # A gap that is apart needs more than g further cells, after its own two. Wider ones
            # come out wrong, but lead only to columns that are too large as well.
            if has_A:
                U.send(to_U, limits.cells, range(1, min(widest, limits.cells - 3) + 1))


def _first_column(one: int, places: int, limits: Limits) -> tuple[Step, list[tuple[Step, Step]]]:
    """Return the steps to a first column, which is S, or an A that starts a run."""
    to_A = Step(gap=[one] * (limits.gap + 1))
    steps = [(Step(), to_A if place == 0 else Step()) for place in range(places)]
    return Step(part=[one] * (limits.cells + 1)), steps


def _next_column(
    model: Model, S: Vector, duplex: list[Old], limits: Limits
) -> tuple[Step, list[tuple[Step, Step]]]:
    """Return the steps from one area's last columns to S, and to J and U at each place in a run.

    S starts a run, and each place leads to the next. With no bound, the places are all one.
    """
    olds = [duplex[0]._replace(S=S)] if model.longest_run is None else [Old(S), *duplex]
    to_S = [to_simplex(old, limits) for old in olds]
    rejoins = model.leans != "left, then right"
    steps = [to_duplex(olds[r], to_S[r], limits, rejoins) for r in range(len(duplex))]
    return sum(to_S, Step()), steps


def _scaling(weight: Weight, modulus: int | None) -> Callable[[Step], Step]:
    """Return the function that multiplies a step by the weight, and reduces it by any modulus."""
    # Python's integers add faster while they are short. A long weight turns them into GMP's.
    top, bottom = (mpz(x) if abs(x) >> 16 else x for x in ratio(weight))
    if modulus:
        divisor = mpz(modulus) if modulus >> 512 else modulus
        return lambda step: step.map(lambda line: [x * top % divisor for x in line])
    if bottom > 1:
        return lambda step: step.map(lambda line: [x // bottom * top for x in line])
    return lambda step: step if top == 1 else step * top


def _checked(J: Marginals, modulus: int | None) -> Marginals:
    """Return the marginals, or raise CheckError if they count a joined gap that nothing could join.

    The last count for each gap is sent from the area g, which is too low to join it. So its running
    sums, which go back to the start, must cancel.
    """
    ends = [by_a[-1] for by_a in J.g_a[1:]]
    if any(end % modulus if modulus else end for end in ends):
        raise CheckError("the columns engine counts a joined gap that nothing could join")
    return J
