"""Describe each statistic, which is a number by which a triangle splits the count for a size."""

from typing import NamedTuple

from sdpoly.models.rules import LATTICES, Lattice


class Statistic(NamedTuple):
    """A number that each polyomino has, given by what each of its parts adds to it."""

    name: str
    letter: str  # which marks it in a generating function
    simplex: int = 0  # what each simplex column adds
    split: int = 0  # what each split column adds
    boundary: int = 0  # what each two edges of the boundary add

    @property
    def column(self) -> str:
        """Its name at the head of a column, or as a key in JSON."""
        return self.name.replace("-", "_")

    @property
    def moments(self) -> tuple[str, str]:
        """The names of its two constants, which are its mean and its variance for each cell."""
        return f"{self.column}_mean", f"{self.column}_variance"

    @property
    def firsts(self) -> list[int]:
        """Where a row may start, if the lattice is not known."""
        return sorted({self.first(lattice) for lattice in LATTICES.values()})

    def first(self, lattice: Lattice) -> int:
        """Return its value for one cell, which is where each row of the triangle starts."""
        return self.simplex + self.boundary * len(lattice.steps)

    def most(self, area: int, lattice: Lattice) -> int:
        """Return a bound on its value for the polyominoes of this area.

        It takes k cells to make k columns, and 2k + 1 to make k split ones. Each cell after the
        first can be added beside an earlier one, which hides two of their edges.
        """
        for_two_cells = max(2 * self.simplex, self.split)
        for_two_cells += 2 * self.boundary * (len(lattice.steps) - 1)
        return self.first(lattice) + for_two_cells * (area - 1) // 2 if area else 0


DUPLEX = Statistic("duplex", "w", split=1)
WIDTH = Statistic("width", "x", simplex=1, split=1)
HALF_PERIMETER = Statistic("half-perimeter", "y", boundary=1)

STATISTICS = {statistic.name: statistic for statistic in (DUPLEX, WIDTH, HALF_PERIMETER)}
BY_COLUMN = {statistic.column: statistic for statistic in STATISTICS.values()}
MOMENTS = {name: statistic for statistic in STATISTICS.values() for name in statistic.moments}
