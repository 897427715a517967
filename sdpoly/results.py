"""What the public functions return, where a list of ints will not do."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple


@dataclass(frozen=True)
class Asymptotics:
    """a(n) ~ amplitude·growthⁿ, with pole = 1/growth. The values are decimal strings.

    A random polyomino of area n has about duplex_mean·n duplex columns, with variance about
    duplex_variance·n; these are None for a model without a formula. `certified` says that the run
    proved every digit, and that G has no other singularity in |q| ≤ radius, or in |q| ≤ pole where
    there is no radius.
    """

    certified: bool
    growth: str
    amplitude: str
    pole: str
    duplex_mean: str | None = None
    duplex_variance: str | None = None
    radius: str | None = None


class Ratio(NamedTuple):
    """a(n)/a(n-1) and a(n)/growthⁿ, as decimal strings."""

    area: int
    ratio: str
    amplitude: str


class Check(NamedTuple):
    """One line of the self-test."""

    passed: bool
    description: str


@dataclass(frozen=True)
class Verdict:
    """On a file of terms. `line` is that of the first term that does not agree.

    `unchecked` names each column or line whose numbers were neither checked nor part of the layout.
    `read_as` is a short phrase for that layout.
    """

    outcome: Literal["agree", "wrong", "rounded", "shifted", "incomplete", "unchecked"]
    message: str
    terms: int
    line: int | None = None
    notes: tuple[str, ...] = ()
    unchecked: list[str] = field(default_factory=list, hash=False)
    read_as: str = field(default="", compare=False)

    @property
    def ok(self) -> bool:
        return self.outcome == "agree"

    def __bool__(self) -> bool:
        return self.ok
