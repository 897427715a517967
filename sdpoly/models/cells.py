"""Read the properties of a polyomino off its set of cells."""

from collections.abc import Collection, Iterator
from itertools import dropwhile, groupby

from sdpoly.models.rules import Cell, Lattice, Model


def normalised(cells: Collection[Cell]) -> list[Cell]:
    """Return the cells sorted, and moved so that the least x and the least y are 0."""
    left, bottom = min(x for x, _ in cells), min(y for _, y in cells)
    return sorted((x - left, y - bottom) for x, y in cells)


def components(cells: Collection[Cell]) -> tuple[int, ...]:
    """Count the components of each column, from the left."""
    present = set(cells)
    lowest = [x for x, y in cells if (x, y - 1) not in present]
    return tuple(map(lowest.count, range(min(lowest), max(lowest) + 1)))


def split_columns(counts: Collection[int]) -> int:
    """Count the split columns, given the number of components in each column."""
    return sum(count > 1 for count in counts)


def obeys(cells: Collection[Cell], model: Model, lattice: Lattice) -> bool:
    """Tell whether the cells obey the model's rules on gaps and leaning.

    `Model.admits` has the other rules.
    """
    if model.widest_gap is None and model.leans is None:
        return True
    columns: dict[int, list[list[int]]] = {}  # the heights in each component
    for x, y in sorted(cells):
        column = columns.setdefault(x, [])
        if not column or column[-1][-1] < y - 1:
            if column and model.widest_gap and y - 1 - column[-1][-1] > model.widest_gap:
                return False
            column.append([])
        column[-1].append(y)

    def leans(x: int, side: int) -> bool:
        beside = {
            y - side * dy
            for part in columns.get(x + side, [])
            for y in part
            for dy in lattice.right
        }
        return all(beside.intersection(part) for part in columns[x])

    for is_split, run in groupby(columns, key=lambda x: len(columns[x]) > 1):
        if is_split and model.leans:
            for x in dropwhile(lambda x: leans(x, -1), run):
                if model.leans == "left" or not leans(x, 1):
                    return False
    return True


def marked(cells: Collection[Cell]) -> Iterator[tuple[int, int, bool]]:
    """Yield each cell of a normalised polyomino, and whether its column is split."""
    counts = components(cells)
    return ((x, y, counts[x] > 1) for x, y in cells)


def half_perimeter(cells: Collection[Cell], lattice: Lattice) -> int:
    """Count half of the edges between a cell and a non-cell, those around holes too."""
    present = set(cells)
    return sum((x + dx, y + dy) not in present for dx, dy in lattice.steps for x, y in cells)


def extent(cells: Collection[Cell], lattice: Lattice) -> int:
    """Count the lines of cells that the polyomino meets, in all the lattice's directions.

    Each line has a last cell, so this is at most the half-perimeter; and it never falls when a
    cell is added.
    """
    return sum(len({x * dy - y * dx for x, y in cells}) for dx, dy in lattice.steps)
