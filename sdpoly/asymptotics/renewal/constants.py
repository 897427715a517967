"""Enclose the pole ρ, where P(ρ) = 1, and the amplitude L·R/(ρ·P′) there.

This is section 5 of docs/theory/renewal.md, whose section 1 defines the series L, P and R.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeVar

from gmpy2 import mpq

from sdpoly.asymptotics.intervals import Interval, Precision, Undecided
from sdpoly.asymptotics.renewal import planning
from sdpoly.asymptotics.renewal.chain import Solution, Source, Unproved, returning, starting
from sdpoly.asymptotics.renewal.families import chain_of, unbounded
from sdpoly.asymptotics.renewal.majorant import long_runs, majorant
from sdpoly.asymptotics.renewal.profile import profiles
from sdpoly.asymptotics.renewal.solving import Path, root
from sdpoly.errors import CheckError
from sdpoly.request import Subject
from sdpoly.runtime import processes, progress

T = TypeVar("T")

TOO_WIDE = "the bounds stay too wide to settle the digits"


class Values(NamedTuple):
    """Intervals for the box's P at four rising points t, and for its L and R at the outer two."""

    t: list[Interval]
    P: list[Interval]
    L: list[Interval]
    R: list[Interval]
    r: Interval
    left_out: Interval  # the model's H, L, P or R less the box's, anywhere up to r


def prove(subject: Subject, places: int, use: Callable[[Interval, Interval], T]) -> T:
    """Call `use` with the pole and the amplitude, ever more precisely until it is decided."""
    for more in (0, 2, 6):
        plan = planning.make_plan(subject, places + more)
        progress.plan(planning.cost(plan).stages)
        with suppress(Undecided, ZeroDivisionError):
            return use(*constants(values(Precision(plan.bits), subject, plan)))
    raise Unproved(TOO_WIDE)


def constants(found: Values) -> tuple[Interval, Interval]:
    """Return intervals for the pole and the amplitude, or raise Undecided.

    No coefficient of P, L or R is negative, so they rise and are convex. What is left out is one
    such series less another, and the slope of each at ρ is at most its value at r over r - ρ.
    """
    t, P, L, R, r, left_out = found
    is_in_range = t[0].low > 0 and all(x.high < y.low for x, y in pairwise([*t, r]))
    if not (is_in_range and (P[1] + left_out).high < 1 < (P[2] + left_out).low):
        raise Undecided
    between = r.precision.between
    pole = between(t[1].low, t[2].high)
    below, above = ((P[i + 1] - P[i]) / (t[i + 1] - t[i]) for i in (0, 2))
    slope = between(below.low, above.high) + left_out / (r - pole)
    start, end = (between(first.low, last.high) + left_out for first, last in (L, R))
    return pole, start * end / (pole * slope)


def require_sound(subject: Subject, plan: planning.Plan) -> None:
    """Raise CheckError unless the plan is for this subject, with a profile that is known to hold.

    Whatever else a plan says, it can only make the intervals wide.
    """
    family, w = subject.family, mpq(subject.w)
    stand_in = unbounded(family), family.model.longest_run
    if plan.w != w or (plan.family, plan.level) not in ((family, None), stand_in):
        raise CheckError("the plan of the proof is for another model")
    if plan.profile not in profiles(plan.family, w, plan.r):
        raise CheckError("the plan of the proof has a profile that is not known to hold")
    if plan.profile.widest is not None and plan.box.gap > plan.profile.widest:
        raise CheckError("the plan of the proof has gaps that the model forbids")


def values(precision: Precision, subject: Subject, plan: planning.Plan) -> Values:
    """Carry out a plan, and return the intervals that it proves."""
    require_sound(subject, plan)
    chain = partial(chain_of, plan.family, plan.w, plan.box, plan.bits)
    h, r = plan.width, plan.r
    with progress.stage("error bounds"):
        M = majorant(chain(r), plan.profile)
        if not M.holds_outside():
            raise Undecided
        left_out = M.left_out() + (long_runs(chain(r), M, plan.level, h) if plan.level else 0)

    paths: dict[Source, Path] = {source: Path(chain, source) for source in (returning, starting)}
    with progress.stage("the pole"):
        guess, _ = root(paths[returning], plan.guess, h / 100)
    t = [guess + i * h / 2 for i in (-3, -1, 1, 3)]

    def solve(job: tuple[Source, list[mpq], mpq]) -> list[Solution]:
        source, points, error = job
        proposed = ((chain(q), paths[source].at(q, error / M.error(mpq(1))).v) for q in points)
        return [at_q.measured(v, source(at_q)) for at_q, v in proposed]

    with progress.stage("constants"):  # a slope over h needs the values to about h²
        jobs = [(returning, t, 100 * h * h), (starting, t[::3], h)]
        returns, starts = processes.share(solve, jobs, 2)

    between = precision.between

    def near(x: mpq, solution: Solution) -> Interval:
        return between(x - M.error(solution.residual), x + M.error(solution.residual))

    # A chain rounds its powers of q, so its values are the box's at some point just below q.
    *points, radius = (between(q - q / 2**plan.bits, q) for q in (*t, r))
    P, L = ([near(x.back, x) for x in found] for found in (returns, starts))
    R = [near(1 + x.ends, x) for x in returns[::3]]
    return Values(points, P, L, R, radius, between(-left_out, left_out))
