"""Run the recurrence over every area in turn. A vector goes by the height, or the gap, from 1.

The letters and the numbered equations are those of docs/theory/duplex2.md.
"""

from collections import deque
from collections.abc import Iterator
from itertools import accumulate, chain, islice, repeat
from operator import add, sub

from sdpoly.engines.duplex2.second import Factors, Moments, Second
from sdpoly.engines.shared.streamed import Area, Job
from sdpoly.runtime import progress
from sdpoly.series.slots import Integer
from sdpoly.series.stream import Stream
from sdpoly.series.vectors import Vector, entry, merged, padded, tails, times


def sweep(job: Job) -> Iterator[Area]:
    """Yield the counts for each area from 0 to the job's degree."""
    s, stream, factors = job.s, Stream(), Factors(job.s)
    sent: list[Iterator[Integer]] = []  # from each earlier area, to the heights 1, 2, …

    def X(v: Vector) -> Vector:
        return job.w(stream.q(stream.q(stream.e(stream.e(v)))))

    for n in progress.steps(job.degree + 1, power=0.5):
        # No gap passes n. One that passes the room left matters to no count, for it takes that
        # many cells to bridge it, and `fall` takes as many to narrow it.
        B, gaps = job.arrived([*map(next, reversed(sent))]), min(n, job.degree - n)

        # (2) and (3): the first duplex column. On hexagons, (12) also needs Φ at the gap 0.
        once = tails(B)
        twice = tails(once)
        beta = twice[2 - s :]
        first = stream.fall(padded([0] * s + beta, gaps + 2))
        Phi = stream.fall(first)
        b0, b1, m0 = entry(once, 0), entry(twice, 0), sum(beta)
        m1, m2, m3 = first[s], Phi[s], stream.fall(Phi[s:])[0]
        moments = Moments(0 if n else job.one, b0, b1, m0, m1, m2, m3)
        e_b0, e_m0 = stream.e([b0, m0])
        U = moments.one + 2 * (b1 + e_b0 + (s - 1) * b0)

        # (7) to (13): the second.
        second = factors(moments, stream)
        T2, M2, level, *sources = X([second.T2, second.M2, second.level, *_sources(second)])
        geometric_and_V = _by_gap(job.w(_spread(Phi, s, gaps, stream)), sources, stream)

        # (11): the next simplex column. D is `common` less `own`.
        T, M, common = X([m0 + T2, 2 * e_m0 + M2, U + level])
        own = X(merged(add, geometric_and_V, times(3, beta[:gaps])))
        stream.advance(job.modulus_at(n))
        yield Area(b0 + T, B)
        at_0 = moments.one + b1 + (s - 1) * (b0 + 2 * T) + M
        sent.append(_heights(at_0, b0 + 2 * T, common, own, s))


def _sources(second: Second) -> Vector:
    """Return the factors of E₃, E₂ and E₁, in (10) and (12) together."""
    return [second.c3, second.c2 + 5 * second.v2, second.c1 + 5 * second.v1]


def _spread(Phi: Vector, s: int, gaps: int, stream: Stream) -> Vector:
    """Return 5·X·H of (12), without its factor w."""
    Phi = Phi[: gaps + 2 * s]
    for _ in range(2):
        Phi = [*map(add, Phi, Phi[1:] if s else stream.q(Phi))]
    return stream.q(stream.q(times(5, Phi)))


def _by_gap(spread: Vector, sources: Vector, stream: Stream) -> Vector:
    """Return the part of (10) that depends on the gap: 5V, and the terms in E₁, E₂ and E₃.

    By (12) that is rise²(spread) plus those terms, and Eⱼ is what j rises make of a 1 at the gap 1.
    """
    found = merged(add, spread, stream.history(sources[:1], len(spread)))  # which is one rise
    for source in sources[1:]:
        found = stream.rise(padded(merged(add, found, [source]), len(spread)))
    return found


def _heights(
    at_0: Integer, slope: Integer, common: Integer, own: Vector, s: int
) -> Iterator[Integer]:
    """Yield the bracket of (11) for h = 1, 2, …, by two running sums, each only as it is due."""
    waiting = deque(own)
    used_up = map(deque.popleft, repeat(waiting, len(own)))  # which frees each number
    D = chain(map(sub, repeat(common), used_up), repeat(common))
    slopes = accumulate(chain([slope], [0] * (1 - s), D))
    return islice(accumulate(slopes, initial=at_0), 1, None)
