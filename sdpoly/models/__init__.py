"""What is counted: a lattice of cells, and a model that restricts the columns.

A column is *simplex* if it has one component, and *split* if it has more. The variable w, and the
word "duplex" in the interface, count the split columns.
"""

from collections.abc import Iterable
from typing import NamedTuple

Cell = tuple[int, int]  # (x, y), with x the column


class Lattice(NamedTuple):
    """Cell (x, y) touches (x, y+1), and (x+1, y+dy) for each dy in `right`, which is 0 or -1."""

    name: str
    right: tuple[int, ...]

    @property
    def steps(self) -> tuple[Cell, ...]:
        """One of each pair of opposite steps to a neighbour."""
        return ((0, 1), *((1, dy) for dy in self.right))


class Model(NamedTuple):
    """None means no bound."""

    name: str
    longest_run: int | None  # of consecutive split columns
    most_components: int | None  # in one column

    def admits(self, components: Iterable[int]) -> bool:
        """Whether columns with these numbers of components, left to right, are allowed."""
        run = 0
        for count in components:
            run = run + 1 if count > 1 else 0
            if self.longest_run is not None and run > self.longest_run:
                return False
            if self.most_components is not None and count > self.most_components:
                return False
        return True


class Family(NamedTuple):
    """A model on a lattice, and how a polyomino's size is taken."""

    model: Model
    lattice: Lattice
    size: str = "area"


LATTICES = {lattice.name: lattice for lattice in (Lattice("square", (0,)), Lattice("hex", (0, -1)))}

MODELS = {
    model.name: model
    for model in (
        Model("simplex-duplex", longest_run=1, most_components=2),
        Model("column-convex", longest_run=0, most_components=1),
        Model("simplex-multiplex", longest_run=1, most_components=None),
        Model("simplex-duplex2", longest_run=2, most_components=2),
        Model("column-duplex", longest_run=None, most_components=2),
    )
}

SIZES = ("area", "half-perimeter")
