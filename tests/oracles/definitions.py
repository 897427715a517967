"""Sections 2 and 3 of the paper, on sets of cells. It shares no code with the package."""

import re
from functools import cache
from itertools import groupby

SQUARE = [(0, 1), (0, -1), (1, 0), (-1, 0)]
STEPS = {"square": SQUARE, "hex": [*SQUARE, (1, -1), (-1, 1)]}


def neighbours(cells, lattice):
    return {(x + dx, y + dy) for x, y in cells for dx, dy in STEPS[lattice]}


def translated(cells):
    left, bottom = min(x for x, _ in cells), min(y for _, y in cells)
    return frozenset((x - left, y - bottom) for x, y in cells)


@cache
def polyominoes(area, lattice="square"):
    if area == 1:
        return {frozenset({(0, 0)})}
    smaller = polyominoes(area - 1, lattice)
    return {translated(p | {cell}) for p in smaller for cell in neighbours(p, lattice) - p}


def is_connected(cells, lattice):
    reached = {min(cells)}
    while more := neighbours(reached, lattice) & set(cells) - reached:
        reached |= more
    return reached == set(cells)


def columns(cells):
    """For each column, its components from the bottom, each a set of heights."""
    return _columns(frozenset(cells))


@cache
def _columns(cells):
    found = []
    for _, column in groupby(sorted(cells), key=lambda cell: cell[0]):
        runs = groupby(enumerate(y for _, y in column), key=lambda pair: pair[1] - pair[0])
        found.append([{y for _, y in run} for _, run in runs])
    return found


def duplex_columns(cells):
    return sum(len(column) > 1 for column in columns(cells))


def belongs(cells, model, lattice="square"):
    found = columns(cells)
    most = max(map(len, found))
    pattern = "".join("s" if len(column) == 1 else "m" for column in found)
    stem = model.rstrip("0123456789")
    level = int(model[len(stem) :] or 1)
    if stem == "column-convex":
        return most == 1
    if stem == "simplex-multiplex":
        return "mm" not in pattern
    if most > 2:
        return False
    if stem == "column-duplex":
        return True
    if stem == "simplex-duplex":
        return "m" * (level + 1) not in pattern
    if any(min(column[1]) - max(column[0]) - 1 > level for column in found if len(column) == 2):
        return False

    def leans(i, side):
        """Every component of column i touches column i + side."""
        x = min(cells)[0] + i
        near = neighbours({cell for cell in cells if cell[0] == x + side}, lattice)
        return all(any((x, y) in near for y in component) for component in found[i])

    if stem == "cheesy":
        return pattern[0] == "s" and all(leans(i, -1) for i in range(1, len(found)))
    if stem == "cheesy-blocks":
        return all(
            any(
                all(leans(i, -1 if i < cut else 1) for i in range(*run.span()))
                for cut in range(run.start(), run.end() + 1)
            )
            for run in re.finditer("m+", pattern)
        )
    assert stem == "column-subconvex"
    return True


def perimeter(cells, lattice):
    return sum((x + dx, y + dy) not in cells for x, y in cells for dx, dy in STEPS[lattice])


def contacts(cells, lattice):
    return sum((x + dx, y + dy) in cells for x, y in cells for dx, dy in STEPS[lattice]) // 2


def class_of(cells):
    """Section 3's class of a simplex-duplex polyomino whose last column is simplex."""
    *earlier, (last,) = columns(cells)
    if not any(len(column) == 1 for column in earlier):
        return "alpha"
    if len(earlier[-1]) == 1:
        return "beta" if min(earlier[-1][0]) in last else "gamma"
    (third,), (lower, upper) = earlier[-2:]
    if not lower & third:
        return "delta" if min(third) in upper else "epsilon"
    if not upper & third:
        return "zeta" if max(third) in lower else "eta"
    if lower & last and upper & last:
        return "theta"
    if lower & last:
        return "kappa" if max(lower) in last else "iota"
    return "mu" if min(upper) in last else "lambda"
