"""Shrink an automaton without changing its counts. Each edge saved is an addition at every step.

The automaton is that of `automaton`, and an edge is one step from a state to the next.
"""

from collections.abc import Callable, Hashable

from sdpoly.engines.transfer.automaton import ACCEPT, Automaton, Edge

Label = Callable[[Edge], Hashable]


def for_drawing(automaton: Automaton) -> Automaton:
    """Return a smaller automaton that accepts the same sequences of rows."""
    return _merge_futures(_without_dead_ends(automaton), lambda edge: (edge.cost, edge.row))


def for_counting(automaton: Automaton) -> Automaton:
    """Return a smaller automaton that gives the same counts, though not the same shapes.

    It has as many paths for each cost and marks, and for each height of a block's two end columns.
    """
    automaton, before = _without_dead_ends(automaton), 0
    while len(automaton.kinds) != before:
        before = len(automaton.kinds)
        for _ in ("forwards", "backwards"):  # states with the same past hold the same counts
            automaton = _reversed(_merge_futures(automaton, lambda edge: (edge.cost, edge.marks)))
    return automaton


def _reversed(automaton: Automaton) -> Automaton:
    edges = [edge._replace(source=edge.target, target=edge.source) for edge in automaton.edges]
    return automaton._replace(edges=edges)


def _without_dead_ends(automaton: Automaton) -> Automaton:
    alive = {ACCEPT}
    while more := {edge.source for edge in automaton.edges if edge.target in alive} - alive:
        alive |= more
    return automaton._replace(edges=[edge for edge in automaton.edges if edge.target in alive])


def _merge_futures(automaton: Automaton, label: Label) -> Automaton:
    """Merge the states that have the same ways out.

    They are found by refining classes of states, as in E. F. Moore, Gedanken-experiments on
    sequential machines, Automata Studies (1956).
    """
    kinds, edges, starts = automaton
    out: list[list[Edge]] = [[] for _ in kinds]
    for edge in edges:
        out[edge.source].append(edge)
    labels = dict(zip(edges, _numbered([label(edge) for edge in edges]), strict=True))

    # The accepting and starting states stay alone, and so keep their numbers.
    classes = _numbered([i if i < starts.stop else kind for i, kind in enumerate(kinds)])
    while True:
        ways = [tuple(sorted((labels[e], classes[e.target]) for e in each)) for each in out]
        finer = _numbered(list(zip(classes, ways, strict=True)))
        if finer == classes:
            break
        classes = finer

    members = [classes.index(c) for c in range(max(classes) + 1)]
    merged = [
        edge._replace(source=classes[member], target=classes[edge.target])
        for member in members
        for edge in out[member]
    ]
    return Automaton([kinds[member] for member in members], merged, starts)


def _numbered(keys: list[Hashable]) -> list[int]:
    """Number the keys in order of first appearance, so that equal keys get equal numbers."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]
