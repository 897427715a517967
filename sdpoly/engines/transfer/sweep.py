"""Run the automaton over all chains of blocks, one size after another.

At each size, a state holds a list. Entry l is about the partial polyominoes in which l cells of L
are still to be placed. It is one packed integer, whose slot k counts those with k cells of R so
far. So a cell of L drops the head of the list, and a cell of R is a shift. What the accepting state
holds is fed back to the starting states, with R as the new L. An edge's mark is a shift too, within
each slot.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from fractions import Fraction
from graphlib import TopologicalSorter
from itertools import accumulate, groupby
from operator import add
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly.engines.transfer.automaton import ACCEPT, Automaton, Edge
from sdpoly.errors import CheckError
from sdpoly.runtime import progress
from sdpoly.series import slots

Vector = list[mpz]


class Weights(NamedTuple):
    """What a polyomino counts for, which is the product of the weights of its parts."""

    split: Fraction  # for each split column
    simplex: int  # for each other column
    mark_bits: int  # each unit in the mark of an edge weighs 2^mark_bits


def vector_sum(vectors: Iterable[Vector]) -> Vector:
    """Add vectors entry by entry, where a missing entry is zero."""
    longest, *others = sorted(vectors, key=len, reverse=True) or [[]]
    total = list(longest)
    for vector in others:
        total[: len(vector)] = map(add, total, vector)
    return total


class Sweep:
    """The states' lists at the last few sizes. With width 0, each entry is the sum of its slots."""

    def __init__(self, automaton: Automaton, width: int, mark_bits: int) -> None:
        self._automaton, self._width, self._mark_bits = automaton, width, mark_bits
        self._into: list[list[Edge]] = [[] for _ in automaton.kinds]  # the highest marks first
        self._free_loops = set()
        for edge in sorted(automaton.edges, key=lambda edge: -edge.mark):
            if edge.source == edge.target and not edge.cost and not edge.mark:
                self._free_loops.add(edge.source)
            else:
                self._into[edge.target].append(edge)

        # Within one size, a state waits for those that reach it at no cost.
        waits = {s: [e.source for e in into if not e.cost] for s, into in enumerate(self._into)}
        waits.update({start: [ACCEPT] for start in automaton.starts})
        order = list(TopologicalSorter(waits).static_order())
        cut = order.index(ACCEPT) + 1
        self._before, self._after = order[:cut], order[cut:]
        by_cost = sorted(automaton.edges, key=lambda edge: edge.cost)
        self._last_use = {edge.source: edge.cost for edge in by_cost}  # so many sizes later
        depth = by_cost[-1].cost + 1
        self._recent: deque[list[Vector]] = deque([[[] for _ in order]] * depth, maxlen=depth)

    def finish_blocks(self) -> mpz:
        """Go to the next size, and return its counts, packed by the last column's height."""
        self._recent.appendleft([[] for _ in self._into])
        for state in self._before:
            self._recent[0][state] = self._enter(state)
        return sum(self._recent[0][ACCEPT], mpz(0))

    def start_blocks(self, feeds: Sequence[Vector]) -> None:
        """Start new blocks: feeds[r][h] chains go on with r split columns, from an L of h cells."""
        starts = self._automaton.starts
        for state in self._after:
            fed = state in starts
            self._recent[0][state] = feeds[starts.index(state)] if fed else self._enter(state)
        for state, age in self._last_use.items():  # the lists are nearly all of the memory
            self._recent[age][state] = []

    def _enter(self, state: int) -> Vector:
        left, right, closed = self._automaton.kinds[state]
        keep = slice(1) if closed else slice(1 if left else 0, None)
        # By Horner's rule in the weight of a mark. `owed` is the mark that is not yet applied.
        vector, owed = Vector(), 0
        for mark, edges in groupby(self._into[state], key=lambda edge: edge.mark):
            vector, owed = _shifted(vector, (owed - mark) * self._mark_bits), mark
            vector = vector_sum([vector, *(self._recent[e.cost][e.source][keep] for e in edges)])
        shift = self._width if right else 0
        if state in self._free_loops:
            vector = _shifted(vector, owed * self._mark_bits)
            # A row that costs nothing has a cell of L, so entry l+1 leads to entry l.
            sums = accumulate(reversed(vector), lambda a, b: (a + b) << shift, initial=mpz(0))
            return list(sums)[1:][::-1]
        return _shifted(vector, shift + owed * self._mark_bits)


def _shifted(vector: Vector, bits: int) -> Vector:
    return [entry << bits for entry in vector] if bits else vector


def chains(
    automaton: Automaton, degree: int, weights: Weights, modulus: int | None, width: int
) -> list[Vector]:
    """Count the polyominoes of each size by the height of their last column, or 0 if it is split.

    Each counts for its weight, times the denominator of a split column's weight to the `degree`.
    `width` is a first guess at the bits in a count; a wrong guess costs time and nothing else.
    """
    while (found := _chains(automaton, degree, weights, modulus, width)) is None:
        width += width // 2 + 1
    return found


def _chains(
    automaton: Automaton, degree: int, weights: Weights, modulus: int | None, width: int
) -> list[Vector] | None:
    # Packing is a ring map, so only the accepting state's slots have to fit. A second sweep, with
    # no slots, is fed |x|·2^width + x for each count x. Its upper half bounds the slots, which
    # proves that they fit, and its lower half must be their sum, which checks the whole.
    weight, simplex, mark_bits = weights
    packed, plain = Sweep(automaton, width, mark_bits), Sweep(automaton, 0, mark_bits)
    powers = [(weight.numerator**r, weight.denominator**r) for r in range(len(automaton.starts))]
    found: list[Vector] = []
    for n in progress.steps(degree + 1, power=2):
        value, both = packed.finish_blocks(), plain.finish_blocks()
        bound = (both + (mpz(1) << (width - 1))) >> width
        if not _fits(bound, width):
            return None
        ends = slots.unpack(value, width, n + 1)
        if sum(ends) != both - (bound << width):
            raise CheckError(f"the transfer engine's counts at size {n} do not add up")
        ends[1:] = [end * simplex for end in ends[1:]]
        found.append([end % modulus for end in ends] if modulus else ends)

        # Only the empty chain goes on without an L. It starts as a power of the denominator, so
        # that the divisions below are exact.
        lefts = [mpz(0), *found[n][1:]] if n else [mpz(weight.denominator) ** degree]
        feeds = [[left * top // bottom for left in lefts] for top, bottom in powers]
        if modulus:
            feeds = [[x % modulus for x in feed] for feed in feeds]
        packed.start_blocks(feeds)
        plain.start_blocks([[(abs(x) << width) + x for x in feed] for feed in feeds])
    return found


def _fits(bound: mpz, width: int) -> bool:
    return slots.width_for(bound) <= width
