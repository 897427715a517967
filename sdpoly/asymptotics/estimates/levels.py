"""Choose which series to estimate from, for a model with a level.

Until a level first binds, the counts are those of the model with no bound, and every approximant
would agree on that model's constants. So either the series is long enough to feel the level, or the
unbounded model stands in, with the doubt that the level leaves.

The *doubt* is the relative error that is allowed for, as in docs/theory/estimates.md.
"""

from bisect import bisect_left, bisect_right
from contextlib import suppress
from dataclasses import replace
from math import inf, log2, prod

from gmpy2 import mpfr, mpq, mpz

from sdpoly import counting, engines
from sdpoly.asymptotics.estimates import estimate, means
from sdpoly.asymptotics.estimates.estimate import UNSETTLED, Estimate, Round
from sdpoly.counting.choosing import without_own_weight
from sdpoly.engines.shared.weights import likely_most
from sdpoly.errors import LimitError
from sdpoly.models.rules import some_models, stem_and_level
from sdpoly.models.weights import ratio
from sdpoly.request import Subject
from sdpoly.runtime import threads

TERMS_A_LEVEL = 8
UNBOUNDED = 10**18
LOW_LEVEL = 8  # up to this level the counts get the time that they need, and nothing stands in
LADDER = (2, 4, 8, 16, 32)  # the levels whose effect is measured
ALLOWED_SECONDS = 21  # as predicted, so that even a slow run takes under thirty
STAND_IN_SECONDS = 5  # of them are kept back for the unbounded model
STEEP_SECONDS = 45  # at a low level, for a triangle or for weighed edges, whose 400 terms take long
# A triangle that knows the edges of cells fills memory before it takes long.
EDGES_MEMORY = 2.4 * 2**30  # bytes as predicted, which `make costs` shows to be under 2 GiB
FEWEST_ROWS = 40  # with under 38, the rule's lowest order has no three limits to vote on
# Up to this bound on the runs, the stand-in was measured to leave no digit of a mean at weight 1. A
# larger weight favours long runs, and leaves fewer still.
FELT_RUN = 41
FIRST_PLACES = 12  # of the stand-in, before it is known how many the level leaves


class OutOfTime(LimitError):
    pass


