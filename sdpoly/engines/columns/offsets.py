"""Find the table by trial: slide the new column past the old one, and see what touches.

The table, and the kinds of column S, J and A, are those of docs/theory/columns.md.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from sdpoly.models.rules import Family
from sdpoly.models.weights import Weight


class Column(NamedTuple):
    """A last column: a cells, a gap of g, and b cells. A simplex column has g = b = 0.

    `place` is that of a duplex column in its run, from 0.
    """

    a: int
    g: int = 0
    b: int = 0
    is_apart: bool = False
    place: int = 0

    @property
    def parts(self) -> list[range]:
        """The heights of the cells in each component."""
        return (
            [range(self.a), range(self.a + self.g, self.a + self.g + self.b)]
            if self.b
            else [range(self.a)]
        )


def columns(family: Family, height: int, most_cells: int) -> Iterator[Column]:
    """Yield every column of the model that has this height H, and at most so many cells."""
    model = family.model
    if height <= most_cells:
        yield Column(height)
    for g in range(max(1, height - most_cells), min(height - 2, model.widest_gap or height) + 1):
        for a in range(1, height - g):
            for place in range(1 if model.longest_run is None else model.longest_run):
                yield Column(a, g, height - g - a, False, place)
                if model.leans != "left":
                    yield Column(a, g, height - g - a, True, place)


@lru_cache(1 << 16)
def offsets(family: Family, old: Column, new: Column) -> list[int]:
    """List the heights above the old column's foot at which the new column's foot may stand."""
    model, below = family.model, -min(family.lattice.right)
    if new.b and model.longest_run is not None and new.place != (old.place + 1 if old.b else 0):
        return []
    found = []
    for lift in range(-new.parts[-1].stop, old.parts[-1].stop):
        touched = [  # for each new component, the old ones that it touches
            {
                i
                for i, x in enumerate(old.parts)
                if y.start + lift < x.stop and x.start - below < y.stop + lift
            }
            for y in new.parts
        ]
        reached = set().union(*touched)
        if len(reached) < (2 if old.is_apart else 1):
            continue
        if old.is_apart:
            is_joined = bool(touched[0] & touched[-1]) and not (new.b and model.leans)
        else:
            is_joined = all(touched)
        if is_joined != new.is_apart:
            found.append(lift)
    return found


def totals(family: Family, degree: int, simplex: Weight, duplex: Weight) -> list[Weight]:
    """Count by area straight from the offsets, with these weights on columns. This is slow."""
    every = [column for H in range(1, degree + 1) for column in columns(family, H, degree)]
    ends: list[dict[Column, Weight]] = [{}]
    for n in range(1, degree + 1):
        ends.append({})
        for new in every:
            m = n - new.a - new.b
            if m < 0 or (new.is_apart and new.g >= degree - n):
                continue
            ways = [count * len(offsets(family, old, new)) for old, count in ends[m].items()]
            can_start = m == 0 and (not new.b or (new.is_apart and new.place == 0))
            if can_start or any(ways):
                ends[n][new] = (duplex if new.b else simplex) * (sum(ways) + can_start)
    return [sum((c for end, c in found.items() if not end.is_apart), 0) for found in ends]
