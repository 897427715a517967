"""Run the automaton over all chains of blocks, one size after another.

At each size, a state holds a list. Entry l is about the partial polyominoes in which l cells of L
are still to be placed. It is one packed integer, whose slot k counts those with k cells of R so
far. So a cell of L drops the head of the list, and a cell of R is a shift. What the accepting state
holds is fed back to the starting states, with R as the new L. Each list that goes along an edge is
multiplied by that edge's weight.

A *block* is a simplex column L, a run of split columns, and the next simplex column R.
"""

from collections import Counter, deque
from collections.abc import Iterable, Sequence
from functools import cache
from graphlib import TopologicalSorter
from itertools import accumulate
from math import prod
from operator import add

from gmpy2 import bit_scan1, mpz

from sdpoly.engines.transfer.automaton import ACCEPT, Automaton, Edge
from sdpoly.errors import CheckError
from sdpoly.models.weights import Weights, ratio
from sdpoly.runtime import progress
from sdpoly.series import slots

Vector = list[mpz]


def vector_sum(vectors: Iterable[Vector]) -> Vector:
    """Add vectors entry by entry, where a missing entry is zero."""
    longest, *others = sorted(vectors, key=len, reverse=True) or [[]]
    total = list(longest)
    for vector in others:
        total[: len(vector)] = map(add, total, vector)
    return total


class Sweep:
    """The states' lists at the last few sizes. With width 0, each entry is the sum of its slots."""

    def __init__(self, automaton: Automaton, width: int, marked: Sequence[int]) -> None:
        """Prepare a sweep in which each unit of an edge's mark i has the weight marked[i]."""
        self._automaton, self._width = automaton, width
        self._into: list[dict[int, list[Edge]]] = [{} for _ in automaton.kinds]  # by their weight
        self._free_loops = Counter[int]()  # the weight of each state's loops that cost nothing
        weight_of = cache(lambda marks: prod(map(pow, marked, marks)))
        waits: dict[int, list[int]] = {state: [] for state in range(len(automaton.kinds))}
        for edge in automaton.edges:
            if edge.source == edge.target and not edge.cost:
                self._free_loops[edge.source] += weight_of(edge.marks)
            else:
                self._into[edge.target].setdefault(weight_of(edge.marks), []).append(edge)
                waits[edge.target] += [] if edge.cost else [edge.source]

        # Within one size, a state waits for those that reach it at no cost.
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
        shift, loop = self._width if right else 0, self._free_loops[state]
        vectors = []
        for weight, edges in self._into[state].items():
            vector = vector_sum(self._recent[e.cost][e.source][keep] for e in edges)
            vectors.append(_times(vector, weight, 0 if loop else shift))
        vector = vectors[0] if len(vectors) == 1 else vector_sum(vectors)
        if not loop:
            return vector
        # A row that costs nothing has a cell of L, so entry l+1 leads to entry l.
        step = add if loop == 1 else lambda a, b: a * loop + b
        sums = accumulate(reversed(vector), lambda a, b: step(a, b) << shift, initial=mpz(0))
        return list(sums)[1:][::-1]


def _times(vector: Vector, weight: int, bits: int) -> Vector:
    """Multiply a vector by weight·2^bits, where each factor 2 takes only a shift."""
    twos = bit_scan1(weight) or 0
    odd, bits = mpz(weight >> twos), bits + twos
    vector = vector if odd == 1 else [entry * odd for entry in vector]
    return [entry << bits for entry in vector] if bits else vector


def chains(
    automaton: Automaton,
    degree: int,
    weights: Weights,
    marked: Sequence[int],
    modulus: int | None,
    width: int,
) -> list[Vector]:
    """Count the polyominoes of each size by the height of their last column, or 0 if it is split.

    Their columns have these `weights`, and the marks of the edges those in `marked`. All counts
    come times the weights' scale. `width` is a first guess at the bits in a count; a wrong guess
    costs time and nothing else.
    """
    while (found := _chains(automaton, degree, weights, marked, modulus, width)) is None:
        width += width // 2 + 1
    return found


def _chains(
    automaton: Automaton,
    degree: int,
    weights: Weights,
    marked: Sequence[int],
    modulus: int | None,
    width: int,
) -> list[Vector] | None:
    packed, guard = Sweep(automaton, width, marked), Guard(automaton, width, marked)
    simplex, divisor = ratio(weights.simplex)
    powers = [ratio(weights.split**r) for r in range(len(automaton.starts))]
    found: list[Vector] = []
    for n in progress.steps(degree + 1, power=2):
        value, (bound, total) = packed.finish_blocks(), guard.finish_blocks()
        if not _fits(bound, width):
            return None
        ends = slots.unpack(value, width, n + 1)
        if sum(ends) != total:
            raise CheckError(f"the transfer engine's counts at size {n} do not add up")
        ends[1:] = [end * simplex // divisor for end in ends[1:]]
        found.append([end % modulus for end in ends] if modulus else ends)

        # Only the empty chain goes on without an L. It starts as the scale, so that every division
        # is exact.
        lefts = [mpz(0), *found[n][1:]] if n else [mpz(weights.scale(degree))]
        feeds = [[left * top // bottom for left in lefts] for top, bottom in powers]
        if modulus:
            feeds = [[x % modulus for x in feed] for feed in feeds]
        packed.start_blocks(feeds)
        guard.start_blocks(feeds)
    return found


class Guard:
    """A sweep with no slots, which bounds those of a packed sweep and also finds their sum.

    Packing is a ring map, so only the accepting state's slots have to fit. A sweep that is fed |x|
    for each count x, with the absolute weight on each edge, bounds them all. One that is fed x
    gives their sum. If no edge is negative, a single sweep does both, in its two halves.
    """

    def __init__(self, automaton: Automaton, width: int, marked: Sequence[int]) -> None:
        self._width, self._bounding = width, Sweep(automaton, 0, [*map(abs, marked)])
        self._signed = Sweep(automaton, 0, marked) if min(marked, default=0) < 0 else None

    def finish_blocks(self) -> tuple[mpz, mpz]:
        """Go to the next size, and return a bound on its slots, and their sum."""
        both, width = self._bounding.finish_blocks(), self._width
        bound = (both + (mpz(1) << (width - 1))) >> width
        return bound, self._signed.finish_blocks() if self._signed else both - (bound << width)

    def start_blocks(self, feeds: Sequence[Vector]) -> None:
        self._bounding.start_blocks([[(abs(x) << self._width) + x for x in feed] for feed in feeds])
        if self._signed:
            self._signed.start_blocks(feeds)


def _fits(bound: mpz, width: int) -> bool:
    return slots.width_for(bound) <= width
