"""Which series to estimate from, for a model with a level.

Until a level first binds, the counts are those of the model with no bound, and every approximant
would agree on that model's constants. So either the series is long enough to feel the level, or the
unbounded model stands in, with the doubt that the level leaves.
"""

from dataclasses import replace

from gmpy2 import mpfr, mpq

from sdpoly import counting
from sdpoly.asymptotics.estimates import estimate
from sdpoly.asymptotics.estimates.estimate import Estimate
from sdpoly.models import stem_and_level
from sdpoly.request import Request

TERMS_A_LEVEL = 8
UNBOUNDED = 10**18
LOW = 16  # up to this level, no stand-in is worth trying
LADDER = (2, 4, 8, 16, 32)  # the levels whose effect is measured
PATIENCE = 30  # seconds, for the counts of each


def estimated(request: Request, digits: int) -> Estimate:
    stem, level = stem_and_level(request.model)

    def at(level: int | None, degree: int) -> Request:
        return replace(request, model=f"{stem}{level or ''}", degree=degree)

    def felt(level: int | None, digits: int) -> Estimate:
        least = 0 if level == UNBOUNDED else TERMS_A_LEVEL * (level or 0)
        return estimate.refined(lambda n: counting.sequence(at(level, n)), digits, least)

    if not level or level <= LOW:
        return felt(level, digits)
    unbounded, enough = felt(UNBOUNDED, digits + 1), mpq(1, 10 ** (digits + 3))
    effect, distances = mpq(1), []
    for rung in LADDER if unbounded.doubt < 0.1 else ():
        is_dear = counting.cost(at(rung, TERMS_A_LEVEL * rung)).seconds > PATIENCE
        if effect < enough or rung >= level or is_dear:
            break
        distances.append(_distance(felt(rung, rung // 4 + 3), unbounded))
        effect = min(effect, _effect(level, rung, distances))
    if effect >= enough and TERMS_A_LEVEL * level <= estimate.MOST_TERMS:
        return felt(level, digits)
    return unbounded._replace(doubt=unbounded.doubt + effect)


def _distance(one: Estimate, other: Estimate) -> mpq:
    """The most that their constants may differ by, as a share of the second's."""
    apart = max(abs(one.pole / other.pole - 1), abs(one.amplitude / other.amplitude - 1))
    return apart + (1 + apart) * 2 * (one.doubt + other.doubt)


def _effect(level: int, rung: int, distances: list[mpq]) -> mpq:
    """From the distances at half the rung and at the rung. Allow it half the pace that they show.

    Unless the last is small and has halved, nothing shows that the levels tend to the stand-in.
    """
    if distances[-1] < mpq(1, 10**20):  # as at weight 0, where no level has any effect
        return distances[-1]
    if len(distances) < 2 or 2 * distances[-1] > min(1, distances[-2]):
        return mpq(1)
    decay = mpfr(distances[-1] / distances[-2]) ** mpfr(mpq(level - rung, rung))
    return distances[-1] * mpq(max(decay, mpfr("1e-20000")))
