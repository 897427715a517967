"""Turn fractions and intervals into decimal places, exactly."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

from gmpy2 import mpq, mpz

from sdpoly.asymptotics.intervals import Interval, Undecided
from sdpoly.series.jets import Field
from sdpoly.series.slots import Integer

F = TypeVar("F", bound=Field)


def value_at(f: Sequence[Any], x: F) -> F:
    """Return the value of a polynomial, given from its constant term, at x."""
    value = x * 0
    for c in reversed(f):
        value = value * x + c
    return value


def rounded(top: Integer, bottom: Integer, places: int) -> mpz:
    """Round top/bottom·10^places to an integer, with halves going up, for bottom > 0."""
    return (2 * top * mpz(10) ** places + bottom) // (2 * bottom)


def decimal(scaled: mpz, places: int) -> str:
    """Write scaled/10^places with that many decimal places."""
    digits = str(abs(scaled)).zfill(places + 1)
    cut = len(digits) - places
    return ("-" if scaled < 0 else "") + digits[:cut] + "." * (places > 0) + digits[cut:]


def agreed(low: mpq, high: mpq, places: int) -> str | None:
    """Return the decimal that both ends round to, as does everything between them, or None."""
    scaled = {rounded(end.numerator, end.denominator, places) for end in (low, high)}
    return decimal(scaled.pop(), places) if len(scaled) == 1 else None


def settled(x: Interval, places: int) -> str:
    """Return the decimal that every point of the interval rounds to, or raise Undecided."""
    if (text := agreed(x.low, x.high, places)) is None:
        raise Undecided
    return text


def settled_below(x: Interval, places: int) -> str:
    """Return the decimal that every point of the interval is cut off to, or raise Undecided."""
    low, high = (end.numerator * mpz(10) ** places // end.denominator for end in (x.low, x.high))
    if low != high:
        raise Undecided
    return decimal(low, places)


class Places(NamedTuple):
    """How constants are written: rounded to so many places, apart from one that may be cut off."""

    digits: int
    cut_off: str | None = None  # the name of that one

    def write(self, **constants: Interval) -> dict[str, Any]:
        """Return each constant as a decimal, by its name, or raise Undecided."""
        return {
            name: (settled_below if name == self.cut_off else settled)(x, self.digits)
            for name, x in constants.items()
        }
