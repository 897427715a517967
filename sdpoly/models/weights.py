"""Hold a weight for each statistic."""

from collections.abc import Callable
from math import log2
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from sdpoly.models.rules import Lattice
from sdpoly.models.statistics import STATISTICS, Statistic

Weight: TypeAlias = "int | mpq"  # an int if it is whole


class Weights(NamedTuple):
    """What a polyomino counts for: the product of each weight to the power of its statistic.

    Only the constants of `asymptotics` take fractions. Counts at such weights all come times one
    integer, which the engine chooses so that they are whole.
    """

    duplex: Weight = 1
    width: Weight = 1
    half_perimeter: Weight = 1
    contacts: Weight = 1

    @property
    def given(self) -> dict[Statistic, Weight]:
        """The weights that are not 1, by their statistics."""
        return {by: self.on(by) for by in STATISTICS.values() if self.on(by) != 1}

    @property
    def is_whole(self) -> bool:
        return all(weight.denominator == 1 for weight in self)

    @property
    def is_on_duplex_alone(self) -> bool:
        return self == Weights(self.duplex)

    @property
    def simplex(self) -> Weight:
        """The weight of one simplex column."""
        return self.width

    @property
    def split(self) -> Weight:
        """The weight of one split column."""
        return self.duplex * self.width

    def on(self, by: Statistic) -> Weight:
        return getattr(self, by.column)

    def having(self, by: Statistic, weight: Weight) -> "Weights":
        """Return these weights, with that of one statistic replaced."""
        return self._replace(**{by.column: int(weight) if weight.denominator == 1 else weight})

    def map(self, function: Callable[[Weight], Weight]) -> "Weights":
        return Weights(*map(function, self))

    def of_one_cell(self, lattice: Lattice) -> Weight:
        """Return what a single cell counts for."""
        return self.width * self.half_perimeter ** len(lattice.steps)

    def scale(self, degree: int) -> int:
        """Return an integer that the weights of the columns leave whole, up to this size.

        A sweep may weigh a column that starts past its last size, which takes up to two more.
        """
        return int(self.duplex.denominator**degree * self.width.denominator ** (degree + 2))


def ratio(weight: Weight) -> tuple[int, int]:
    """Return a weight's numerator and denominator as ints."""
    return int(weight.numerator), int(weight.denominator)


def weight_bits(weight: Weight) -> float:
    """Return the bits that a count gains from one factor of the weight, once it is made whole."""
    return log2(max(map(abs, ratio(weight))))
