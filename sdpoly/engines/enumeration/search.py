"""Make every fixed polyomino once, by Redelmeier's method, and look at it.

The method is from D. H. Redelmeier, Counting polyominoes: yet another attack, Discrete Math. 36
(1981).
"""

from collections import Counter
from collections.abc import Iterator

from gmpy2 import mpz

from sdpoly.models.cells import components, extent, half_perimeter, normalised, obeys, split_columns
from sdpoly.models.rules import Cell, Family, Lattice
from sdpoly.models.statistics import Statistic
from sdpoly.runtime import progress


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


def triangle(family: Family, degree: int, by: Statistic) -> list[list[mpz]]:
    """Count the polyominoes of each size by a statistic. A row may end in zeros."""
    model, lattice, size = family
    if size == "area":
        sized = ((len(cells), cells) for cells in _watched(lattice, degree))
    else:
        shapes = _watched(lattice, degree * degree, most_extent=degree)
        sized = ((half_perimeter(cells, lattice), cells) for cells in shapes)
    census = Counter(
        (n, components(cells), by.boundary and by.boundary * half_perimeter(cells, lattice))
        for n, cells in sized
        if n <= degree and obeys(cells, model, lattice)
    )
    rows = [[mpz(0)] * (by.most(n, lattice) + 1) for n in range(degree + 1)]
    for (n, columns, of_boundary), count in census.items():
        if model.admits(columns):
            split = split_columns(columns)
            rows[n][by.simplex * (len(columns) - split) + by.split * split + of_boundary] += count
    return rows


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
