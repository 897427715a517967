"""Describe each statistic, which is a number by which a triangle splits the count for a size."""

from typing import NamedTuple

from sdpoly.models.rules import Lattice


class Statistic(NamedTuple):
    """A number that each polyomino has, given by what each of its parts adds to it."""

    name: str
    letter: str  # which marks it in a generating function
    simplex: int = 0  # what each simplex column adds
    split: int = 0  # what each split column adds
    boundary: int = 0  # what each two edges of the boundary add
    contact: int = 0  # what each edge between two cells adds

    @property
    def column(self) -> str:
        """Its name at the head of a column, or as a key in JSON."""
        return self.name.replace("-", "_")

    @property
    def moments(self) -> tuple[str, str]:
        """The names of its two constants, which are its mean and its variance for each cell."""
        return f"{self.column}_mean", f"{self.column}_variance"

    @property
    def weight_column(self) -> str:
        """The name of its weight at the head of a column, or as a key in JSON."""
        return "weight" if self is DUPLEX else f"weight_{self.column}"

    @property
    def is_on_edges(self) -> bool:
        """Whether it counts edges of cells, and not columns."""
        return bool(self.boundary or self.contact)

    def first(self, lattice: Lattice) -> int:
        """Return its value for one cell, which is where each row of the triangle starts."""
        return self.simplex + self.boundary * len(lattice.steps)

    def of(self, simplex: int, split: int, boundary: int, contacts: int) -> int:
        """Return its value for a polyomino that has so many of each part."""
        columns = self.simplex * simplex + self.split * split
        return columns + self.boundary * boundary + self.contact * contacts


DUPLEX = Statistic("duplex", "w", split=1)
WIDTH = Statistic("width", "x", simplex=1, split=1)
HALF_PERIMETER = Statistic("half-perimeter", "y", boundary=1)
CONTACTS = Statistic("contacts", "z", contact=1)

STATISTICS = {by.name: by for by in (DUPLEX, WIDTH, HALF_PERIMETER, CONTACTS)}
BY_COLUMN = {statistic.column: statistic for statistic in STATISTICS.values()}
MOMENTS = {name: statistic for statistic in STATISTICS.values() for name in statistic.moments}
