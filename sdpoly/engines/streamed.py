"""What is common to the engines that count by area, one power of q at a time.

Such an engine gives a sweep and its cost. Every kind of answer, and the guard, follow from those.
"""

from abc import abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpz, next_prime

from sdpoly.engines import modular_guard
from sdpoly.engines.weights import Weighted
from sdpoly.request import Request, Subject
from sdpoly.series.slots import Integer
from sdpoly.series.vectors import Vector, times

REDUCING = 8  # a stream's residues are reduced at one area in so many, as they grow slowly
FURTHER = 2  # areas, for the twin, so that what each run leaves out at its end is not the same
SHARED = 100  # the degree from which the twin is worth a process of its own


class Area(NamedTuple):
    total: Integer
    simplex: Vector  # those that end in a simplex column, by its height


class Job(NamedTuple):
    """All counts come times duplex.denominator^degree, so that it always divides."""

    degree: int
    s: int  # 1 on hexagons, and 0 on squares
    duplex: Fraction = Fraction(1)  # the weight of a split column
    simplex: int = 1  # and of any other
    modulus: int | None = None

    @property
    def one(self) -> Integer:
        return _quick(self.duplex.denominator) ** self.degree

    def w(self, v: Vector) -> Vector:
        """Times the weight of a split column."""
        top, bottom = map(_quick, self.duplex.as_integer_ratio())
        return v if top == bottom else times(top, [x // bottom for x in v] if bottom > 1 else v)

    def arrived(self, v: Vector) -> Vector:
        """Times the weight of a simplex column, and reduced."""
        v = v if self.simplex == 1 else times(_quick(self.simplex), v)
        return [x % self.modulus for x in v] if self.modulus else v

    def modulus_at(self, area: int) -> int | None:
        return None if area % REDUCING else self.modulus


class Streamed(Weighted):
    """An engine for one model, which is given by its bounds."""

    longest_run: int
    most_components: int | None

    @abstractmethod
    def sweep(self, job: Job) -> Iterator[Area]:
        """For each area from 0. Under a modulus, a total need not be reduced."""

    def answers(self, subject: Subject) -> bool:
        model = subject.family.model
        bounds = self.longest_run, self.most_components
        is_its_own = (model.longest_run, model.most_components) == bounds
        return is_its_own and subject.size == "area"

    def totals(
        self, request: Request, weight: int | Fraction, modulus: int | None, by_width: bool = False
    ) -> list[mpz]:
        degree, s, w = request.degree, int(request.lattice == "hex"), Fraction(weight)
        prime = modular_guard.PRIME
        while w.denominator % prime == 0:
            prime = int(next_prime(prime))

        def count(modulus: int | None) -> list[mpz]:
            if modulus != prime:
                job = Job(degree, s, w, w.numerator if by_width else 1, modulus)
                return [mpz(area.total) for area in self.sweep(job)]
            residue = w.numerator * pow(w.denominator, -1, prime) % prime
            job = Job(degree + FURTHER, s, Fraction(residue), residue if by_width else 1, prime)
            scale = pow(w.denominator, degree, prime)
            return [mpz(area.total) * scale % prime for area in self.sweep(job)][:-FURTHER]

        return modular_guard.checked(count, modulus, degree > SHARED, prime)


def _quick(x: int) -> Integer:
    """Python's integers add faster while they are short, and a long factor ends that."""
    return mpz(x) if abs(x) >> 64 else x
