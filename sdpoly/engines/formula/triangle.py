"""Find the rows of the triangle, each packed into integers. Lists are indexed by area, from 0.

Packing is a ring map, so only what is unpacked has to fit its slots.

G, A1, B1 and C1 are the paper's series, which docs/theory/paper.md lists.
"""

from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import zip_longest

from gmpy2 import f_mod_2exp, mpz, t_div_2exp, t_mod_2exp, unpack

from sdpoly.engines.formula.counts import at_weight
from sdpoly.engines.formula.equation import EQUATIONS, Equation, is_convex
from sdpoly.engines.formula.rows import Value, solve, unchanged
from sdpoly.errors import CheckError
from sdpoly.models.statistics import DUPLEX
from sdpoly.request import Request
from sdpoly.runtime import processes
from sdpoly.runtime.progress import stage
from sdpoly.series.division import quotient
from sdpoly.series.ring import Rows, nearest_residue
from sdpoly.series.truncated import Series

BAND = 125  # there is a band for each so many entries in the last row


def exact(request: Request, name: str = "G") -> Rows:
    """Return G, A1, B1 or C1 by area and by the request's statistic, with no zero at a row's end.

    With the statistic's variable at ±2^half, the rows are half as long, and independent. Their sum
    and difference have its even and its odd powers, in slots of 2·half bits.
    """
    sums = totals(request)
    half = (slot_width(sums) + 1) // 2
    with stage("rows"):
        at = partial(_in_bands, request, name, half)
        is_long = last_entry(request, request.degree) > 50
        plus, minus = processes.share(at, (1, -1), most=2 if is_long else 1)
    rows: Rows = []
    while plus:  # from the last, to free each as it is used
        a, b = plus.pop(), minus.pop()
        even, odd = unpack(abs(a + b) >> 1, 2 * half), unpack(abs(a - b) >> (1 + half), 2 * half)
        row = [count for pair in zip_longest(even, odd, fillvalue=mpz(0)) for count in pair]
        rows.append(row if row[-1] else row[:-1])
    rows.reverse()
    if name == "G":
        _check_sums([sum(row) for row in rows], sums)
    return rows


def last_entry(request: Request, area: int) -> int:
    """Return the largest value that the request's statistic takes at this area."""
    if request.statistic is DUPLEX:
        return EQUATIONS[request.lattice].most_duplex(area)
    return area  # the width of a row of cells


def bands(request: Request) -> int:
    """Return the number of bands in which `exact` finds the rows."""
    return max(last_entry(request, request.degree) - 1, 0) // BAND + 1


def _in_bands(request: Request, name: str, shift: int, sign: int) -> list[mpz]:
    """Return the rows at sign·2^shift, found one band of their bits at a time to save memory.

    Where a product by that number leaves the band, the excess is carried to the same product in the
    next band's run. The equation is linear, so the runs add up to the whole, wherever they are cut.
    """
    count = bands(request)
    bits = shift * (last_entry(request, request.degree) // count + 1)
    found = [mpz(0)] * (request.degree + 1)
    carries: deque[mpz] = deque()
    for band in range(count):

        def mark(row: mpz, is_first: bool = band == 0, is_last: bool = band == count - 1) -> mpz:
            row = (row if sign > 0 else -row) << shift
            if not is_last:
                carries.append(t_div_2exp(row, bits))
                row = t_mod_2exp(row, bits)
            return row if is_first else row + carries.popleft()

        for n, row in enumerate(_marked(request, name, mpz(band == 0), mark)):
            found[n] += row << (band * bits)
    return found


def _marked(request: Request, name: str, one: Value, mark: Callable[[Value], Value]) -> list[Value]:
    """Solve for the rows, where `mark` multiplies one by the variable of the statistic."""
    equation, degree = EQUATIONS[request.lattice], request.degree
    times_x = mark if request.statistic.simplex else unchanged
    if is_convex(request):
        return solve(equation, degree, name, one, lambda row: row * 0, 0, times_x)
    return solve(equation, degree, name, one, mark, None, times_x)


def residues(request: Request, modulus: int) -> Rows:
    """Return the triangle modulo a number, with each row as long as the exact one."""
    degree = request.degree
    ends = [last_entry(request, n) + 1 for n in range(degree + 1)]
    one = Series.of([1], ends[-1], modulus, width=min(modulus.bit_length(), 3 * degree) + 64)
    with stage("rows"):
        G = _marked(request, "G", one, lambda row: row.shifted(1))
    rows = [row.truncated(end).coefficients() for row, end in zip(G, ends, strict=True)]
    _check_sums([sum(row) % modulus for row in rows], totals(request, modulus))
    return rows


def column(request: Request, k: int) -> list[mpz]:
    """Return the coefficient of wᵏ in G(q,w) for each area, from rows modulo w^(k+1)."""
    equation, degree = EQUATIONS[request.lattice], request.degree
    width = slot_width(totals(request))
    bits = width * (k + 1)
    with stage("rows"):
        G = solve(equation, degree, "G", mpz(1), lambda row: t_mod_2exp(row << width, bits), k)
    return [f_mod_2exp(row, bits) >> (width * k) for row in G]


def at_one_weight(
    equation: Equation, degree: int, name: str, weight: int, modulus: int | None
) -> list[mpz]:
    """Return G, A1, B1 or C1 at this weight, with any residues not yet fully reduced."""
    return solve(equation, degree, name, mpz(1), lambda row: nearest_residue(row * weight, modulus))


def totals(request: Request, modulus: int | None = None) -> list[mpz]:
    weight = 0 if is_convex(request) else 1
    with stage("totals"):
        return quotient(*at_weight(EQUATIONS[request.lattice], request.degree, weight, modulus))


def slot_width(totals: list[mpz]) -> int:
    # An entry counts some of the polyominoes of one area, each fewer than len(totals)² times
    # (in B1 and C1).
    return int((max(totals) * len(totals) ** 2).bit_length())


def _check_sums(sums: list[mpz], totals: list[mpz]) -> None:
    """Raise CheckError unless each row adds up to its total, as an overflow would prevent."""
    if sums != totals:
        raise CheckError("the rows of the triangle do not add up to the totals")
