"""Sections 2 and 3 of the paper, on sets of cells. It shares no code with the package."""

from functools import cache
from itertools import groupby, pairwise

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
    found = []
    for _, column in groupby(sorted(cells), key=lambda cell: cell[0]):
        runs = groupby(enumerate(y for _, y in column), key=lambda pair: pair[1] - pair[0])
        found.append([{y for _, y in run} for _, run in runs])
    return found


def duplex_columns(cells):
    return sum(len(column) > 1 for column in columns(cells))


def belongs(cells, model):
    counts = [len(column) for column in columns(cells)]
    pattern = "".join("s" if n == 1 else "m" for n in counts)
    return {
        "column-convex": max(counts) == 1,
        "simplex-duplex": max(counts) <= 2 and not any(a == b == 2 for a, b in pairwise(counts)),
        "simplex-multiplex": "mm" not in pattern,
        "simplex-duplex2": max(counts) <= 2 and "mmm" not in pattern,
        "column-duplex": max(counts) <= 2,
    }[model]


def perimeter(cells, lattice):
    return sum((x + dx, y + dy) not in cells for x, y in cells for dx, dy in STEPS[lattice])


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