class Budget:
    """An allowance of time, from which estimates are made for as long as it lasts.

    The seconds are predicted, and no clock is read, so the digits are the same on every machine.
    With `by`, the estimates are of the mean and the variance of that statistic.
    """

    def __init__(self, subject: Subject, seconds: float, by: str | None = None) -> None:
        self._subject, self.seconds, self._by = subject, seconds, by

    def estimate(self, level: int | None, digits: int, kept: float = 0) -> Estimate:
        """Estimate the constants at this level, and leave `kept` seconds of the allowance unused.

        Return UNSETTLED if there is no time for a series that is long enough to feel the level.
        """
        stem, _ = stem_and_level(self._subject.model)
        subject = replace(self._subject, model=f"{stem}{level or ''}")
        least = 0 if level == UNBOUNDED else TERMS_A_LEVEL * (level or 0)
        shortest = max(least, estimate.LEAST_TERMS)  # that is worth counting next
        longest = estimate.MOST_TERMS

        counted = replace(subject, by=self._by)
        if _has_edges(counted):
            shortest, longest = _fewest_terms(counted), most_terms(counted)
        most = longest

        def cost(degree: int) -> float:
            with threads.limit(1):  # or the digits could depend on the cores
                counts = counting.cost(counted.up_to(degree)).seconds
            if self._by:
                return counts + means.SECONDS_PER_SQUARED_ROW * degree**2
            bits = 2 * degree + sum(
                likely_most(subject.up_to(degree), by) * log2(prod(ratio(weight)) or 1)
                for by, weight in subject.weights.given.items()
            )
            return counts + estimate.seconds(degree, bits)

        def attempt(degree: int) -> Round:
            nonlocal shortest, longest
            degree = min(degree, longest)
            if cost(degree) > self.seconds - kept:
                degree = bisect_right(range(1, degree), self.seconds - kept, key=cost)
                if degree < shortest:
                    raise OutOfTime
            self.seconds, shortest = self.seconds - cost(degree), degree + degree // 10
            if self._by:
                longest = min(most, degree + degree // 4)  # its cost is too steep to overshoot
                rows = counting.triangle(counted.up_to(degree))
                return Round(means.from_rows(rows, subject, digits), degree, most)
            a = counting.sequence(counted.up_to(degree))
            found = estimate.from_series(a, digits, subject.first_count)
            return Round(found, degree, min(most, estimate.most_terms(a)))

        try:
            return estimate.refine(attempt, digits, least) if least <= most else UNSETTLED
        except OutOfTime:
            return UNSETTLED
        except LimitError as error:  # it advises a lower degree, which is not the user's to choose
            cause = str(error).partition("; ")[0]
            raise LimitError(f"for the estimate, {cause}; allow it more memory") from None


def _has_edges(subject: Subject) -> bool:
    return any(by.is_on_edges for by in subject.statistics)


def _fewest_terms(subject: Subject) -> int:
    return FEWEST_ROWS if subject.by else estimate.LEAST_TERMS


def most_terms(subject: Subject) -> int:
    """Return how far counts that know the edges of cells may go, on any machine."""
    subject = without_own_weight(subject).simplest()

    def is_too_large(degree: int) -> bool:
        request = subject.up_to(degree)
        able = (x for _, x in engines.able(request) if degree <= (x.limit(request) or degree))
        return all(engine.cost(request, 1).memory > EDGES_MEMORY for engine in able)

    return bisect_left(range(1, estimate.MOST_TERMS + 1), True, key=is_too_large)


def require_reach(subject: Subject) -> None:
    """Raise LimitError if too few of the subject's counts can be had, and name better models."""
    if _has_edges(subject) and most_terms(subject) < (fewest := _fewest_terms(subject)):
        models = (replace(subject, model=name) for name in some_models(range(1, LOW_LEVEL + 1)))
        names = [x.model for x in models if most_terms(x) >= fewest]
        raise LimitError(
            f"the estimate needs the counts to area {fewest} with their edges, which are out of"
            f" reach for {subject.model}; "
            + (f"choose from {', '.join(names)}" if names else "try weights nearer to 1")
        )


def estimate_for(subject: Subject, digits: int, by: str | None = None) -> Estimate:
    """Estimate the subject's constants, from its own counts or from the model with no bound."""
    if _has_edges(replace(subject, by=by)):
        subject = subject.simplest()
    _, level = stem_and_level(subject.model)
    if not level or level <= LOW_LEVEL or _has_edges(replace(subject, by=by)):
        seconds = STEEP_SECONDS if by or _has_edges(subject) else inf
        return Budget(subject, seconds, by).estimate(level, digits)
    budget, own = Budget(subject, ALLOWED_SECONDS, by), UNSETTLED
    with suppress(LimitError):  # the stand-in may need less memory
        own = budget.estimate(level, digits, kept=STAND_IN_SECONDS) if level < UNBOUNDED else own
    is_felt = subject.family.model.longest_run in range(FELT_RUN + 1)
    if own.has(digits) or (
        by and is_felt and subject.w >= 1 and subject.weights.is_on_duplex_alone
    ):
        return own
    other = (
        stand_in_for_means(subject, level, digits, by) if by else stand_in(budget, level, digits)
    )
    return min(own, other, key=lambda found: found.doubt)


def stand_in(budget: Budget, level: int, digits: int) -> Estimate:
    """Estimate the constants of the model with no bound, with the doubt that this level adds."""
    unbounded = budget.estimate(UNBOUNDED, min(digits, FIRST_PLACES) + 1)
    effect = _measured_effect(budget, level, digits, unbounded)
    if digits > FIRST_PLACES and effect < unbounded.doubt:
        left = mpz(1 / effect).num_digits()  # the places that the level leaves
        finer = budget.estimate(UNBOUNDED, min(digits, left) + 1)
        unbounded = min(unbounded, finer, key=lambda found: found.doubt)
    return unbounded._replace(doubt=unbounded.doubt + effect)


def stand_in_for_means(subject: Subject, level: int, digits: int, by: str) -> Estimate:
    """Do as `stand_in` does for the means, but measure the level on totals, which are far cheaper.

    Its effect on log growth is about θ^level. The means are two derivatives of log growth, and
    each derivative can bring down a factor of the level.
    """
    totals, places = Budget(subject, ALLOWED_SECONDS), digits + 2 * len(str(level))
    unbounded = totals.estimate(UNBOUNDED, FIRST_PLACES + 1)
    if (effect := level**2 * _measured_effect(totals, level, places, unbounded)) >= 1:
        return UNSETTLED
    left = mpz(1 / effect).num_digits()
    found = Budget(subject, ALLOWED_SECONDS, by).estimate(UNBOUNDED, min(digits, left) + 1)
    return found._replace(doubt=found.doubt + effect / min(found.values))


def _measured_effect(budget: Budget, level: int, digits: int, unbounded: Estimate) -> mpq:
    """Climb the ladder of levels until the effect of this one is small enough, or time runs out."""
    effect, distances = mpq(1), []
    for rung in LADDER if unbounded.doubt < 0.1 else ():
        if effect < mpq(1, 10 ** (digits + 3)) or rung >= level:
            break
        kept = STAND_IN_SECONDS if digits > FIRST_PLACES else 0
        if (found := budget.estimate(rung, rung // 4 + 3, kept)) is UNSETTLED:
            break
        distances.append(_distance(found, unbounded))
        effect = min(effect, _effect(level, rung, distances))
    return effect


def _distance(one: Estimate, other: Estimate) -> mpq:
    """Bound the relative difference between the constants of two estimates."""
    apart = max(abs(x / y - 1) for x, y in zip(one.values, other.values, strict=True))
    return apart + (1 + apart) * 2 * (one.doubt + other.doubt)


def _effect(level: int, rung: int, distances: list[mpq]) -> mpq:
    """Estimate the relative difference between the constants at `level` and those with no bound.

    It is extrapolated from `distances`, whose last two are that difference at the lower levels
    rung/2 and rung. It is taken to fall only half as fast as they do. Unless the last is small and
    has halved, nothing shows that it tends to 0.
    """
    if distances[-1] < mpq(1, 10**20):  # as at weight 0, where no level has any effect
        return distances[-1]
    if len(distances) < 2 or 2 * distances[-1] > min(1, distances[-2]):
        return mpq(1)
    decay = mpfr(distances[-1] / distances[-2]) ** mpfr(mpq(level - rung, rung))
    return distances[-1] * mpq(max(decay, mpfr("1e-20000")))
