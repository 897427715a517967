"""Define the finite system that stands for a model: its last columns within a box, at one real q.

A vector gives each last column a number, which is kept divided by that column's own weight,
q^cells·w, and times 2^bits. It is a list of Steps: to S, and then to J and to U if they are needed.

Sections 1 and 3 of docs/theory/renewal.md define the step T, the box, and the series H, L, P and R.
S, J, A and U are the kinds of last column in docs/theory/columns.md.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

from gmpy2 import mpq

from sdpoly.engines.columns.steps import Step
from sdpoly.errors import LimitError
from sdpoly.models.rules import Family

State = list[Step]

ROUNDING = 2  # each entry that a sweep gives is low by less than this


class Unproved(LimitError):
    """The proof did not go through, for the reason that the message gives."""


class Box(NamedTuple):
    """The last columns that are kept: those with no longer component, and no wider gap."""

    length: int  # of a component, at most
    gap: int


class Swept(NamedTuple):
    """One step from the vector v."""

    image: State  # source + v·T, rounded down
    back: mpq  # v at the column of one cell
    ends: mpq  # the sum of v over the other columns, each times its ways to end a polyomino
    spans: list[mpq]  # N(v) is Σ spans[n]·zⁿ


class Solution(NamedTuple):
    """All that the proof keeps of a proposed solution v of v = source + v·T, which has an error."""

    back: mpq  # v at the column of one cell
    ends: mpq  # the sum of v over the other columns, each times its ways to end a polyomino
    residual: mpq  # no entry of source + v·T - v is larger, however the sweep was rounded


class Chain(ABC):
    """The step T from one column to the next, within a box, at numbers q and w.

    Each qⁿ in it may be rounded down, to no less than (q - q/2^bits)ⁿ.
    """

    def __init__(self, family: Family, w: mpq, box: Box, q: mpq, bits: int) -> None:
        self.model, self.s = family.model, family.lattice.s
        self.w, self.box, self.q, self.bits = w, box, q, bits

    def measured(self, v: State, source: State) -> Solution:
        """Return all that the proof uses of a proposed solution v: its sums and residual."""
        swept = self.sweep(v, source)
        residual = mpq(largest(minus(swept.image, v)) + ROUNDING, 2**self.bits)
        return Solution(swept.back, swept.ends, residual)

    @abstractmethod
    def sweep(self, v: State, source: State, everywhere: bool = False) -> Swept:
        """Take one step from v, and add the source to the first place in a run, or `everywhere`."""

    @abstractmethod
    def first_column(self) -> State:
        """Return the source of L and H: the ways to start a polyomino with each column."""

    @abstractmethod
    def after_one_cell(self) -> State:
        """Return the source of P and R: the ways to put each column after a column of one cell."""

    @abstractmethod
    def phi(self, z: mpq) -> State:
        """Return the profile's vector φ for this z, rounded up."""

    @abstractmethod
    def raised(self, v: State) -> State:
        """Return v with enough added, in every column, to make up for the rounding of a sweep."""

    @abstractmethod
    def is_positive(self, v: State) -> bool:
        """Tell whether no column in the box has a negative number in v."""


Source = Callable[[Chain], State]


def returning(chain: Chain) -> State:
    return chain.after_one_cell()


def starting(chain: Chain) -> State:
    return chain.first_column()


def plus(u: State, v: State) -> State:
    return [x + y for x, y in zip(u, v, strict=False)] + u[len(v) :] + v[len(u) :]


def minus(u: State, v: State) -> State:
    return [x - y for x, y in zip(u, v, strict=False)] + u[len(v) :] + [y * -1 for y in v[len(u) :]]


def largest(v: State) -> int:
    """Return the largest absolute value of an entry of v."""
    return max((max(map(abs, line)) for step in v for line in step.lines() if line), default=0)
