"""Search for the automaton that accepts blocks, reading one row at a time from the bottom.

A *block* is a simplex column L, a run of split columns, and the next simplex column R.
"""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from sdpoly.models.rules import Lattice, Model

RowOfCells = tuple[int, ...]  # for L, the split columns and R: non-zero where there is a cell
RowCost = Callable[[Lattice, RowOfCells, RowOfCells], int]  # what a row adds, given the row below


class State(NamedTuple):
    row: RowOfCells  # the last row; cells that are connected so far have the same number
    begun: tuple[int, ...]  # how many components each column has begun


class StateKind(NamedTuple):
    """All that counting needs to know of a state."""

    left: bool  # its row has a cell of L
    right: bool  # its row has a cell of R
    closed: bool  # L can get no more cells


class Edge(NamedTuple):
    source: int
    target: int
    cost: int  # what its row adds to the size
    marks: tuple[int, ...]  # and to each statistic that is marked
    row: RowOfCells


class Automaton(NamedTuple):
    """States and edges. State 0 accepts, and state 1+r starts the blocks with r split columns."""

    kinds: list[StateKind]
    edges: list[Edge]
    starts: range


ACCEPT = 0


def area(lattice: Lattice, below: RowOfCells, row: RowOfCells) -> int:
    """Return the area that a row adds. The cells of L were counted in the block before."""
    return sum(map(bool, row[1:]))


def half_perimeter(lattice: Lattice, below: RowOfCells, row: RowOfCells) -> int:
    """Count the boundary edges of a row that face down or left, apart from those of L.

    That is what the row adds to the half-perimeter.
    """
    edges = 0
    for x in range(1, len(row)):
        edges += bool(row[x] and not below[x])
        edges += sum(bool((below if dy else row)[x] and not row[x - 1]) for dy in lattice.right)
    return edges


def contacts(lattice: Lattice, below: RowOfCells, row: RowOfCells) -> int:
    """Count the edges that `half_perimeter` looks at, but which have a cell on both sides."""
    edges = 0
    for x in range(1, len(row)):
        edges += bool(row[x] and below[x])
        edges += sum(bool((below if dy else row)[x] and row[x - 1]) for dy in lattice.right)
    return edges


def build(
    lattice: Lattice, model: Model, cost: RowCost, marks: tuple[RowCost, ...] = ()
) -> Automaton:
    """Return the automaton for a model with bounded runs, whose edges have this cost and marks."""
    assert model.longest_run is not None
    blank = [(0,) * (run + 2) for run in range(model.longest_run + 1)]
    states = [State((), ()), *(State(row, row) for row in blank)]
    number = {state: i for i, state in enumerate(states)}
    edges = []
    for source, state in enumerate(states):  # the list grows as states are found
        for row in product((0, 1), repeat=len(state.row)) if source != ACCEPT else ():
            if any(row):
                target = _after(lattice, model, state, row)
            else:
                target = states[ACCEPT] if _is_block(state) else None
            if target is not None:
                if target not in number:
                    number[target] = len(states)
                    states.append(target)
                rows = lattice, state.row, row
                added = tuple(mark(*rows) for mark in marks)
                edges.append(Edge(source, number[target], cost(*rows), added, row))
    kinds = [StateKind(left=False, right=False, closed=True)] + [
        StateKind(bool(row[0]), bool(row[-1]), bool(begun[0] and not row[0]))
        for row, begun in states[1:]
    ]
    return Automaton(kinds, edges, range(1, len(blank) + 1))


def _after(lattice: Lattice, model: Model, state: State, row: RowOfCells) -> State | None:
    """Return the state after a row that is not empty, or None if no block goes on like this."""
    below, last = state.row, len(row) - 1
    begun = [n + bool(row[x] and not below[x]) for x, n in enumerate(state.begun)]
    if begun[0] > 1 or begun[last] > 1:
        return None
    if model.most_components is None:
        begun = [min(n, 2) for n in begun]  # all that matters is whether a column is split
    elif max(begun) > model.most_components:
        return None

    # Join the new cells, named -1-x, to each other and to the pieces below.
    pieces = [{label} for label in set(below) - {0}]
    for x in range(last + 1):
        if row[x]:
            touched = {-1 - x, below[x]}
            if x and row[x - 1]:
                touched.add(-x)
            if x < last and -1 in lattice.right:
                touched.add(below[x + 1])
            joined = {-1 - x}.union(*(piece for piece in pieces if piece & touched))
            pieces = [piece for piece in pieces if not piece & touched] + [joined]
    if any(min(piece) > 0 for piece in pieces):
        return None  # a piece is cut off for good
    labels = {name: -min(piece) for piece in pieces for name in piece}
    return State(tuple(labels.get(-1 - x, 0) for x in range(last + 1)), tuple(begun))


def _is_block(state: State) -> bool:
    """Tell whether the rows so far make a block.

    They do if they are one piece that is more than L, and every middle column is split.
    """
    connected = len(set(state.row) - {0}) == 1
    return connected and all(n > 1 for n in state.begun[1:-1]) and any(state.begun[1:])
