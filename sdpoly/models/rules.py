"""Define the lattices and the models as data, and find a model by its name."""

import re
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from sdpoly.errors import InputError, Option

Cell = tuple[int, int]  # (x, y), with x the column


class Lattice(NamedTuple):
    """A shape of cell. Cell (x, y) touches (x, y+1), and (x+1, y+dy) for each dy in `right`."""

    name: str
    right: tuple[int, ...]

    @property
    def s(self) -> int:
        """The s of the formulas, which is 0 on squares and 1 on hexagons."""
        return len(self.right) - 1

    @property
    def steps(self) -> tuple[Cell, ...]:
        """The steps from a cell to its neighbours, with one of each opposite pair."""
        return ((0, 1), *((1, dy) for dy in self.right))


class Model(NamedTuple):
    """The bounds that a model puts on the columns of a polyomino. None means no bound."""

    name: str
    longest_run: int | None  # of consecutive split columns
    most_components: int | None  # in one column
    widest_gap: int | None = None  # between two components of a column
    # Which neighbouring column every component of a split column must touch: the left one; or, in
    # each run, the left one up to some point and the right one from there on.
    leans: Literal["left", "left, then right"] | None = None

    def admits(self, components: Iterable[int]) -> bool:
        """Tell whether columns may have these numbers of components, from left to right."""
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
        Model("column-duplex", longest_run=None, most_components=2),
    )
}

# A number after one of these names is its level.
LEVELLED: dict[str, Callable[[str, int], Model]] = {
    "simplex-duplex": lambda name, R: Model(name, R, 2),
    "column-subconvex": lambda name, M: Model(name, None, 2, widest_gap=M),
    "cheesy": lambda name, M: Model(name, None, 2, widest_gap=M, leans="left"),
    "cheesy-blocks": lambda name, M: Model(name, None, 2, widest_gap=M, leans="left, then right"),
}
NAMES = [*MODELS, "simplex-duplexR", "column-subconvexM", "cheesyM", "cheesy-blocksM"]

SIZES = ("area", "half-perimeter")

OEIS = {
    ("column-convex", "square"): "A001169",
    ("column-convex", "hex"): "A059716",
    ("column-duplex", "square"): "A001170",
    ("column-duplex", "hex"): "A068091",
    ("cheesy-blocks1", "hex"): "A167011",
    ("cheesy-blocks2", "hex"): "A167012",
    ("cheesy-blocks3", "hex"): "A167013",
}
OTHER_NAMES = {  # each with its model, and whose name it is
    "board-pile": ("column-convex", "the OEIS's"),
    "board-pair-pile": ("column-duplex", "the OEIS's"),
    "simple-2-column": ("simplex-duplex", "arXiv:0911.2527's"),
}


def stem_and_level(name: str) -> tuple[str, int | None]:
    """Split a name such as cheesy12 into its stem and its level, which is None if it has none."""
    numbered = re.fullmatch(r"([a-z-]+)([1-9][0-9]*)", name)  # cheesy12
    # No request reaches a size of 20 digits, so longer levels need not be told apart.
    return (numbered[1], int(numbered[2][:20])) if numbered else (name, None)


def is_model(name: str) -> bool:
    stem, level = stem_and_level(name)
    return name in MODELS or bool(level and stem in LEVELLED)


def model_named(name: str) -> Model:
    """Return the model of this name, or raise InputError with advice."""
    if name in MODELS:
        return MODELS[name]
    stem, level = stem_and_level(name)
    if level and stem in LEVELLED:
        return LEVELLED[stem](name, level)
    if (stem := name.rstrip("0123456789rm- ")) in LEVELLED:
        raise InputError(f"the model {stem} takes a level from 1 at its end, as in {stem}2")
    if re.fullmatch("(?:horizontally|vertically|row)-convex", name):
        raise InputError(f"{name} polyominoes have the counts of column-convex; give that name")
    if name in OTHER_NAMES:
        model, whose = OTHER_NAMES[name]
        raise InputError(f"{name} is {whose} name for the model {model}; give that name")
    for (model, lattice), number in OEIS.items():
        if number.lower() == name:
            advice = "give that name, with ", Option("lattice", lattice)
            raise InputError(f"{number} counts the model {model}; ", advice)
    raise InputError(f"there is no model {name!r:.60}; choose from {', '.join(NAMES)}")


def some_models(levels: Iterable[int]) -> list[str]:
    """List the name of every model without a level, and of the others at these levels."""
    levelled = [f"{stem}{level}" for level in levels for stem in LEVELLED]
    return [*MODELS, *(name for name in levelled if name != "simplex-duplex1")]
