"""Make every fixed polyomino once, by Redelmeier's method, and look at it.

The method is from D. H. Redelmeier, Counting polyominoes: yet another attack, Discrete Math. 36
(1981).
"""

from collections import Counter
from collections.abc import Iterator

from sdpoly.models.cells import components, extent, half_perimeter, normalised, obeys, split_columns
from sdpoly.models.rules import Cell, Family, Lattice
from sdpoly.runtime import progress

Parts = tuple[int, int, int, int]  # simplex columns, split columns, half-perimeter and contacts


def grow(lattice: Lattice, area: int, most_extent: int | None = None) -> Iterator[list[Cell]]:
    """Yield every polyomino of at most this area and extent. One list is reused for them all."""
    steps = [(sign * dx, sign * dy) for dx, dy in lattice.steps for sign in (1, -1)]
    cells: list[Cell] = []
    seen = {(0, 0)}  # the lowest cell of the first column

    def extend(untried: list[Cell]) -> Iterator[list[Cell]]:
        while untried:
            x, y = untried.pop()
            cells.append((x, y))
            if most_extent is None or extent(cells, lattice) <= most_extent:
                yield cells
                if len(cells) < area:
                    near = [(x + dx, y + dy) for dx, dy in steps]
                    fresh = [cell for cell in near if cell > (0, 0) and cell not in seen]
                    seen.update(fresh)
                    yield from extend(untried + fresh)
                    seen.difference_update(fresh)
            cells.pop()

    return extend([(0, 0)])


def census(family: Family, degree: int, has_edges: bool) -> Counter[tuple[int, Parts]]:
    """Count the polyominoes by their size and their parts. Edges are left at 0 unless wanted."""
    model, lattice, size = family
    if size == "area":
        sized = ((len(cells), cells) for cells in _watched(lattice, degree))
    else:
        shapes = _watched(lattice, degree * degree, most_extent=degree)
        sized = ((half_perimeter(cells, lattice), cells) for cells in shapes)
    by_columns = Counter(
        (n, components(cells), len(cells), has_edges and half_perimeter(cells, lattice))
        for n, cells in sized
        if n <= degree and obeys(cells, model, lattice)
    )
    found = Counter[tuple[int, Parts]]()
    for (n, columns, area, boundary), count in by_columns.items():
        if model.admits(columns):
            # From each cell, each of the lattice's steps crosses the boundary or a contact.
            split, contacts = (
                split_columns(columns),
                has_edges * (len(lattice.steps) * area - boundary),
            )
            found[n, (len(columns) - split, split, boundary, contacts)] += count
    return found


def polyominoes(family: Family, area: int, duplex: int | None) -> Iterator[list[Cell]]:
    model, lattice, _ = family
    for cells in _watched(lattice, area):
        if len(cells) == area and obeys(cells, model, lattice):
            columns = components(cells)
            if model.admits(columns) and duplex in (None, split_columns(columns)):
                yield normalised(cells)


def _watched(lattice: Lattice, area: int, most_extent: int | None = None) -> Iterator[list[Cell]]:
    """Yield what `grow` does, and report progress by the small polyominoes that it passes."""
    small = max(1, min(8, area - 4))
    count = sum(len(cells) == small for cells in grow(lattice, small, most_extent))
    milestones = progress.steps(count)
    for cells in grow(lattice, area, most_extent):
        if len(cells) == small:
            next(milestones)
        yield cells
