"""Find a rational series from an engine that can bound its degrees.

docs/theory/rational.md has the proof.

Say that G = N/E with both degrees at most D, and that P/Q, with both at most d, agrees with G up to
q^(D+d). Then N·Q - P·E has degree at most D + d and no term below the next, so it is 0: G = P/Q.
"""

from dataclasses import replace
from math import log2

from gmpy2 import mpz

from sdpoly.engines.shared import modular_guard
from sdpoly.engines.shared.protocol import Cost, Engine
from sdpoly.errors import CheckError
from sdpoly.models.weights import ratio
from sdpoly.request import LARGEST_SIZE, Request, Subject
from sdpoly.runtime.limits import OBJECT_BYTES
from sdpoly.runtime.progress import stage
from sdpoly.series.division import coefficient, quotient
from sdpoly.series.fitting import Coefficients, fit_fraction
from sdpoly.series.truncated import Series

SLACK = 3  # the true degrees are mostly below the bound over this. That affects only speed

# Fitted by `make costs`.
FITTING_SECONDS, FITTING_SECONDS_PER_BIT = 2e-6, 1e-12  # for one step of Berlekamp and Massey's
COUNT_SECONDS, COUNT_SECONDS_PER_BIT = 4e-6, 1.5e-9  # to expand the fraction by one count
HALVING_SECONDS, RESIDUE_SECONDS = 1.2e-8, 2e-8  # for each bit of the longest product


class Rational(Engine):
    """An engine that finds the fraction from another engine's first counts, and expands that."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine

    def answers(self, subject: Subject) -> bool:
        return (
            subject.by is None and subject.weights.is_on_duplex_alone and self._bound(subject) > 0
        )

    def fraction(self, subject: Subject) -> tuple[Coefficients, Coefficients]:
        """Return the subject's series as an exact numerator and denominator, in lowest terms.

        For a weight with the denominator b, it is that of G(b·q), whose coefficients are integers.
        """
        D = self._bound(subject)
        for d in (D // SLACK, D):
            with stage("first counts"):
                terms = self.engine.sequence(_exactly(subject, D + d + 3))
            if (b := subject.w.denominator) > 1:
                terms = [x * b**n // terms[1] for n, x in enumerate(terms)]
            with stage("fitting"):
                if found := fit_fraction(terms, d + 1):
                    return found
        raise CheckError("no fraction within the proved bound fits the counts")

    def sequence(self, request: Request) -> list[mpz]:
        P, Q = self.fraction(request)

        def count(modulus: int | None) -> list[mpz]:
            return quotient(*(Series.of(f, request.degree + 1, modulus) for f in (P, Q)))

        with stage("division"):
            return modular_guard.checked(count, request.modulus, is_long=False)

    def term(self, request: Request) -> mpz:
        (P, Q), n = self.fraction(request), request.degree

        def count(modulus: int | None) -> list[mpz]:
            return [coefficient(Series.of(P, n + 1, modulus), Series.of(Q, n + 1, modulus), n)]

        with stage("division"):
            return modular_guard.checked(count, request.modulus, is_long=False)[0]

    def cost_of_fraction(self, subject: Subject, threads: int) -> Cost:
        """Predict the cost of `fraction`, which does not depend on how many counts are wanted."""
        D = min(self._bound(subject), LARGEST_SIZE)
        first = self.engine.cost(_exactly(subject, D + D // SLACK + 3), threads)
        top, bottom = ratio(subject.w)
        weight = (abs(top) + 1) * bottom**2
        d, bits = D / SLACK, D * (1 + log2(weight)) / SLACK
        fitting = d * d * (FITTING_SECONDS + FITTING_SECONDS_PER_BIT * bits**1.6)
        return first._replace(stages={"first counts": first.seconds, "fitting": fitting})

    def cost(self, request: Request, threads: int) -> Cost:
        first, n = self.cost_of_fraction(request, threads), request.degree
        d = min(self._bound(request), LARGEST_SIZE) / SLACK
        bits = n * (2.2 + log2(abs(request.w) or 1) / 2)  # in the last count
        residue = 0 if request.modulus is None else request.modulus.bit_length() + 32
        if request.task == "term":
            longest = d * (2 * residue + 64) if residue else 6 * bits
            memory = 3.5 * longest
            seconds = HALVING_SECONDS * longest * (log2(n) if residue else 4)
        elif residue:
            longest = n * (2 * residue + 32)
            memory = 3 * n * OBJECT_BYTES + 3 * longest
            seconds = COUNT_SECONDS * n + RESIDUE_SECONDS * longest
        else:
            longest, memory = n * bits / 16, 3 * n * OBJECT_BYTES + n * bits / 7
            seconds = n * (COUNT_SECONDS + COUNT_SECONDS_PER_BIT * bits)
        stages = {**first.stages, "division": seconds}
        return Cost(max(first.memory, memory), max(first.bits, longest), stages)

    def _bound(self, subject: Subject) -> int:
        return self.engine.degree_bound(subject) or 0


def _exactly(subject: Subject, degree: int) -> Request:
    """Return the request for the subject's first counts, with no modulus."""
    return replace(subject.up_to(degree), weights=subject.least_weights, modulus=None)
