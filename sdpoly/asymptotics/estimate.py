"""Growth and amplitude read off a series, as section 5 does. Evidence, and no proof."""

from gmpy2 import mpq, mpz

from sdpoly.asymptotics.decimals import agreed
from sdpoly.errors import LimitError
from sdpoly.results import Asymptotics

MOST_TERMS = 160
MARGIN = 10  # times the spread of the last values, on either side


def degree_for(digits: int) -> int:
    """At weight 1 the ratios gain a digit every seven or eight terms."""
    return min(MOST_TERMS, 40 + 8 * digits)


def constants(a: list[mpz], digits: int) -> Asymptotics:
    """`a` is the series, times any factor. That is a[1]."""
    ratios = _last_ratios(a)
    return Asymptotics(
        certified=False,
        growth=_settled(list(ratios.values()), digits),
        amplitude=_settled([mpq(a[n], a[1]) / ratio**n for n, ratio in ratios.items()], digits),
        pole=_settled([1 / ratio for ratio in ratios.values()], digits),
    )


def amplitudes(series: list[mpz], a: list[mpz], digits: int) -> list[str]:
    """a[n]/a[1]/growthⁿ, to the places that the doubt about the growth leaves."""
    scale = mpz(10) ** (digits + 8)
    low, high = _range(list(_last_ratios(series).values()))
    _common(low, high, 0)  # a growth that has not settled gives no amplitude, and may be below 0
    low, high = mpq(mpz(low * scale), scale), mpq(mpz(high * scale) + 1, scale)  # shorter
    return [_common(c / high**n / a[1], c / low**n / a[1], digits) for n, c in enumerate(a)]


def _last_ratios(a: list[mpz]) -> dict[int, mpq]:
    """Over the last sixth of the series, which is long enough to hold a whole oscillation."""
    return {n: mpq(a[n], a[n - 1]) for n in range(len(a) - max(12, len(a) // 6), len(a))}


def _range(values: list[mpq]) -> tuple[mpq, mpq]:
    spread = MARGIN * (max(values) - min(values))
    return min(values) - spread, max(values) + spread


def _settled(values: list[mpq], digits: int) -> str:
    return _common(*_range(values), digits)


def _common(low: mpq, high: mpq, digits: int) -> str:
    """The most places, up to `digits`, on which the whole range agrees."""
    for places in range(min(digits, MOST_TERMS), -1, -1):
        if low >= 0 and (text := agreed(low, high, places)):
            return text
    raise LimitError("no digit of the estimate has settled; try a --weight nearer to 1")
