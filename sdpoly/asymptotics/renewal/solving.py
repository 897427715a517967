"""Propose a v with v = source + v·T, by Anderson's acceleration. The caller measures its error.

The method is from D. G. Anderson, Iterative procedures for nonlinear integral equations, J. ACM 12
(1965).

Section 1 of docs/theory/renewal.md defines v, T and the series P.
"""

from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from math import prod
from operator import mul
from typing import NamedTuple

from gmpy2 import mpq, mpz

from sdpoly.asymptotics import floats
from sdpoly.asymptotics.renewal.chain import ROUNDING, Chain, State, Unproved, largest, minus, plus
from sdpoly.series.vectors import Vector

SLOW = "runs without a column of one cell die out too slowly, or not at all"
DEPTH, EVERY = 7, 3  # images in a mix, and sweeps from one mix to the next
MOST_IDLE_SWEEPS = 60  # in which the residual does not halve


class Proposal(NamedTuple):
    v: State
    back: mpq
    sweeps: int  # that it took


def propose_solution(chain: Chain, source: State, v: State, tolerance: mpq) -> Proposal:
    """Propose a solution for this source, starting from v, or raise Unproved if it stops improving.

    Now and then, the next guess is that mix of the last few images whose residuals cancel best.
    """
    images, samples = deque[State](maxlen=DEPTH), deque[Vector](maxlen=DEPTH)
    least, waited, turn = None, 0, 0
    while waited < MOST_IDLE_SWEEPS:
        swept, turn = chain.sweep(v, source), turn + 1
        residual = minus(swept.image, v)
        size = mpq(largest(residual) + ROUNDING, 2**chain.bits)
        if size <= tolerance:
            return Proposal(v, swept.back, turn)
        least, waited = (size, 0) if least is None or 2 * size < least else (least, waited + 1)
        images.append(swept.image)
        samples.append(_sample(residual, min(chain.box.gap, 30)))
        v = swept.image if turn % EVERY else _mixed(images, _shares(samples), chain.bits)
    raise Unproved(SLOW)


class Path:
    """A solver for one q after another, which guesses from the last three solutions."""

    def __init__(self, chain: Callable[[mpq], Chain], source: Callable[[Chain], State]) -> None:
        self._chain, self._source = chain, source
        self._found: dict[mpq, State] = {}
        self.sweeps = 0

    def at(self, q: mpq, tolerance: mpq) -> Proposal:
        chain, last = self._chain(q), dict([*self._found.items()][-3:])
        shares = [prod((q - y) / (x - y) for y in last if y != x) for x in last]
        guess = _mixed([*last.values()], shares, chain.bits) if last else []
        found = propose_solution(chain, self._source(chain), guess, tolerance)
        self._found, self.sweeps = {**last, q: found.v}, self.sweeps + found.sweeps
        return found


def root(path: Path, guess: mpq, tolerance: mpq) -> tuple[mpq, mpq]:
    """Propose the q at which P = 1, and the value of P′ there.

    It takes secants to 1/P, which is smooth at the pole of P.
    """
    q, step, last, grain = guess, -guess / 10_000, None, mpz(100 / tolerance)
    with suppress(ZeroDivisionError):
        for _ in range(40):
            miss = 1 / path.at(q, max(tolerance, mpq(abs(step) ** 2.5))).back - 1
            if last is not None:
                slope = (last - miss) / step
                step = max(-q / 20, min(q / 20, miss / slope))
                if abs(step) < tolerance and slope > 0:
                    return q, slope
            step, last = mpq(mpz((q + step) * grain), grain) - q, miss
            q += step
    raise Unproved(SLOW)


def _sample(v: State, widest: int) -> Vector:
    """Return the numbers of the small columns, which carry nearly all the weight."""
    found = [x >> h for h, x in enumerate(v[0].part[:20])]
    small = [(a, g, b) for a, b in ((1, 1), (1, 2), (1, 3), (2, 2)) for g in range(1, widest + 1)]
    return found + [step.at(a, g, b) >> 2 * (a + b) for step in v[1:] for a, g, b in small]


def _shares(samples: Sequence[Vector]) -> list[mpq]:
    """Return the shares, adding up to 1, that make the mix of these vectors shortest."""
    gram = [[int(sum(map(mul, x, y))) for x in samples] for y in samples]
    for i, line in enumerate(gram):  # raise the diagonal past the rounding
        line[i] += (line[i] >> 100) + 100
    mp = floats.context(200 + max(map(max, gram)).bit_length())
    found = mp.lu_solve(gram, [1] * len(gram))
    return [floats.exact(mp, x / sum(found)) for x in found]


def _mixed(vectors: Sequence[State], shares: list[mpq], bits: int) -> State:
    """Return the sum of the vectors, each times its share, rounded down."""
    weights = [mpz(x * 2**bits) for x in shares]
    weights[-1] += 2**bits - sum(weights)
    total = reduce(plus, ([step * x for step in v] for v, x in zip(vectors, weights, strict=True)))
    return [step.map(lambda line: [x >> bits for x in line]) for step in total]
