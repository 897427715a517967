"""Compute the sums of (18), which is the functional equation iterated from qt, with t = 1 + ε.

    C(qt) = Σₕ nₕ·Sₕ,    Sₕ = Σ_{j≥1} (qʲt)ʰ · Q(qt)⋯Q(qʲ⁻¹t) / (F(qt)⋯F(qʲt)),

for the nine powers h from s to s + 8. Each sum is a jet, kept up to ε⁴. As in the paper's engine,
the sums are kept over a common denominator D, which saves dividing and keeps coefficients short.
For speed, F and Q are multiplied out by hand here. A test compares them with those of `system`.

The letters and the numbered equations are those of docs/theory/duplex2.md.
"""

from collections.abc import Sequence
from itertools import count

from sdpoly.runtime import processes, progress
from sdpoly.series import slots
from sdpoly.series.jets import Jet, Sums
from sdpoly.series.ring import Ring
from sdpoly.series.slots import Integer
from sdpoly.series.truncated import Series

JET_TERMS = 5
FORKED_DEGREE = 500  # from which the nine sums are worth sharing out among processes
MOST_PROCESSES = 3  # each of which makes D for itself
SUMMANDS_PER_WIDTH = 16  # after so many the slots are widened. Fewer would mean more repacking


def powers(s: int) -> range:
    """Return the powers h of t that the polynomial k(t) has."""
    return range(s, s + 9)


def nine_sums(ring: Ring, s: int) -> Sums[Series]:
    """Return the sums Sₕ, in the order of `powers`, to the ring's degree."""
    hands = processes.count(MOST_PROCESSES if ring.degree >= FORKED_DEGREE else 1)
    hs = powers(s)
    shares = [hs[len(hs) * i // hands : len(hs) * (i + 1) // hands] for i in range(hands)]
    parts = list(processes.share(lambda share: _by_horner(ring, s, share), shares, hands))
    return Sums([P for part in parts for P in part.P], parts[0].D)


def lowest_power(j: int, s: int) -> int:
    """Return the power of q that divides Q(qt)⋯Q(qʲ⁻¹t), as q^(2i+5-s) divides Q(qⁱt)."""
    return (j - 1) * (j + 5 - s)


def _by_horner(ring: Ring, s: int, hs: Sequence[int]) -> Sums[Series]:
    """Return the sums for these powers h, made from the last summand to the first."""
    last = next(j for j in count(1) if lowest_power(j + 1, s) > ring.degree)
    zero = ring.constant(0)
    D = Jet(ring.constant(1), *[zero] * (JET_TERMS - 1))
    P = [Jet(*[zero] * JET_TERMS)] * len(hs)
    for done in progress.steps(last, power=2):
        j = last - done
        if done % SUMMANDS_PER_WIDTH == 0:
            width = _likely_width(ring, min(last, done + SUMMANDS_PER_WIDTH))
            D, *P = (_widened(jet, width) for jet in [D, *P])
        # What is made here will be multiplied by so high a power of q that the rest is never seen.
        seen = ring.order - lowest_power(j, s)
        summand = _truncated(D, seen)
        for i, h in enumerate(hs):
            later = _times_Q(ring, s, P[i], j)
            P[i] = _truncated(ring.times_q(summand, j * h) + later, seen)
        D = _times_F(ring, D, j)
    return Sums([jet.times_t(h) for jet, h in zip(P, hs, strict=True)], D)


def _times_F(ring: Ring, jet: Jet[Series], j: int) -> Jet[Series]:
    """Multiply the jet by F(qʲt), where F(t) = (1-q)²·(1-t)²·(1-qt)⁴·(1-q²t)³."""
    for _ in range(2):
        jet = jet - ring.times_q(jet, 1)
    for power in (0, 0, 1, 1, 1, 1, 2, 2, 2):
        jet = jet - ring.times_q(jet.times_t(), j + power)
    return jet


def _times_Q(ring: Ring, s: int, jet: Jet[Series], j: int) -> Jet[Series]:
    """Multiply by Q(qʲt), where Q(t) = -q^(5-s)·t²·(1-q²t)·(3w·(1-t)²·(1-q²t)² + 5w²·W(t))."""
    first = second = jet
    for power in (0, 0, 2, 2):
        first = first - ring.times_q(first.times_t(), j + power)
    for _ in range(2):  # W(t) is qt·(1+qt)² on hexagons, and q²t²·(1+q)² on squares
        second = second + (ring.times_q(second.times_t(), j + 1) if s else ring.times_q(second, 1))
    second = ring.times_q(second.times_t(2 - s), (2 - s) * (j + 1))
    (three_w, _), (five_ww, _) = ring.monomial(-3, 0, 1), ring.monomial(-5, 0, 2)
    jet = first.map(lambda x: x * three_w) + second.map(lambda x: x * five_ww)
    jet = jet - ring.times_q(jet.times_t(), j + 2)
    return ring.times_q(jet.times_t(2), 2 * j + 5 - s)


def _truncated(jet: Jet[Series], order: int) -> Jet[Series]:
    return jet.map(lambda x: x.truncated(order))


def _widened(jet: Jet[Series], width: int) -> Jet[Series]:
    return jet.map(lambda x: x.widened(width))


def likely_bits(summands: int, weight: Integer) -> int:
    """Estimate the bits that a slot needs after so many summands. The numbers were measured."""
    return 80 + summands * (3 + 3 * (weight.bit_length() - 1) // 2)


def _likely_width(ring: Ring, summands: int) -> int:
    """Return a width of slot that seldom needs repacking, which matters only for speed."""
    width = likely_bits(summands, ring.weight or 1)
    if ring.modulus:
        return min(width, max(64, slots.width_for(ring.order * ring.modulus**2)))
    return width
