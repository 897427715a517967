"""What the multiplex engine answers, its guard, and its cost."""

from fractions import Fraction
from functools import partial
from math import log2

from gmpy2 import mpz, next_prime

from sdpoly.engines import twin, weights
from sdpoly.engines.multiplex.sweep import sweep
from sdpoly.engines.protocol import Cost, Engine
from sdpoly.request import Request
from sdpoly.runtime.limits import OBJECT
from sdpoly.runtime.progress import stage
from sdpoly.series.ring import Rows


class Multiplex(Engine):
    def answers(self, request: Request) -> bool:
        model = request.family.model
        is_its_own = (model.longest_run, model.most_components) == (1, None)
        return is_its_own and request.size == "area" and request.task != "shapes"

    def cost(self, request: Request, threads: int) -> Cost:
        n, k = request.degree, request.duplex
        plain = (1.85 if request.lattice == "square" else 2.15) * n  # the bits in the last total
        share = 1 if request.by == "width" else 0.3  # weights for each cell
        bits = {"counting": plain + n * share * log2(abs(request.least_weight) or 1)}
        bits["counting"] += 2 * n * log2(request.denominator)
        if request.by:
            bits = {"totals": plain, "counting": plain * (1 + share * n)}
        elif k is not None and weights.is_empty(n, k):
            return Cost(n * OBJECT, 0, {})
        elif k is not None:
            packed = min(share * n + 1, 3 * (k + 1)) * plain
            bits = {"totals": plain, "counting": packed, "checking": 60 * (k + 1)}
        elif request.modulus:
            bits = {"counting": 3 * (request.modulus.bit_length() + 60)}
        longest, guard = max(bits.values()), 1 if threads > 1 else 2
        memory = n * n * (longest / 36 + 0.45 * OBJECT * min(threads, 2)) + 6 * n * longest
        seconds = {x: 0.01 + n * n * (3e-6 * guard + 2.5e-9 * b) for x, b in bits.items()}
        return Cost(memory, 2 * n * longest, seconds)

    def triangle(self, request: Request) -> Rows:
        at = partial(_totals, request, by_width=request.by == "width")
        return [request.reduced(row) for row in weights.triangle(at)]

    def sequence(self, request: Request) -> list[mpz]:
        at = partial(_totals, request)
        if request.duplex is not None:
            return request.reduced(weights.column(at, request.degree, request.duplex))
        with stage("counting"):
            return at(Fraction(request.least_weight, request.denominator), request.modulus)


ENGINE = Multiplex()


def _totals(
    request: Request, weight: int | Fraction, modulus: int | None, by_width: bool = False
) -> list[mpz]:
    """The weight is on each split column, or `by_width` on every column."""
    degree, s, w = request.degree, int(request.lattice == "hex"), Fraction(weight)
    prime = twin.PRIME
    while w.denominator % prime == 0:
        prime = int(next_prime(prime))

    def count(modulus: int | None) -> list[mpz]:
        if modulus != prime:
            return [mpz(x) for x, _ in sweep(degree, s, w.numerator if by_width else 1, w, modulus)]
        # The twin goes further, so that what each run leaves out at its end is not the same.
        residue = w.numerator * pow(w.denominator, -1, prime) % prime
        found = sweep(degree + 2, s, residue if by_width else 1, Fraction(residue), prime)
        return [mpz(x) * pow(w.denominator, degree, prime) % prime for x, _ in found][:-2]

    return twin.checked(count, modulus, degree > 100, prime)
