"""Which series to estimate from, for a model with a level.

Until a level first binds, the counts are those of the model with no bound, and every approximant
would agree on that model's constants. So either the series is long enough to feel the level, or the
unbounded model stands in, with the doubt that the level leaves.
"""

from dataclasses import replace

from gmpy2 import mpfr, mpq, mpz

from sdpoly import counting
from sdpoly.asymptotics import estimate
from sdpoly.models import stem_and_level
from sdpoly.request import Request

TERMS_A_LEVEL = 8
UNBOUNDED = 10**18


def estimated(request: Request, digits: int) -> estimate.Estimate:
    stem, level = stem_and_level(request.model)

    def series(level: int | None, degree: int) -> list[mpz]:
        model = f"{stem}{level}" if level else stem
        return counting.sequence(replace(request, model=model, degree=degree))

    least = TERMS_A_LEVEL * (level or 0)
    if level and least > estimate.LEAST_TERMS:
        effect = _effect(level, *(series(x, estimate.LEAST_TERMS)[-1] for x in (2, 4, UNBOUNDED)))
        if effect < mpq(1, 10 ** (digits + 3)) or least > estimate.MOST_TERMS:
            found = estimate.refined(lambda degree: series(UNBOUNDED, degree), digits)
            return found._replace(doubt=found.doubt + effect)
    return estimate.refined(lambda degree: series(level, degree), digits, least)


def _effect(level: int, at_2: mpz, at_4: mpz, unbounded: mpz) -> mpq:
    """The share of polyominoes that break a level falls geometrically. Allow it half that pace."""
    if at_4 == unbounded:  # at weight 0
        return mpq(0)
    share, pace = mpq(unbounded - at_4, unbounded), mpq(unbounded - at_4, unbounded - at_2)
    decay = max(mpfr(pace) ** mpfr((level - 4) / 4), mpfr("1e-20000"))
    return level * share * mpq(decay)
