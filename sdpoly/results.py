"""Define what the public functions return, where a list of ints will not do."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Outcome = Literal["agree", "wrong", "rounded", "shifted", "incomplete", "unchecked"]


@dataclass(frozen=True)
class Asymptotics:
    """The constants in a(n) ~ amplitude·growthⁿ, with pole = 1/growth, as decimal strings.

    A random polyomino of area n has about duplex_mean·n duplex columns, with variance about
    duplex_variance·n. Those two are given only for simplex-duplex and column-convex, and
    `mean_and_variance` has them for any model.

    `certified` says that the run proved every digit. It then also proved that the error in a(n) is
    O(1/radiusⁿ), or where there is no radius, that it is O(cⁿ) for some c less than the growth.
    """

    certified: bool
    growth: str
    amplitude: str
    pole: str
    duplex_mean: str | None = None
    duplex_variance: str | None = None
    radius: str | None = None


class Pole(NamedTuple):
    """A pole of G(q,w) and its amplitude, as decimal strings. It adds amplitude·pole⁻ⁿ to a(n)."""

    pole_re: str
    pole_im: str
    modulus: str
    amplitude_re: str
    amplitude_im: str


class MeanAndVariance(NamedTuple):
    """At area n, a statistic has a mean of about mean·n, and a variance of variance·n.

    Both are decimal strings. Unless `certified`, they are estimates, with the digits that settled.
    """

    mean: str
    variance: str
    certified: bool


class Ratio(NamedTuple):
    """The values of a(n)/a(n-1) and a(n)/growthⁿ at one area n, as decimal strings."""

    area: int
    ratio: str
    amplitude: str


class Check(NamedTuple):
    """One line of the self-test."""

    passed: bool
    description: str


@dataclass(frozen=True)
class Verdict:
    """The result of checking a file. It is true if every term agrees.

    `line` is that of the first term that does not agree. `unchecked` names each column or line that
    was neither checked nor part of the layout, and `read_as` is a short phrase for that layout.
    """

    outcome: Outcome
    message: str
    terms: int
    line: int | None = None
    notes: tuple[str, ...] = ()
    unchecked: list[str] = field(default_factory=list, hash=False)
    read_as: str = field(default="", compare=False)

    def __bool__(self) -> bool:
        return self.outcome == "agree"
