"""Share what is common to the engines that count by area, one power of q at a time.

Such an engine gives a sweep and its cost. Every kind of answer, and the guard, follow from those.

A *sweep* is one pass of its recurrence through all the areas in turn.
"""

from abc import abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpz, next_prime

from sdpoly.engines.shared import modular_guard
from sdpoly.engines.shared.weights import Weighted
from sdpoly.models.weights import Weight, Weights, ratio
from sdpoly.request import UNWEIGHTED, Request, Subject
from sdpoly.series.slots import Integer
from sdpoly.series.vectors import Vector, times

AREAS_PER_REDUCTION = 8  # of a stream's residues, which grow slowly
GUARD_AREAS = 2  # that the guard goes further, so that the two runs cut off different things
FORKED_DEGREE = 100  # from which the guard is worth a process of its own


class Area(NamedTuple):
    """The counts at one area."""

    total: Integer
    simplex: Vector  # those that end in a simplex column, by its height


class Job(NamedTuple):
    """What one sweep is to count.

    Its counts come multiplied by `one`, so that all are whole.
    """

    degree: int
    s: int  # 1 on hexagons, and 0 on squares
    weights: Weights = UNWEIGHTED
    modulus: int | None = None

    @property
    def one(self) -> Integer:
        return _quick(self.weights.scale(self.degree))

    def w(self, v: Vector) -> Vector:
        """Multiply a vector by the weight of a split column."""
        return _weighed(self.weights.split, v)

    def arrived(self, v: Vector) -> Vector:
        """Multiply a vector by the weight of a simplex column, and reduce it by any modulus."""
        v = _weighed(self.weights.simplex, v)
        return [x % self.modulus for x in v] if self.modulus else v

    def modulus_at(self, area: int) -> int | None:
        """Return the modulus if residues are to be reduced at this area, or else None."""
        return None if area % AREAS_PER_REDUCTION else self.modulus


class Streamed(Weighted):
    """An engine for one model, which is given by its bounds."""

    longest_run: int
    most_components: int | None

    @abstractmethod
    def sweep(self, job: Job) -> Iterator[Area]:
        """Yield the counts for each area from 0. Under a modulus, a total need not be reduced."""

    def answers(self, subject: Subject) -> bool:
        model = subject.family.model
        bounds = self.longest_run, self.most_components
        is_its_own = (model.longest_run, model.most_components) == bounds
        return is_its_own and subject.size == "area"

    def totals(self, request: Request, weights: Weights, modulus: int | None) -> list[mpz]:
        degree, s = request.degree, request.family.lattice.s
        prime, scale = modular_guard.PRIME, weights.scale(degree)
        while scale % prime == 0:
            prime = int(next_prime(prime))

        def residue(weight: Weight) -> int:
            top, bottom = ratio(weight)
            return top * pow(bottom, -1, prime) % prime

        def count(modulus: int | None) -> list[mpz]:
            if modulus != prime:
                return [mpz(area.total) for area in self.sweep(Job(degree, s, weights, modulus))]
            job = Job(degree + GUARD_AREAS, s, weights.map(residue), prime)
            return [mpz(area.total) * scale % prime for area in self.sweep(job)][:-GUARD_AREAS]

        return modular_guard.checked(count, modulus, degree > FORKED_DEGREE, prime)


def _weighed(weight: Weight, v: Vector) -> Vector:
    if weight == 1:
        return v
    top, bottom = map(_quick, ratio(weight))
    return times(top, [x // bottom for x in v] if bottom > 1 else v)


def _quick(x: int) -> Integer:
    """Return a factor as Python's int if it is short, since those add faster, and else as GMP's."""
    return mpz(x) if abs(x) >> 64 else x
